// Parses a segment into steps. A match is taken only if it is cheaper than its bytes would be as literals.
import {
  block,
  branch,
  branchIf,
  type Code,
  defineRoutine,
  i8x16,
  i16x8,
  i32,
  i64,
  type Label,
  type Local,
  loop,
  type Operand,
  repeatUpTo,
  routinesBy,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import { WEIGHT_MASK } from "./links.js";
import { PRICE_OF_BIT } from "./prices.js";
import { FARTHEST_MATCH, FIRST_DISTANCE, LONGEST_MATCH, SHORTEST_MATCH, symbolOfGap } from "./symbols.js";
import {
  CARRIED_BYTES,
  HISTORY,
  INPUT_OFFSET,
  OFFSETS,
  Progress,
  TOTALS_LENGTH,
  tablesAt,
  type Workspace,
} from "./workspace.js";

export interface Effort {
  /** The weight of a key, as links.ts has it. More is faster, but misses short matches. */
  readonly keyBits: number;
  /** The candidates that are looked at to better a match. */
  readonly tries: number;
  /** How many bytes later a longer match may start, and still replace the one in hand. With 0, parsing is greedy. */
  readonly patience: number;
}

/** What it is worth that a match ends a byte later, and the most that this can be: the price of another match. */
const PRICE_OF_REACH = 1.5 * PRICE_OF_BIT;
const MOST_FOR_REACH = 14 * PRICE_OF_BIT;

/** Appends the steps of a linked segment, and counts their symbols. The last match may reach beyond `stop`. */
export function parseSegment(work: Workspace, effort: Effort, start: number, stop: number): void {
  const { scratch, memory, input, counts } = work;
  counts.fill(0);
  scratch.call(parseRoutine(effort), memory, start, stop, input.length);
}

const least = (a: Operand, b: Operand): Code => select(i32.lt_s(a, b), a, b);
const greatest = (a: Operand, b: Operand): Code => select(i32.gt_s(a, b), a, b);

const parseRoutine = routinesBy(({ keyBits, tries, patience }: Effort) =>
  defineRoutine({
    name: "deflate_parse",
    parameters: { memory: "out", first: "i32", stop: "i32", length: "i32" },
    body: ({ memory, first, stop, length }, local) => {
      const { progress, keyParts, totals, prices, symbolOfLength, steps, counts } = tablesAt(memory);
      const integers = (count: number): Local[] => Array.from({ length: count }, () => local("i32"));
      const [parsed, stepCount, links, probe, triesLeft, witness, bound, found] = integers(8);
      const [start, end, distance, price] = integers(4);
      const [bestStart, bestEnd, bestDistance, bestPrice] = integers(4);

      const address = (position: Code): Code => i32.add(memory, position);
      const byteAt = (position: Code): Code => i32.load8_u(address(position), INPUT_OFFSET);
      const linkAddress = (position: Code): Code => i32.add(links, i32.shl(position, 1));
      const total = (position: Code): Code => totals.get(i32.and(i32.sub(position, 1), TOTALS_LENGTH - 1));
      const priceOfLiterals = (from: Code, to: Code): Code => i32.extend16_s(i32.sub(total(to), total(from)));
      const symbolOfDistance = (value: Code): Code => i32.add(symbolOfGap(i32.sub(value, 1)), FIRST_DISTANCE);
      const count = (symbol: Code): Code[] => [found.set(symbol), counts.set(found, i32.add(counts.get(found), 1))];

      // Keys that end sooner begin in bytes that are already parsed.
      const passFirstKey = [
        probe.set(i32.sub(parsed, 1)),
        found.set(0),
        loop((again) => [
          probe.advance(1),
          found.advance(i32.and(keyParts.get(byteAt(probe)), WEIGHT_MASK)),
          branchIf(again, i32.lt_s(found, keyBits)),
        ]),
        probe.advance(-1),
      ];

      // Eight positions at a time, which is all that noise costs here.
      const findLink = (exhausted: Label): Code[] => [
        loop((again) => [
          found.set(i16x8.bitmask(i16x8.ne(v128.load(linkAddress(probe)), i16x8.splat(0)))),
          probe.advance(i32.ctz(i32.or(found, 1 << 8))),
          branchIf(exhausted, i32.ge_s(probe, stop)),
          branchIf(again, i32.eqz(found)),
        ]),
      ];

      const extendBack = [
        bound.set(greatest(greatest(parsed, distance), i32.sub(probe, LONGEST_MATCH - 1))),
        start.set(i32.add(probe, 1)),
        loop((again) => {
          const [here, there] = [start, i32.sub(start, distance)].map((at) => i64.load(address(at), INPUT_OFFSET - 8));
          return [
            found.set(i32.shr_u(i32.wrap_i64(i64.clz(i64.xor(here, there))), 3)),
            start.set(i32.sub(start, found)),
            branchIf(again, i32.and(i32.eq(found, 8), i32.gt_s(start, bound))),
          ];
        }),
        start.set(greatest(start, bound)),
      ];

      const extendForward = [
        bound.set(least(i32.add(start, LONGEST_MATCH), length)),
        end.set(i32.add(probe, 1)),
        loop((again) => {
          const [here, there] = [end, i32.sub(end, distance)].map((at) => v128.load(address(at), INPUT_OFFSET));
          return [
            found.set(i32.ctz(i32.xor(i8x16.bitmask(i8x16.eq(here, there)), -1))),
            end.advance(found),
            branchIf(again, i32.and(i32.eq(found, 16), i32.lt_s(end, bound))),
          ];
        }),
        end.set(least(end, bound)),
      ];

      const measure = (refused: Label): Code[] => [
        ...extendBack,
        ...extendForward,
        branchIf(refused, i32.lt_s(i32.sub(end, start), SHORTEST_MATCH)),
        price.set(i32.add(prices.get(symbolOfLength.get(i32.sub(end, start))), prices.get(symbolOfDistance(distance)))),
      ];

      const findMatch = (exhausted: Label): Code =>
        loop((nextProbe) => [
          probe.advance(1),
          ...findLink(exhausted),
          distance.set(i32.load16_u(linkAddress(probe))),
          ...measure(nextProbe),
          branchIf(nextProbe, i32.le_s(priceOfLiterals(start, least(end, stop)), price)),
        ]);

      // Goes down the chain to a candidate that also has the four bytes at `witness`.
      const nextCandidate = (done: Label): Code =>
        loop((again) => [
          found.set(i32.load16_u(linkAddress(i32.sub(probe, distance)))),
          distance.advance(found),
          triesLeft.advance(-1),
          // Each of these is negative if the search is over.
          branchIf(done, i32.lt_s(i32.or(i32.or(i32.sub(found, 1), triesLeft), i32.sub(FARTHEST_MATCH, distance)), 0)),
          branchIf(again, i32.ne(i32.load(witness), i32.load(i32.sub(witness, distance)))),
        ]);

      const gain = least(i32.mul(i32.sub(end, bestEnd), PRICE_OF_REACH), MOST_FOR_REACH);
      const loss = i32.add(priceOfLiterals(bestStart, start), i32.sub(price, bestPrice));
      const improveMatch = block((done) => [
        triesLeft.set(tries),
        loop((accept) => [
          bestStart.set(start),
          bestEnd.set(end),
          bestDistance.set(distance),
          bestPrice.set(price),
          branchIf(done, i32.or(i32.ge_s(end, stop), i32.eq(i32.sub(end, start), LONGEST_MATCH))),
          // Any longer match takes in the next byte, so it is on that byte's chain. This also steps over runs.
          probe.set(end),
          distance.set(0),
          witness.set(i32.add(address(least(i32.add(start, patience), i32.sub(end, 3))), INPUT_OFFSET)),
          loop((refused) => [
            nextCandidate(done),
            ...measure(refused),
            branchIf(refused, i32.le_s(gain, loss)),
            branch(accept),
          ]),
        ]),
      ]);

      const addStep = (literalsEnd: Code, match: Operand): Code[] => [
        steps.set(i32.shl(stepCount, 1), i32.sub(literalsEnd, parsed)),
        steps.set(i32.add(i32.shl(stepCount, 1), 1), match),
        stepCount.advance(1),
        repeatUpTo(parsed, literalsEnd, 1, count(byteAt(parsed))),
      ];

      const bestLength = i32.sub(bestEnd, bestStart);
      return [
        parsed.set(progress.get(Progress.Parsed)),
        stepCount.set(progress.get(Progress.StepCount)),
        links.set(i32.sub(i32.add(memory, OFFSETS.links + 2 * HISTORY), i32.shl(first, 1))),
        block((exhausted) => [
          loop((nextStep) => [
            branchIf(exhausted, i32.ge_s(parsed, stop)),
            ...passFirstKey,
            findMatch(exhausted),
            improveMatch,
            ...addStep(bestStart, i32.or(bestLength, i32.shl(bestDistance, 16))),
            ...count(symbolOfLength.get(bestLength)),
            ...count(symbolOfDistance(bestDistance)),
            parsed.set(bestEnd),
            branch(nextStep),
          ]),
        ]),
        end.set(select(i32.eq(stop, length), stop, i32.sub(stop, CARRIED_BYTES))),
        when(i32.lt_s(parsed, end), addStep(end, 0)),
        progress.set(Progress.Parsed, parsed),
        progress.set(Progress.StepCount, stepCount),
      ];
    },
  }),
);

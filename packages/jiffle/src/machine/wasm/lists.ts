// Lists in WebAssembly. They live in an arena that is emptied at each position; a list is the address of its header.
import {
  block,
  branchIf,
  type Code,
  copyMemory,
  f64,
  i32,
  type Local,
  type Operand,
  repeatUpTo,
  repeatWhile,
  select,
  sequence,
  when,
} from "@rastergraph/kernel";
import type { ListStatistic } from "../../compile/program.js";
import { exceeds, NULL, type Temporaries, ZERO } from "./arithmetic.js";

/** A header holds the address of the items, then the bytes that they fill and the bytes that they may fill. */
const [ITEMS, USED, ROOM, HEADER_BYTES] = [0, 4, 8, 16];
const ITEM = 8;
const FIRST_ROOM = 32 * ITEM;

export const itemsOf = (list: Code): Code => i32.load(list, ITEMS);
export const bytesIn = (list: Code): Code => i32.load(list, USED);

export class ListCode {
  constructor(
    /** The free part of the arena. */
    private readonly top: Local,
    private readonly limit: Code,
    private readonly giveUp: Code,
    private readonly temporaries: Temporaries,
  ) {}

  create(list: Local): Code {
    return sequence([
      list.set(this.top),
      this.#take(HEADER_BYTES + FIRST_ROOM),
      i32.store(list, i32.add(list, HEADER_BYTES), ITEMS),
      i32.store(list, 0, USED),
      i32.store(list, FIRST_ROOM, ROOM),
    ]);
  }

  append(list: Code, value: Code): Code {
    return this.#grow(list, ITEM, (end) => f64.store(end, value));
  }

  extend(list: Code, other: Code): Code {
    return this.#grow(list, bytesIn(other), (end) => copyMemory(end, itemsOf(other), bytesIn(other)));
  }

  /** The twin of `measureList`. It works on the valid items, copied to the free part of the arena. */
  measure(statistic: ListStatistic, list: Code, result: Local): Code {
    const { top } = this;
    const [end, at] = this.temporaries.integers;
    const [item] = this.temporaries.doubles;
    return sequence([
      when(i32.gt_u(bytesIn(list), i32.sub(this.limit, top)), [this.giveUp]),
      end.set(top),
      at.set(0),
      repeatUpTo(at, bytesIn(list), ITEM, [
        item.set(f64.load(i32.add(itemsOf(list), at))),
        f64.store(end, f64.add(item, ZERO)),
        end.advance(select(f64.eq(item, item), ITEM, 0)),
      ]),
      when(i32.eq(end, top), [result.set(statistic === "sum" ? ZERO : NULL)], this.#measureValid(statistic, result)),
    ]);
  }

  #take(bytes: Operand): Code {
    return sequence([when(i32.gt_u(bytes, i32.sub(this.limit, this.top)), [this.giveUp]), this.top.advance(bytes)]);
  }

  #grow(list: Code, bytes: Operand, fill: (end: Code) => Code): Code {
    const [needed, moved] = this.temporaries.integers;
    return sequence([
      needed.set(i32.add(bytesIn(list), bytes)),
      when(i32.gt_u(needed, i32.load(list, ROOM)), [
        moved.set(this.top),
        this.#take(i32.shl(needed, 1)),
        copyMemory(moved, itemsOf(list), bytesIn(list)),
        i32.store(list, moved, ITEMS),
        i32.store(list, i32.shl(needed, 1), ROOM),
      ]),
      fill(i32.add(itemsOf(list), bytesIn(list))),
      i32.store(list, needed, USED),
    ]);
  }

  #measureValid(statistic: ListStatistic, result: Local): Code[] {
    const { top } = this;
    const [end, at] = this.temporaries.integers;
    const [, other] = this.temporaries.doubles;
    const length = i32.shr_u(i32.sub(end, top), 3);
    const count = f64.convert_i32_u(length);
    const fold = (into: Local, start: Code, combine: (soFar: Code, item: Code) => Code): Code =>
      sequence([into.set(start), at.set(top), repeatUpTo(at, end, ITEM, [into.set(combine(into, f64.load(at)))])]);
    const mean = (into: Local): Code[] => [fold(into, ZERO, f64.add), into.set(f64.div(into, count))];
    const [min, max] = [fold(other, f64.load(top), f64.min), fold(result, f64.load(top), f64.max)];
    switch (statistic) {
      case "min":
        return [min, result.set(other)];
      case "max":
        return [max];
      case "range":
        return [min, max, result.set(f64.sub(result, other))];
      case "sum":
        return [fold(result, ZERO, f64.add)];
      case "mean":
        return mean(result);
      case "variance":
        return [
          ...mean(other),
          fold(result, ZERO, (sum, item) => f64.add(sum, f64.mul(f64.sub(item, other), f64.sub(item, other)))),
          result.set(f64.div(result, f64.sub(count, f64.const(1)))),
        ];
      case "median":
        return [
          ...this.#sort(),
          at.set(i32.add(top, i32.shl(i32.shr_u(length, 1), 3))),
          result.set(f64.load(at)),
          when(i32.eqz(i32.and(length, 1)), [
            result.set(f64.div(f64.add(f64.load(i32.sub(at, ITEM)), result), f64.const(2))),
          ]),
        ];
      case "mode":
        return [...this.#sort(), ...this.#modeOfSorted(result)];
    }
  }

  /** Shell's sort, which for the short lists of a neighbourhood comes down to insertion. */
  #sort(): Code[] {
    const { top } = this;
    const [end, next, place, gap] = this.temporaries.integers;
    const [item] = this.temporaries.doubles;
    const earlier = i32.sub(place, gap);
    const shiftLargerItems = block((placed) => [
      repeatWhile(i32.ge_s(earlier, top), [
        branchIf(placed, f64.le(f64.load(earlier), item)),
        f64.store(place, f64.load(earlier)),
        place.set(earlier),
      ]),
    ]);
    return [
      gap.set(ITEM),
      repeatWhile(i32.lt_s(i32.mul(gap, 12), i32.sub(end, top)), [gap.set(i32.add(i32.mul(gap, 3), ITEM))]),
      repeatWhile(gap, [
        next.set(i32.add(top, gap)),
        repeatUpTo(next, end, ITEM, [
          item.set(f64.load(next)),
          place.set(next),
          shiftLargerItems,
          f64.store(place, item),
        ]),
        gap.set(i32.div_u(i32.sub(gap, ITEM), 3)),
      ]),
    ];
  }

  #modeOfSorted(result: Local): Code[] {
    const { top } = this;
    const [end, start, stop, longest, tied] = this.temporaries.integers;
    const run = i32.sub(stop, start);
    return [
      longest.set(0),
      stop.set(top),
      repeatWhile(i32.lt_s(stop, end), [
        start.set(stop),
        block((ended) => [repeatUpTo(stop, end, ITEM, [branchIf(ended, exceeds(f64.load(stop), f64.load(start)))])]),
        when(i32.gt_s(run, longest), [longest.set(run), tied.set(0)]),
        when(i32.eq(run, longest), [f64.store(i32.add(top, i32.shl(tied, 3)), f64.load(start)), tied.advance(1)]),
      ]),
      result.set(f64.load(i32.add(top, i32.shl(i32.shr_u(i32.sub(tied, 1), 1), 3)))),
    ];
  }
}

// Turns a script into one pixel expression for each band, by running it on expressions in place of numbers. Both sides
// of a branch are computed and one is picked, and a short loop over known numbers is written out.
import { contains, isWithin, type PixelSource, type Point, type Rectangle } from "@rastergraph/core";
import { type Condition, px, type Value } from "@rastergraph/kernel";
import { isTrue as isTrueNumber, PRIMITIVES } from "../compile/primitives.js";
import {
  type Arm,
  type Block,
  Given,
  type Instruction,
  type InstructionOf,
  type Program,
  type Register,
} from "../compile/program.js";
import { JiffleError } from "../errors.js";
import { atPosition, failureOf, offImage, READ_REMEDY } from "../machine/faults.js";
import { draw } from "../machine/random.js";
import type { Binding } from "../machine/window.js";
import { expressPrimitive, isTrue } from "./arithmetic.js";

/** Beyond these, the kernel would take longer to compile than the script takes as a loop. */
const MOST = { steps: 20_000, operations: 1000, reads: 300, branches: 200 };
/** A kernel reads one rectangle around each tile, which should stay about as large as the tile. */
const LONGEST_OFFSET = 256;

/** The script, or the way it is bound, has no form as expressions. */
export class NotVectorizable extends Error {}

export interface VectorSetup {
  readonly program: Program;
  /** As the init block left them. */
  readonly registers: Float64Array;
  readonly ports: readonly Binding[];
  readonly area: Rectangle;
  readonly numBands: number;
}

interface Fault {
  readonly when: Condition;
  readonly found: Value;
  readonly at: number;
  describe(found: number, x: number, y: number): string;
}

/** The registers that were assigned to. The destination's bands are kept among them, under negative numbers. */
type State = Map<Register, Value>;

function need(holds: boolean): asserts holds {
  if (!holds) throw new NotVectorizable();
}

export class Vectorizer {
  /** For each port, the offsets that it is read at. */
  readonly offsets: Point[][];
  readonly bands: Value[];
  readonly #faults: Fault[] = [];
  readonly #left = { ...MOST };
  #passes = 0;
  #state: State;
  /** The pixels at which the instruction in hand would run. */
  #isReached: Condition = true;

  constructor(
    private readonly setup: VectorSetup,
    private readonly sources: readonly PixelSource[],
  ) {
    const bands = Array.from({ length: setup.numBands }, (_, band) => -1 - band);
    this.offsets = setup.ports.map(() => []);
    this.#state = new Map(bands.map((band) => [band, Number.NaN]));
    this.#state.set(Given.X, px.x).set(Given.Y, px.y).set(Given.Passes, 0);
    this.#run(setup.program.body);
    this.bands = bands.map((band) => this.#guarded(this.#valueOf(band)));
  }

  #valueOf(register: Register): Value {
    return this.#state.get(register) ?? this.setup.registers[register];
  }

  /** For a value that must be the same at every pixel. */
  #numberIn(register: Register): number {
    const value = this.#valueOf(register);
    need(typeof value === "number");
    return value;
  }

  #spend(what: keyof typeof MOST): void {
    need(--this.#left[what] >= 0);
  }

  #guarded(result: Value): Value {
    const { script } = this.setup.program;
    return this.#faults.reduce(
      (value, { when, found, at, describe }) =>
        px.guard(value, when, [found], ([watched], x, y) => {
          return new JiffleError("SCRIPT_FAILED", atPosition(x, y) + describe(watched, x, y), script, at);
        }),
      result,
    );
  }

  #run(block: Block): void {
    for (const instruction of block) {
      this.#spend("steps");
      this.#step(instruction);
    }
  }

  #step(step: Instruction): void {
    const state = this.#state;
    switch (step.kind) {
      case "compute": {
        const value = expressPrimitive(step.primitive, this.#valueOf(step.a), this.#valueOf(step.b));
        if (typeof value !== "number" && step.primitive !== "copy") this.#spend("operations");
        state.set(step.to, value);
        break;
      }
      case "read":
        state.set(step.to, this.#read(step));
        break;
      case "write": {
        const band = PRIMITIVES.whole(this.#numberIn(step.band));
        need(band >= 0 && band < this.setup.numBands);
        state.set(-1 - band, this.#valueOf(step.value));
        break;
      }
      case "random": {
        const [seed, ...rest] = [Given.Seed, Given.X, Given.Y, Given.Passes].map((each) => this.#valueOf(each));
        this.#spend("operations");
        state.set(step.to, px.call("Jiffle's draw", draw, seed, ...rest, step.site));
        break;
      }
      case "fail": {
        const found = step.found === undefined ? 0 : this.#valueOf(step.found);
        this.#faults.push({ when: this.#isReached, found, at: step.at, describe: (value) => failureOf(step, value) });
        break;
      }
      case "choose":
        this.#choose(step.arms, step.otherwise);
        break;
      case "count":
        this.#unroll(step);
        break;
      case "pass":
        // The passes at any one pixel are no more than those of all branches together.
        need(++this.#passes <= this.#numberIn(Given.MaxPasses));
        state.set(Given.Passes, expressPrimitive("add", this.#valueOf(Given.Passes), 1));
        break;
      default:
        need(false);
    }
  }

  #unroll({ to, first, last, body }: InstructionOf<"count">): void {
    for (let value = this.#numberIn(first), end = this.#numberIn(last); value <= end; value++) {
      this.#state.set(to, value);
      this.#run(body);
    }
  }

  #choose(arms: readonly Arm[], otherwise: Block): void {
    const outer = this.#isReached;
    const taken: { holds: Condition; state: State }[] = [];
    let last = otherwise;
    for (const { test, condition, body } of arms) {
      this.#run(test);
      const value = this.#valueOf(condition);
      if (typeof value === "number") {
        if (!isTrueNumber(value)) continue;
        last = body;
        break;
      }
      this.#spend("branches");
      const [holds, before, isTested] = [isTrue(value), this.#state, this.#isReached];
      this.#state = new Map(before);
      this.#isReached = px.and(isTested, holds);
      this.#run(body);
      taken.push({ holds, state: this.#state });
      this.#state = before;
      this.#isReached = px.and(isTested, px.not(holds));
    }
    this.#run(last);
    this.#isReached = outer;
    for (const { holds, state } of taken.reverse()) {
      for (const [register, value] of state) {
        const other = this.#state.get(register) ?? value;
        this.#state.set(register, Object.is(value, other) ? value : px.select(holds, value, other));
      }
    }
  }

  #read({ port, band: bandRegister, x, y, at }: InstructionOf<"read">): Value {
    const { program, ports, area } = this.setup;
    const source = ports[port];
    const [dx, dy] = [this.#numberIn(x.value) + 0, this.#numberIn(y.value) + 0];
    const band = PRIMITIVES.whole(this.#numberIn(bandRegister));
    need(!x.isAbsolute && !y.isAbsolute && !source.affine && !source.bandTransform);
    need([dx, dy].every((offset) => Number.isInteger(offset) && Math.abs(offset) <= LONGEST_OFFSET));
    need(band >= 0 && band < source.numBands);
    this.#spend("reads");
    this.offsets[port].push({ x: dx, y: dy });
    if (program.outside === undefined && !contains(source.bounds, { ...area, x: area.x + dx, y: area.y + dy })) {
      const when = px.and(this.#isReached, px.not(isWithin(this.sources[port].layout, dx, dy)));
      const describe = (_: number, column: number, row: number): string =>
        offImage(source, column + dx, row + dy) + READ_REMEDY;
      this.#faults.push({ when, found: 0, at, describe });
    }
    return this.sources[port].at(band, dx, dy, Number.isNaN(program.outside) ? undefined : program.outside);
  }
}

// Turns a script into one pixel expression for each band, by running it on expressions in place of numbers. Both sides
// of a branch are computed and one is picked, and a short loop over known numbers is written out.
import { contains, isWithin, type PixelSource, type Point, type Rectangle } from "@rastergraph/core";
import { type Condition, px, type Value } from "@rastergraph/kernel";
import { isTrue as isTrueNumber } from "../compile/primitives.js";
import {
  type Arm,
  type Block,
  type Coordinate,
  Given,
  type Instruction,
  type InstructionOf,
  type Program,
  type Register,
} from "../compile/program.js";
import { JiffleError } from "../errors.js";
import { atPosition, failureOf, missingBand, offImage, READ_REMEDY } from "../machine/faults.js";
import { draw } from "../machine/random.js";
import type { Bindings } from "../machine/reach.js";
import type { Binding } from "../machine/window.js";
import { expressPrimitive, isTrue } from "./arithmetic.js";

/** Beyond these, the kernel would take longer to compile than the script takes as a loop. */
const MOST = { steps: 20_000, operations: 1000, reads: 300, branches: 200 };
/** Neighbours come from one rectangle around each tile, which should stay about as large as the tile. */
const LONGEST_OFFSET = 256;

/** The script, or the way it is bound, has no form as expressions. */
export class NotVectorizable extends Error {}

export interface VectorSetup {
  readonly program: Program;
  /** As the init block left them. */
  readonly registers: Float64Array;
  readonly bindings: Bindings;
  readonly area: Rectangle;
}

/** How a port is read: at these fixed offsets, and perhaps at computed positions. */
export interface PortUse {
  readonly offsets: Point[];
  picks: boolean;
}

/** Where a read falls in its image. */
interface Place {
  readonly isInside: Condition;
  readonly column: Value;
  readonly row: Value;
  read(band: number): Value;
}

interface Fault {
  readonly when: Condition;
  readonly watched: readonly Value[];
  readonly at: number;
  describe(watched: readonly number[]): string;
}

/** The registers that were assigned to. The destination's bands are kept among them, under negative numbers. */
type State = Map<Register, Value>;

function need(holds: boolean): asserts holds {
  if (!holds) throw new NotVectorizable();
}

export class Vectorizer {
  readonly uses: PortUse[];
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
    const bands = Array.from({ length: setup.bindings.destinations[0].numBands }, (_, band) => -1 - band);
    this.uses = setup.bindings.sources.map(() => ({ offsets: [], picks: false }));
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
      (value, { when, watched, at, describe }) =>
        px.guard(value, when, watched, (values, x, y) => {
          return new JiffleError("SCRIPT_FAILED", atPosition(x, y) + describe(values), script, at);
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
      case "write":
        this.#write(step);
        break;
      case "random": {
        const [seed, ...rest] = [Given.Seed, Given.X, Given.Y, Given.Passes].map((each) => this.#valueOf(each));
        this.#spend("operations");
        state.set(step.to, px.call("Jiffle's draw", draw, seed, ...rest, step.site));
        break;
      }
      case "fail": {
        const found = step.found === undefined ? 0 : this.#valueOf(step.found);
        this.#failWhere(true, [found], step.at, ([value]) => failureOf(step, value));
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

  #failWhere(holds: Condition, watched: readonly Value[], at: number, describe: Fault["describe"]): void {
    this.#faults.push({ when: px.and(this.#isReached, holds), watched, at, describe });
  }

  /** The bands that a register can name, each with where it does. Naming none is a fault where it `counts`. */
  #bandsNamed(register: Register, image: Binding, counts: Condition, at: number): [band: number, where: Condition][] {
    const named = expressPrimitive("whole", this.#valueOf(register), 0);
    const isKnown = typeof named === "number";
    const isMissing = isKnown
      ? !(named >= 0 && named < image.numBands)
      : px.or(px.lt(named, 0), px.ge(named, image.numBands));
    this.#failWhere(px.and(counts, isMissing), [named], at, ([band]) => missingBand(image, band));
    if (isKnown) return isMissing ? [] : [[named, true]];
    return Array.from({ length: image.numBands }, (_, band) => {
      this.#spend("operations");
      return [band, px.eq(named, band)];
    });
  }

  #write({ band: register, value, at }: InstructionOf<"write">): void {
    for (const [band, where] of this.#bandsNamed(register, this.setup.bindings.destinations[0], true, at)) {
      this.#state.set(-1 - band, px.select(where, this.#valueOf(value), this.#valueOf(-1 - band)));
    }
  }

  #read(step: InstructionOf<"read">): Value {
    const { program, bindings } = this.setup;
    const source = bindings.sources[step.port];
    need(!source.bandTransform);
    const { isInside, column, row, read } = this.#neighbour(step) ?? this.#computedPlace(step);
    if (program.outside === undefined) {
      this.#failWhere(px.not(isInside), [column, row], step.at, ([x, y]) => offImage(source, x, y) + READ_REMEDY);
    }
    const bands = this.#bandsNamed(step.band, source, isInside, step.at);
    // Off the image any band will do, even one that is missing.
    return bands.reduce<Value>((others, [band, where]) => {
      this.#spend("reads");
      return px.select(where, read(band), others);
    }, program.outside ?? Number.NaN);
  }

  /** A read at a short, fixed and whole offset, which takes four neighbours at once. */
  #neighbour({ port, x, y }: InstructionOf<"read">): Place | undefined {
    const { program, bindings, area } = this.setup;
    const { affine, bounds } = bindings.sources[port];
    const offsets = [x, y].flatMap(({ value, isAbsolute }) => {
      const offset = this.#valueOf(value);
      const isNear = typeof offset === "number" && Number.isInteger(offset) && Math.abs(offset) <= LONGEST_OFFSET;
      return isNear && !isAbsolute ? offset + 0 : [];
    });
    if (affine || offsets.length < 2) return undefined;
    const [[dx, dy], source] = [offsets, this.sources[port]];
    this.uses[port].offsets.push({ x: dx, y: dy });
    return {
      isInside: contains(bounds, { ...area, x: area.x + dx, y: area.y + dy }) || isWithin(source.layout, dx, dy),
      column: px.add(px.x, dx),
      row: px.add(px.y, dy),
      read: (band) => source.at(band, dx, dy, Number.isNaN(program.outside) ? undefined : program.outside),
    };
  }

  /** The same arithmetic as the interpreter's, in the same order. */
  #computedPlace({ port, x, y }: InstructionOf<"read">): Place {
    const { affine } = this.setup.bindings.sources[port];
    const along = (own: Value, { value, isAbsolute }: Coordinate): Value =>
      isAbsolute ? this.#valueOf(value) : px.add(own, this.#valueOf(value));
    const world = [along(px.x, x), along(px.y, y)];
    const [column, row] = world.map((position, axis) => {
      this.#spend("operations");
      if (!affine) return expressPrimitive("whole", position, 0);
      const turned = px.add(px.mul(affine[axis], world[0]), px.mul(affine[2 + axis], world[1]));
      return expressPrimitive("whole", px.floor(px.add(px.add(turned, affine[4 + axis]), 0.5)), 0);
    });
    const source = this.sources[port];
    this.uses[port].picks = true;
    const read = (band: number): Value => source.pick(band, column, row, this.setup.program.outside);
    return { isInside: isWithin(source.layout, 0, 0, column, row), column, row, read };
  }
}

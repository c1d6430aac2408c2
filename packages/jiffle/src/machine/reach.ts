// Works out how much of each image some positions can touch, by running the program once on intervals.
import { intersect, type Rectangle, rectangleBetween } from "@rastergraph/core";
import { isTrue } from "../compile/primitives.js";
import {
  type Block,
  type Coordinate,
  Given,
  type Instruction,
  type InstructionOf,
  instructionsIn,
  type ListRegister,
  type Program,
  perBlock,
  type Register,
} from "../compile/program.js";
import type { Positions } from "./frame.js";
import { ANYTHING, applyToIntervals, between, exactly, hull, type Interval, isPoint, NOTHING } from "./interval.js";
import type { Binding, Region } from "./window.js";

/** The images of a program, in the order of its ports and destinations. */
export interface Bindings {
  readonly sources: readonly Binding[];
  readonly destinations: readonly Binding[];
}

export interface Reach {
  readonly sources: readonly Region[];
  readonly destinations: readonly Region[];
}

const EMPTY: Rectangle = { x: 0, y: 0, width: 0, height: 0 };

/** The pixels and bands of one image that have been touched so far. */
class Footprint {
  #columns = NOTHING;
  #rows = NOTHING;
  #bands = NOTHING;

  constructor(private readonly image: Binding) {}

  touch(x: Interval, y: Interval, band: Interval): void {
    const { affine, bandTransform } = this.image;
    const project = (perX: number, perY: number, offset: number): Interval => {
      const terms = [applyToIntervals("multiply", exactly(perY), y), exactly(offset), exactly(0.5)];
      const first = applyToIntervals("multiply", exactly(perX), x);
      return applyToIntervals(
        "floor",
        terms.reduce((sum, term) => applyToIntervals("add", sum, term), first),
      );
    };
    const column = affine ? project(affine[0], affine[2], affine[4]) : x;
    const row = affine ? project(affine[1], affine[3], affine[5]) : y;
    this.#columns = hull(this.#columns, applyToIntervals("whole", column));
    this.#rows = hull(this.#rows, applyToIntervals("whole", row));
    this.#bands = hull(this.#bands, applyToIntervals("whole", bandTransform ? ANYTHING : band));
  }

  toRegion(): Region {
    const { bounds, numBands } = this.image;
    const clamp = (value: number): number => Math.max(-(2 ** 33), Math.min(2 ** 33, value)) + 0;
    const [left, top] = [clamp(this.#columns.low), clamp(this.#rows.low)];
    const touched = rectangleBetween(left, top, clamp(this.#columns.high) + 1, clamp(this.#rows.high) + 1);
    const firstBand = Math.min(numBands, Math.max(0, this.#bands.low));
    const bandCount = Math.max(0, Math.min(numBands, this.#bands.high + 1) - firstBand);
    return { rect: intersect(touched, bounds) ?? EMPTY, firstBand, bandCount };
  }
}

/** The lists that `<<` may add to, under any of their names. */
const growingListsIn = perBlock((block): ReadonlySet<ListRegister> => {
  const growing = new Set<ListRegister>();
  const aliases = new Map<ListRegister, ListRegister[]>();
  const link = (from: ListRegister, to: ListRegister): unknown =>
    aliases.get(from)?.push(to) ?? aliases.set(from, [to]);
  for (const instruction of instructionsIn(block)) {
    if (instruction.kind === "append" && instruction.isShared) growing.add(instruction.list);
    if (instruction.kind !== "alias") continue;
    link(instruction.list, instruction.other);
    link(instruction.other, instruction.list);
  }
  for (const list of growing) for (const alias of aliases.get(list) ?? []) growing.add(alias);
  return growing;
});

class Tracer {
  readonly sources: Footprint[];
  readonly destinations: Footprint[];
  readonly #values = new Map<Register, Interval>();
  readonly #items = new Map<ListRegister, Interval>();
  /** Inside a branch or loop an assignment may not happen, so the old values stay possible. */
  #depth = 0;

  constructor(
    private readonly registers: Float64Array,
    private readonly growingLists: ReadonlySet<ListRegister>,
    bindings: Bindings,
  ) {
    this.sources = bindings.sources.map((image) => new Footprint(image));
    this.destinations = bindings.destinations.map((image) => new Footprint(image));
  }

  assign(register: Register, value: Interval): void {
    this.#values.set(register, this.#depth > 0 ? hull(this.#values.get(register) ?? NOTHING, value) : value);
  }

  trace(block: Block): void {
    for (const instruction of block) this.#step(instruction);
  }

  #valueOf(register: Register): Interval {
    return this.#values.get(register) ?? exactly(this.registers[register]);
  }

  #itemsOf(list: ListRegister): Interval {
    return this.growingLists.has(list) ? ANYTHING : (this.#items.get(list) ?? NOTHING);
  }

  #addItems(list: ListRegister, items: Interval): void {
    this.#items.set(list, hull(this.#itemsOf(list), items));
  }

  #along(axis: Register, { value, isAbsolute }: Coordinate): Interval {
    return isAbsolute ? this.#valueOf(value) : applyToIntervals("add", this.#valueOf(axis), this.#valueOf(value));
  }

  /** A condition whose value is known rules out its own arm, or those after it. */
  #traceChoice({ arms, otherwise }: InstructionOf<"choose">): void {
    const depth = this.#depth;
    let last = otherwise;
    for (const { test, condition, body } of arms) {
      this.trace(test);
      const value = this.#valueOf(condition);
      if (isPoint(value) && isTrue(value.low)) {
        last = body;
        break;
      }
      if (isPoint(value)) continue;
      this.#depth = depth + 1;
      this.trace(body);
    }
    this.trace(last);
    this.#depth = depth;
  }

  /** What the body carries from pass to pass can be anything. What it makes afresh is traced as usual. */
  #traceLoop(body: Block): void {
    for (const instruction of instructionsIn(body)) {
      if ("to" in instruction && this.#values.has(instruction.to)) this.#values.set(instruction.to, ANYTHING);
      if (instruction.kind === "alias" && this.#items.has(instruction.list)) this.#addItems(instruction.list, ANYTHING);
    }
    this.#depth++;
    this.trace(body);
    this.#depth--;
  }

  #step(step: Instruction): void {
    switch (step.kind) {
      case "compute":
        this.assign(step.to, applyToIntervals(step.primitive, this.#valueOf(step.a), this.#valueOf(step.b)));
        break;
      case "read":
        this.sources[step.port].touch(
          this.#along(Given.X, step.x),
          this.#along(Given.Y, step.y),
          this.#valueOf(step.band),
        );
        this.assign(step.to, ANYTHING);
        break;
      case "write":
        this.destinations[step.destination].touch(
          this.#valueOf(Given.X),
          this.#valueOf(Given.Y),
          this.#valueOf(step.band),
        );
        break;
      case "random":
      case "isSameList":
        this.assign(step.to, between(0, 1));
        break;
      case "statistic":
        this.assign(step.to, ANYTHING);
        break;
      case "choose":
        this.#traceChoice(step);
        break;
      case "count":
        this.assign(step.to, hull(this.#valueOf(step.first), this.#valueOf(step.last)));
        this.#traceLoop(step.body);
        break;
      case "walk":
        this.assign(step.to, this.#itemsOf(step.list));
        this.#traceLoop(step.body);
        break;
      case "repeat":
        this.#traceLoop(step.body);
        break;
      case "append":
        this.#addItems(step.list, this.#valueOf(step.value));
        break;
      case "alias":
      case "extend":
        this.#addItems(step.list, this.#itemsOf(step.other));
    }
  }
}

/** `registers` holds the constants, what the runtime gives, and the image-scope variables as they are at the start. */
export function reachOf(
  program: Program,
  block: Block,
  registers: Float64Array,
  { xs, ys }: Positions,
  bindings: Bindings,
): Reach {
  const tracer = new Tracer(registers, growingListsIn(block, program), bindings);
  tracer.assign(Given.X, between(xs[0], xs[xs.length - 1]));
  tracer.assign(Given.Y, between(ys[0], ys[ys.length - 1]));
  if (block === program.body) for (const register of program.changedVariables) tracer.assign(register, ANYTHING);
  else for (const register of program.variables.values()) tracer.assign(register, exactly(registers[register]));
  tracer.trace(block);
  const toRegions = (footprints: readonly Footprint[]): Region[] => footprints.map((each) => each.toRegion());
  return { sources: toRegions(tracer.sources), destinations: toRegions(tracer.destinations) };
}

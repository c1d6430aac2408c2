// A checked script as structured three-address code. Every back end, and the analysis of its reach, starts from it.
import type { Primitive } from "./primitives.js";

/** Holds a double. */
export type Register = number;
/** Holds a reference to a list. They are numbered apart from the others. */
export type ListRegister = number;

/** The registers that the runtime fills. */
export enum Given {
  X,
  Y,
  /** The passes of all loops at this position so far. */
  Passes,
  MinX,
  MinY,
  Width,
  Height,
  XRes,
  YRes,
  Size,
  MaxPasses,
  Seed,
  Count,
}

export const LIST_STATISTICS = ["min", "max", "sum", "mean", "range", "median", "mode", "variance"] as const;
export type ListStatistic = (typeof LIST_STATISTICS)[number];

export interface Coordinate {
  readonly value: Register;
  readonly isAbsolute: boolean;
}

/** The first arm whose condition is true runs. Its test runs only if no earlier arm did. */
export interface Arm {
  readonly test: Block;
  readonly condition: Register;
  readonly body: Block;
}

/** `at` is the offset in the script to blame for a failure. */
export type Instruction =
  | {
      readonly kind: "compute";
      readonly to: Register;
      readonly primitive: Primitive;
      readonly a: Register;
      readonly b: Register;
    }
  | {
      readonly kind: "read";
      readonly to: Register;
      readonly port: number;
      readonly band: Register;
      readonly x: Coordinate;
      readonly y: Coordinate;
      readonly at: number;
    }
  | {
      readonly kind: "write";
      readonly destination: number;
      readonly band: Register;
      readonly value: Register;
      readonly at: number;
    }
  /** In [0, 1), from the seed, the position, the site and the passes so far. */
  | { readonly kind: "random"; readonly to: Register; readonly site: number }
  | { readonly kind: "fail"; readonly problem: string; readonly found?: Register; readonly at: number }
  | { readonly kind: "choose"; readonly arms: readonly Arm[]; readonly otherwise: Block }
  | { readonly kind: "repeat"; readonly body: Block }
  | {
      readonly kind: "count";
      readonly to: Register;
      readonly first: Register;
      readonly last: Register;
      readonly body: Block;
    }
  | {
      readonly kind: "walk";
      readonly to: Register;
      readonly list: ListRegister;
      readonly cursor: Register;
      readonly body: Block;
    }
  | { readonly kind: "pass"; readonly at: number }
  | { readonly kind: "break" }
  | { readonly kind: "newList"; readonly list: ListRegister }
  | { readonly kind: "alias"; readonly list: ListRegister; readonly other: ListRegister }
  /** `isShared` is false while a new list is being filled, when nothing else can refer to it. */
  | {
      readonly kind: "append";
      readonly list: ListRegister;
      readonly value: Register;
      readonly isShared: boolean;
      readonly at: number;
    }
  | { readonly kind: "extend"; readonly list: ListRegister; readonly other: ListRegister; readonly at: number }
  | { readonly kind: "isSameList"; readonly to: Register; readonly list: ListRegister; readonly other: ListRegister }
  | {
      readonly kind: "statistic";
      readonly to: Register;
      readonly list: ListRegister;
      readonly statistic: ListStatistic;
    };

export type InstructionOf<Kind extends Instruction["kind"]> = Extract<Instruction, { kind: Kind }>;
export type Block = readonly Instruction[];

/**
 * A way into a source. Reads that lie far apart get different ones, so that `src - src[$0, $0]` needs a tile and a
 * pixel, and not all that lies between them.
 */
export interface Port {
  readonly source: string;
  /** Equal for reads that are known to lie close together, or of which nothing is known. */
  readonly neighbourhood: string;
}

export interface Program {
  readonly script: string;
  readonly outside: number | undefined;
  readonly registerCount: number;
  readonly listCount: number;
  readonly constants: ReadonlyMap<Register, number>;
  readonly ports: readonly Port[];
  /** Where `source->bands` is kept, for the sources that it is asked of. */
  readonly bandCounts: ReadonlyMap<string, Register>;
  /** The destinations that are written to. */
  readonly destinations: readonly string[];
  /** The image-scope variables. */
  readonly variables: ReadonlyMap<string, Register>;
  /** Those that the body changes. If there are any, the result depends on the order of positions. */
  readonly changedVariables: readonly Register[];
  /** Gives a value to each image-scope variable that is NaN. */
  readonly init: Block;
  readonly body: Block;
}

function blocksOf(instruction: Instruction): readonly Block[] {
  if (instruction.kind !== "choose") return "body" in instruction ? [instruction.body] : [];
  return [...instruction.arms.flatMap(({ test, body }) => [test, body]), instruction.otherwise];
}

/** Every instruction, however deep, in the order of the script. */
export function instructionsIn(block: Block, found: Instruction[] = []): Instruction[] {
  for (const instruction of block) {
    found.push(instruction);
    for (const inner of blocksOf(instruction)) instructionsIn(inner, found);
  }
  return found;
}

/** Remembers what a function made of each block. */
export function perBlock<T>(make: (block: Block, program: Program) => T): (block: Block, program: Program) => T {
  const made = new WeakMap<Block, T>();
  return (block, program) => {
    if (!made.has(block)) made.set(block, make(block, program));
    return made.get(block) as T;
  };
}

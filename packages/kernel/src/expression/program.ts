import type { DataType, SampleArray } from "../data-type.js";
import { type AnyTerm, type Expression, NO_DATA } from "./expression.js";

export interface Instruction {
  readonly term: AnyTerm;
  /** Positions of earlier instructions. */
  readonly operands: readonly number[];
}

/** Expressions in computing order, with each distinct subexpression once. */
export interface Program {
  readonly instructions: readonly Instruction[];
  readonly outputs: readonly { readonly instruction: number; readonly type: DataType }[];
  /** Equal for programs that differ only in their numbers and the entries of their tables. */
  readonly shape: string;
}

/** Its value must already be cast to the type. */
export interface Output {
  readonly value: Expression;
  readonly type: DataType;
}

export interface KernelInput {
  /** Starts at the first pixel, unless it is picked from. */
  readonly samples: SampleArray;
  /** Samples from one row to the next. */
  readonly stride: number;
}

export interface KernelTarget {
  readonly samples: SampleArray;
  /** For integer samples, which cannot be NaN: gets 1 where they are valid and 0 where not. */
  readonly mask?: Uint8Array;
}

/** One run of a kernel over a rectangle. Targets have no gaps between rows, and their masks are in the scratch memory. */
export interface KernelCall {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly inputs: readonly KernelInput[];
  readonly targets: readonly KernelTarget[];
  readonly arguments?: readonly number[];
}

const LONGEST_SHORT_TABLE = 16;

/** The length of a table that is short enough to be compiled in. Its entries never are. */
export function shortLengthOf(term: AnyTerm): number | undefined {
  return "table" in term && term.table.length <= LONGEST_SHORT_TABLE ? term.table.length : undefined;
}

/** All that a back end's code depends on. */
function shapeOf({ term, operands }: Instruction): string {
  // The SIMD emitter has a shorter form for no-data, which must not serve another number.
  const op = term === NO_DATA ? "noData" : term.op === "literal" ? "constant" : term.op;
  const details = [
    "input" in term && term.input,
    "gate" in term && term.gate,
    "type" in term && term.type,
    "name" in term && term.name,
    shortLengthOf(term) ?? false,
  ];
  return `${op}${term.narrow ? 32 : 64} ${details.filter((detail) => detail !== false)}(${operands})`;
}

/** Equal for instructions that give equal values. Constants never are: the shape must not depend on their values. */
function identityOf(instruction: Instruction): string | undefined {
  const { term } = instruction;
  if (term.op === "literal") return Object.is(term.value, -0) ? "-0" : String(term.value);
  return term.op === "constant" || term.op === "guard" || "table" in term ? undefined : shapeOf(instruction);
}

export function toProgram(outputs: readonly Output[]): Program {
  const instructions: Instruction[] = [];
  const positions = new Map<AnyTerm, number>();
  const byIdentity = new Map<string | undefined, number>();
  // An explicit stack, because expressions may be far deeper than the call stack.
  const pending: AnyTerm[] = outputs.map(({ value }) => value).reverse();
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (positions.has(term)) continue;
    const missing = term.operands.filter((operand) => !positions.has(operand));
    if (missing.length > 0) {
      pending.push(term, ...missing.reverse());
      continue;
    }
    const instruction = { term, operands: term.operands.map((operand) => positions.get(operand) as number) };
    const identity = identityOf(instruction);
    const position = byIdentity.get(identity) ?? instructions.push(instruction) - 1;
    if (identity !== undefined) byIdentity.set(identity, position);
    positions.set(term, position);
  }
  const stores = outputs.map(({ value, type }) => ({ instruction: positions.get(value) as number, type }));
  const shape = [...instructions.map(shapeOf), ...stores.map(({ instruction, type }) => `${instruction}>${type}`)];
  return { instructions, outputs: stores, shape: shape.join(";") };
}

/** The rows to loop over. Where nothing tells one row from the next, they count as one long row. */
export function rowsOf(program: Program, { width, height, inputs }: KernelCall): { length: number; count: number } {
  const tellsRows = program.instructions.some(
    ({ term }) => term.op === "x" || term.op === "y" || (term.op === "load" && inputs[term.input].stride !== width),
  );
  return tellsRows ? { length: width, count: height } : { length: width * height, count: 1 };
}

export function argumentOf(call: KernelCall, input: number): number {
  return call.arguments?.[input] ?? Number.NaN;
}

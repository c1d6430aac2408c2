// Runs a program as one WebAssembly routine. Numbers and tables are its arguments, so only the shape is compiled in.
import { LRUCache } from "lru-cache";
import { type Copier, copierOf, STAGED_SAMPLES } from "../copy.js";
import { type DataType, isFloat, type SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import { defineRoutine, f64, i32, type ParameterKind, type Routine, repeatUpTo, v128 } from "../wasm/index.js";
import type { AnyTerm } from "./expression.js";
import { argumentOf, type KernelCall, type Program, rowsOf } from "./program.js";
import { runScalar } from "./scalar-back-end.js";
import { SimdEmitter } from "./simd-emitter.js";

const MOST_CACHED_ROUTINES = 256;
/** Beyond this, compiling takes longer than SIMD saves. */
const MOST_INSTRUCTIONS = 4000;
/** A WebAssembly function takes at most 1,000 parameters. */
const MOST_ARRAYS = 990;

const MASKED = 1;
const FAILED = 2;

const hasArray = (term: AnyTerm): boolean => term.op === "load" || term.op === "pick" || "table" in term;

/** Why SIMD cannot take a program, if that is so. */
export function whyNotSimd({ instructions, outputs }: Program): string | undefined {
  const arrays = instructions.filter(({ term }) => hasArray(term)).length + 2 * outputs.length;
  if (arrays > MOST_ARRAYS) return `it has too many bands and tables for one SIMD kernel`;
  return instructions.length > MOST_INSTRUCTIONS ? `it has more than ${MOST_INSTRUCTIONS} operations` : undefined;
}

function defineKernel({ instructions, outputs }: Program): Routine {
  const parameters: Record<string, ParameterKind> = {
    rowLength: "i32",
    rows: "i32",
    x: "f64",
    y: "f64",
    numbers: "in",
  };
  for (const [position, { term }] of instructions.entries()) if (hasArray(term)) parameters[`array${position}`] = "in";
  for (const [index, { type }] of outputs.entries()) {
    parameters[`samples${index}`] = "out";
    if (!isFloat(type)) parameters[`mask${index}`] = "out";
  }
  return defineRoutine({
    name: "expression",
    parameters,
    result: "i32",
    body: (given, local, callOut) => {
      const { rowLength, rows, x, y, numbers } = given;
      const [row, column, rowStart, failed, masked] = (["i32", "i32", "i32", "v128", "v128"] as const).map(local);
      const emitter = new SimdEmitter(
        {
          ...{ local, callOut, row, column, rowLength, x, y, failed, masked },
          numberOf: (position) => f64.load(numbers, 8 * position),
          arrayOf: (position) => given[`array${position}`],
        },
        instructions,
      );
      for (const [index, { instruction, type }] of outputs.entries()) {
        emitter.store(instruction, type, i32.add(rowStart, column), given[`samples${index}`], given[`mask${index}`]);
      }
      return [
        ...emitter.beforeLoop,
        // What the last quad of a row writes past its end, the next row overwrites.
        repeatUpTo(row, rows, 1, [
          ...emitter.eachRow,
          column.set(0),
          repeatUpTo(column, rowLength, 4, emitter.eachQuad),
          rowStart.advance(rowLength),
        ]),
        i32.or(i32.mul(v128.any_true(masked), MASKED), i32.mul(v128.any_true(failed), FAILED)),
      ];
    },
  });
}

const routinesByShape = new LRUCache<string, Routine>({ max: MOST_CACHED_ROUTINES });

function routineFor(program: Program): Routine {
  const routine = routinesByShape.get(program.shape) ?? defineKernel(program);
  routinesByShape.set(program.shape, routine);
  return routine;
}

/** Returns whether any mask holds a 0. */
export function runSimd(program: Program, scratch: Scratch, call: KernelCall): boolean {
  const routine = routineFor(program);
  const { length, count } = rowsOf(program, call);
  const strip = count === 1 ? Math.min(STAGED_SAMPLES, length) : length;
  const numbers = scratch.allocate("float64", program.instructions.length);
  /** The routine's arrays. Those that `move` are read or written further on for each strip. */
  const arrays: { readonly samples: SampleArray; readonly move: boolean }[] = [];
  const [copiesIn, copiesOut]: Copier[][] = [[], []];
  const connect = (samples: SampleArray, type: DataType, isTarget: boolean): void => {
    const isStaged = !scratch.holds(samples) && (isTarget || count === 1);
    const stage = isStaged ? scratch.allocate(type, strip * count) : samples;
    arrays.push({ samples: stage, move: !isStaged });
    if (isStaged && isTarget) copiesOut.push(copierOf(stage, samples, stage.length));
    else if (isStaged) copiesIn.push(copierOf(samples, stage, stage.length));
  };
  for (const [position, { term }] of program.instructions.entries()) {
    if ("value" in term) numbers[position] = term.value;
    else if (term.op === "argument") numbers[position] = argumentOf(call, term.input);
    else if ("table" in term || term.op === "pick") {
      const whole = "table" in term ? term.table : call.inputs[term.input].samples;
      numbers[position] = whole.length;
      arrays.push({ samples: scratch.resident(whole), move: false });
    } else if (term.op === "load") {
      numbers[position] = call.inputs[term.input].stride;
      connect(call.inputs[term.input].samples, term.type, false);
    }
  }
  for (const [index, { samples, mask }] of call.targets.entries()) {
    connect(samples, program.outputs[index].type, true);
    if (mask) arrays.push({ samples: mask.fill(1), move: true });
  }
  const parts = arrays.map(({ samples }) => samples);
  let flags = 0;
  for (let start = 0; start < length; start += strip) {
    const pixels = Math.min(strip, length - start);
    for (let i = 0; i < arrays.length; i++) if (arrays[i].move) parts[i] = arrays[i].samples.subarray(start);
    for (let i = 0; i < copiesIn.length; i++) copiesIn[i](start, 0, pixels);
    flags |= scratch.call(routine, pixels, count, call.x + start, call.y, numbers, ...parts);
    for (let i = 0; i < copiesOut.length; i++) copiesOut[i](0, start, pixels * count);
  }
  // The scalar back end finds the pixel that failed, and throws its error.
  return flags & FAILED ? runScalar(program, scratch, call) : flags === MASKED;
}

// Runs a program without generating code: each instruction is one tight loop over a stretch of pixels.
import type { Scratch } from "../scratch.js";
import type { AnyTerm } from "./expression.js";
import { argumentOf, type KernelCall, type KernelTarget, type Program, rowsOf } from "./program.js";
import { SAME_IN_FLOAT32 } from "./samples.js";
import { callEach, combineBits, gather, LOOPS, search } from "./scalar-loops.js";

/** Long enough to hide the cost of choosing a loop, and short enough for the registers to stay in the cache. */
const STRETCH = 1024;

interface Stretch {
  readonly row: number;
  readonly column: number;
  readonly length: number;
}

/** A register for each instruction. It is used again once its last reader has run. */
function assignRegisters({ instructions, outputs }: Program, scratch: Scratch): Float64Array[] {
  const lastReaders = instructions.map(() => 0);
  instructions.forEach(({ operands }, position) => {
    for (const operand of operands) lastReaders[operand] = position;
  });
  for (const { instruction } of outputs) lastReaders[instruction] = instructions.length;
  const registers: Float64Array[] = [];
  const free: Float64Array[] = [];
  instructions.forEach(({ operands }, position) => {
    registers.push(free.pop() ?? scratch.allocate("float64", STRETCH));
    for (const operand of new Set(operands)) if (lastReaders[operand] === position) free.push(registers[operand]);
  });
  return registers;
}

function execute(
  term: AnyTerm,
  out: Float64Array,
  operands: Float64Array[],
  call: KernelCall,
  stretch: Stretch,
): unknown {
  const { row, column, length } = stretch;
  const [a, b, c] = operands;
  switch (term.op) {
    case "literal":
    case "constant":
      return out.fill(term.value, 0, length);
    case "load": {
      const { samples, stride } = call.inputs[term.input];
      return out.set(samples.subarray(row * stride + column, row * stride + column + length));
    }
    case "argument":
      return out.fill(argumentOf(call, term.input), 0, length);
    case "pick": {
      const { samples } = call.inputs[term.input];
      for (let i = 0; i < length; i++) out[i] = samples[a[i]] ?? 0;
      return undefined;
    }
    case "x":
      for (let i = 0; i < length; i++) out[i] = call.x + column + i;
      return undefined;
    case "y":
      return out.fill(call.y + row, 0, length);
    case "bitwise":
      return combineBits(length, out, a, b, term.gate, term.type);
    case "gather":
      return gather(length, out, a, term.table);
    case "search":
      return search(length, out, a, term.table);
    case "call":
      return callEach(length, out, operands, term.apply);
    case "guard": {
      const failed = b.subarray(0, length).indexOf(1);
      if (failed < 0) return out.set(a);
      const pixel = row * call.width + column + failed;
      const watched = operands.slice(2).map((register) => register[failed]);
      throw term.fail(watched, call.x + (pixel % call.width), call.y + Math.floor(pixel / call.width));
    }
    default:
      LOOPS[term.op](length, out, a, b, c);
      return term.narrow && SAME_IN_FLOAT32.has(term.op) && LOOPS.toFloat32(length, out, out, b, c);
  }
}

/** Returns whether it masked a pixel. */
function store(values: Float64Array, { samples, mask }: KernelTarget, start: number, length: number): boolean {
  let hasNoData = false;
  mask?.fill(1, start, start + length);
  for (let i = 0; i < length; i++) {
    if (!Number.isNaN(values[i])) continue;
    // Processors differ in the bits of the NaN that they make.
    values[i] = Number.NaN;
    if (mask) mask[start + i] = 0;
    hasNoData = true;
  }
  samples.set(values.subarray(0, length), start);
  return hasNoData && mask !== undefined;
}

/** Returns whether any mask holds a 0. */
export function runScalar(program: Program, scratch: Scratch, call: KernelCall): boolean {
  const mark = scratch.mark();
  const registers = assignRegisters(program, scratch);
  const operands = program.instructions.map((instruction) => instruction.operands.map((operand) => registers[operand]));
  const rows = rowsOf(program, call);
  let masked = false;
  for (let row = 0; row < rows.count; row++) {
    for (let column = 0; column < rows.length; column += STRETCH) {
      const stretch = { row, column, length: Math.min(STRETCH, rows.length - column) };
      for (const [i, { term }] of program.instructions.entries())
        execute(term, registers[i], operands[i], call, stretch);
      for (const [i, { instruction }] of program.outputs.entries()) {
        masked = store(registers[instruction], call.targets[i], row * rows.length + column, stretch.length) || masked;
      }
    }
  }
  scratch.release(mark);
  return masked;
}

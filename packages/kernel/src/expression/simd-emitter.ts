import { type DataType, isFloat, limitsOf } from "../data-type.js";
import { addressOf } from "../routines/lanes.js";
import {
  type CallOut,
  type Code,
  f32,
  f32x4,
  f64,
  f64x2,
  i32,
  i32x4,
  type Local,
  repeatUpTo,
  repeatWhile,
  type ValueType,
  v128,
  when,
} from "../wasm/index.js";
import type { Instruction } from "./program.js";
import * as quads from "./quads.js";
import { type Quad, type QuadLoop, shapeOf } from "./quads.js";
import { isNarrow } from "./samples.js";

/** Up to this many breaks, comparing with each beats a binary search. */
const MOST_BREAKS_SCANNED = 32;

/** What the loops around the emitted code provide. */
export interface Frame {
  readonly local: (type: ValueType) => Local;
  readonly callOut: CallOut;
  readonly row: Local;
  readonly column: Local;
  readonly rowLength: Local;
  readonly x: Local;
  readonly y: Local;
  /** Has bits set in the lanes where a guard has failed. */
  readonly failed: Local;
  /** Has bits set in the lanes where a mask has been given a 0. */
  readonly masked: Local;
  /** An instruction's own number: a constant, the stride of an input, or the length of a table. */
  numberOf(position: number): Code;
  /** The address of an instruction's own input or table. */
  arrayOf(position: number): Local;
}

/** Turns instructions into the statements of a loop over quads of pixels. */
export class SimdEmitter implements QuadLoop {
  readonly beforeLoop: Code[] = [];
  readonly eachRow: Code[] = [];
  readonly eachQuad: Code[] = [];
  readonly #hoisted = new Map<string, Code>();
  readonly #results: Quad[] = [];
  readonly #widened: Quad[] = [];

  constructor(
    private readonly frame: Frame,
    instructions: readonly Instruction[],
  ) {
    for (const [position, instruction] of instructions.entries()) {
      const quad = this.#emit(instruction, position);
      this.#results.push("value" in instruction.term ? quad : quad.map((vector) => this.keep(vector)));
    }
  }

  keep(vector: Code): Code {
    return this.#assign(this.eachQuad, "v128", vector);
  }

  hoist(name: string, vector: Code): Code {
    const hoisted = this.#hoisted.get(name) ?? this.#assign(this.beforeLoop, "v128", vector);
    this.#hoisted.set(name, hoisted);
    return hoisted;
  }

  /** Writes an instruction's result at a pixel of the target, and for integers its validity too. */
  store(position: number, type: DataType, pixel: Code, samples: Local, mask: Local): void {
    const quad = this.#quad(position, isNarrow(type));
    const address = addressOf(samples, pixel, type);
    const gaps = quad.map((vector) => shapeOf(quad).ne(vector, vector));
    if (isFloat(type)) {
      // Processors differ in the bits of the NaN that they make.
      const nan = quads.splat(this, Number.NaN, isNarrow(type));
      this.eachQuad.push(...quad.map((vector, i) => v128.store(address, v128.bitselect(nan, vector, gaps[i]), 16 * i)));
      return;
    }
    const isGap = this.keep(quads.lowWords(gaps));
    const isValid = i32x4.add(isGap, this.hoist("ones", i32x4.splat(1)));
    this.eachQuad.push(
      quads.storeIntegers(this, type, address, quads.toLowBits(this, quad)),
      quads.storeIntegers(this, "uint8", i32.add(mask, pixel), isValid),
    );
    this.#raise(this.frame.masked, isGap);
  }

  #assign(statements: Code[], type: ValueType, value: Code): Local {
    const local = this.frame.local(type);
    statements.push(local.set(value));
    return local;
  }

  /** The last quad of a row may reach past its end, where lanes hold anything. */
  #raise(flag: Local, test: Code): void {
    const { column, rowLength } = this.frame;
    const lanes = this.hoist("lanes", v128.const(Int32Array.of(0, 1, 2, 3)));
    const isInRow = i32x4.lt_s(lanes, i32x4.splat(i32.sub(rowLength, column)));
    this.eachQuad.push(when(v128.any_true(test), [flag.set(v128.or(flag, v128.and(test, isInRow)))]));
  }

  #quad(position: number, narrow: boolean): Quad {
    const quad = this.#results[position];
    if (narrow === (quad.length === 1)) return quad;
    if (!narrow && this.#widened[position]) return this.#widened[position];
    const converted = (narrow ? quads.narrow(quad) : quads.widen(quad)).map((vector) => this.keep(vector));
    if (!narrow) this.#widened[position] = converted;
    return converted;
  }

  #emit({ term, operands }: Instruction, position: number): Quad {
    const { frame } = this;
    const [first, second] = operands.map((operand) => this.#results[operand]);
    const lanewise = (
      from: readonly number[],
      narrow: boolean,
      build: (vectors: Code[], half: number) => Code,
    ): Quad => {
      const all = from.map((operand) => this.#quad(operand, narrow));
      const halfOf = (half: number): Code[] => all.map((quad) => quad[half]);
      return all[0].map((_, half) => build(halfOf(half), half));
    };
    switch (term.op) {
      case "literal":
      case "constant": {
        const wide = this.hoist(`number ${position}`, f64x2.splat(frame.numberOf(position)));
        this.#widened[position] = [wide, wide];
        if (!term.narrow) return [wide, wide];
        return [this.hoist(`narrow ${position}`, f32x4.splat(f32.demote_f64(frame.numberOf(position))))];
      }
      case "load": {
        const rowStart = i32.mul(frame.row, i32.trunc_sat_f64_s(frame.numberOf(position)));
        const row = this.#assign(this.eachRow, "i32", addressOf(frame.arrayOf(position), rowStart, term.type));
        return quads.loadQuad(term.type, addressOf(row, frame.column, term.type));
      }
      case "x": {
        const left = this.keep(f64x2.splat(f64.add(frame.x, f64.convert_i32_s(frame.column))));
        return [0, 2].map((i) => f64x2.add(left, this.hoist(`columns ${i}`, v128.const(Float64Array.of(i, i + 1)))));
      }
      case "y": {
        const y = this.#assign(this.eachRow, "v128", f64x2.splat(f64.add(frame.y, f64.convert_i32_s(frame.row))));
        return [y, y];
      }
      case "toFloat32":
        return this.#quad(operands[0], true);
      case "eq":
      case "ne":
      case "lt":
      case "le":
      case "gt":
      case "ge": {
        const narrow = first.length === 1 && second.length === 1;
        const compare = (narrow ? f32x4 : f64x2)[term.op];
        return [quads.lowWords(lanewise(operands, narrow, (vectors) => compare(...vectors)))];
      }
      case "both":
        return [v128.and(first[0], second[0])];
      case "either":
        return [v128.or(first[0], second[0])];
      case "not":
        return [v128.not(first[0])];
      case "select": {
        const test = term.narrow ? first : quads.widenCondition(first[0]);
        return lanewise(operands.slice(1), term.narrow, ([a, b], half) => v128.bitselect(a, b, test[half]));
      }
      case "bitwise": {
        const [a, b] = operands.map((operand) => this.#integers(operand, term.narrow));
        return quads.fromIntegers(this.keep(v128[term.gate](a, b)), term.narrow, limitsOf(term.type)[0] === 0);
      }
      case "gather":
        return this.#gather(position, this.keep(this.#integers(operands[0], first.length === 1)), term.narrow);
      case "search":
        return quads.fromIntegers(this.#search(position, first), term.narrow);
      case "guard":
        this.#raise(frame.failed, second[0]);
        return first;
      case "call":
        return lanewise(operands, false, (vectors) => {
          const [low, high] = [0, 1].map((lane) =>
            frame.callOut(term.apply, ...vectors.map((vector) => f64x2.extract_lane(lane, vector))),
          );
          return f64x2.replace_lane(1, f64x2.splat(low), high);
        });
      default: {
        const instruction = (term.narrow ? f32x4 : f64x2)[term.op];
        return lanewise(operands, term.narrow, (vectors) => instruction(...vectors));
      }
    }
  }

  #integers(position: number, narrow: boolean): Code {
    const quad = this.#quad(position, narrow);
    return narrow ? i32x4.trunc_sat_f32x4_s(quad[0]) : quads.toLowBits(this, quad);
  }

  #entryAddress(position: number, index: Code, narrow: boolean): Code {
    return addressOf(this.frame.arrayOf(position), index, narrow ? "float32" : "float64");
  }

  #gather(position: number, indices: Code, narrow: boolean): Quad {
    return quads.gatherQuad((index) => this.#entryAddress(position, index, narrow), indices, narrow);
  }

  /** Counts the breaks at or below each value. */
  #search(position: number, values: Quad): Code {
    const { local, numberOf } = this.frame;
    const narrow = values.length === 1;
    const length = this.#assign(this.beforeLoop, "i32", i32.trunc_sat_f64_s(numberOf(position)));
    const [passed, probes, counter, half] = [local("v128"), local("v128"), local("i32"), local("i32")];
    const reaches = (breaks: Quad): Code => quads.lowWords(values.map((v, i) => shapeOf(values).le(breaks[i], v)));
    const next = (narrow ? v128.load32_splat : v128.load64_splat)(this.#entryAddress(position, counter, narrow));
    // A condition that holds is -1.
    const scan = [
      counter.set(0),
      repeatUpTo(counter, length, 1, [passed.set(i32x4.sub(passed, reaches([next, next])))]),
    ];
    const bisect = [
      counter.set(length),
      repeatWhile(counter, [
        half.set(i32.shr_u(i32.add(counter, 1), 1)),
        probes.set(i32x4.add(passed, i32x4.splat(i32.sub(half, 1)))),
        passed.set(i32x4.add(passed, v128.and(i32x4.splat(half), reaches(this.#gather(position, probes, narrow))))),
        counter.set(i32.shr_u(counter, 1)),
      ]),
    ];
    this.eachQuad.push(passed.set(i32x4.splat(0)), when(i32.le_s(length, MOST_BREAKS_SCANNED), scan, bisect));
    return passed;
  }
}

import { type DataType, isFloat, limitsOf } from "../data-type.js";
import { addressOf } from "../routines/lanes.js";
import {
  type CallOut,
  type Code,
  f32,
  f32x4,
  f64,
  f64x2,
  i8x16,
  i16x8,
  i32,
  i32x4,
  type Local,
  type ValueType,
  v128,
  when,
} from "../wasm/index.js";
import { type Binary, NO_DATA } from "./expression.js";
import { type Instruction, shortLengthOf } from "./program.js";
import * as quads from "./quads.js";
import { type Quad, shapeOf } from "./quads.js";
import { isNarrow, SAME_IN_FLOAT32 } from "./samples.js";
import { countBreaks, gatherEntries, indexLanes, pickSamples, type SimdTable, type TableLoop } from "./simd-tables.js";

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
export class SimdEmitter implements TableLoop {
  readonly beforeLoop: Code[] = [];
  readonly eachRow: Code[] = [];
  readonly eachQuad: Code[] = [];
  readonly #hoisted = new Map<string, Code>();
  readonly #results: Quad[] = [];
  readonly #widened: Quad[] = [];
  /** The results of searches as integer lanes, -1 for no-data, which index a table with no detour through floats. */
  readonly #counts: (Code | undefined)[] = [];

  constructor(
    private readonly frame: Frame,
    private readonly instructions: readonly Instruction[],
  ) {
    for (const [position, instruction] of instructions.entries()) {
      const quad = this.#emit(instruction, position);
      this.#results.push(
        "value" in instruction.term || instruction.term.op === "argument"
          ? quad
          : quad.map((vector) => this.keep(vector)),
      );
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

  before(type: ValueType, value: Code): Local {
    return this.#assign(this.beforeLoop, type, value);
  }

  local(type: ValueType): Local {
    return this.frame.local(type);
  }

  /** Writes an instruction's result at a pixel of the target, and for integers clears its gaps in a mask of ones. */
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
    this.eachQuad.push(quads.storeIntegers(this, type, address, quads.toLowBits(this, quad)));
    this.#raise(this.frame.masked, isGap, (gapsInRow) => {
      const shorts = i16x8.narrow_i32x4_s(gapsInRow, gapsInRow);
      // A gap is -1, so each of these bytes is 0 or 1.
      const isValid = i8x16.add(i8x16.narrow_i16x8_s(shorts, shorts), this.hoist("ones", i8x16.splat(1)));
      return [v128.store32_lane(0, i32.add(mask, pixel), isValid)];
    });
  }

  #assign(statements: Code[], type: ValueType, value: Code): Local {
    const local = this.frame.local(type);
    statements.push(local.set(value));
    return local;
  }

  /** The last quad of a row may reach past its end, where lanes hold anything. */
  #raise(flag: Local, test: Code, record: (testInRow: Code) => Code[] = () => []): void {
    const { column, rowLength } = this.frame;
    const lanes = this.hoist("lanes", v128.const(Int32Array.of(0, 1, 2, 3)));
    const isInRow = i32x4.lt_s(lanes, i32x4.splat(i32.sub(rowLength, column)));
    const inRow = this.frame.local("v128");
    const statements = [inRow.set(v128.and(test, isInRow)), flag.set(v128.or(flag, inRow)), ...record(inRow)];
    this.eachQuad.push(when(v128.any_true(test), statements));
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
      case "argument":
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
        return this.#roundedOnce(this.instructions[operands[0]], first) ?? this.#quad(operands[0], true);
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
        // All bits set is a NaN.
        if (this.instructions[operands[1]].term === NO_DATA) {
          const count = this.#counts[operands[2]];
          this.#counts[position] = count && v128.or(count, first[0]);
          return lanewise([operands[2]], term.narrow, ([value], half) => v128.or(value, test[half]));
        }
        return lanewise(operands.slice(1), term.narrow, ([a, b], half) => v128.bitselect(a, b, test[half]));
      }
      case "bitwise": {
        const [a, b] = operands.map((operand) => this.#integers(operand, term.narrow));
        return quads.fromIntegers(this.keep(v128[term.gate](a, b)), term.narrow, limitsOf(term.type)[0] === 0);
      }
      case "gather": {
        const indices = this.#counts[operands[0]] ?? indexLanes(this, first);
        return gatherEntries(this, this.#table(position), indices, term.type);
      }
      case "pick":
        return pickSamples(this, this.#table(position), this.#quad(operands[0], false), term.type);
      case "search": {
        const count = countBreaks(this, this.#table(position), first);
        this.#counts[position] = count;
        return quads.fromIntegers(count, term.narrow);
      }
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

  /**
   * Arithmetic on a float32 and a constant, rounded to float32. Most constants are float32 values too, and then it can
   * be done in float32. The kernel decides as it runs, so that it is the same for every constant.
   */
  #roundedOnce({ term, operands }: Instruction, wide: Quad): Quad | undefined {
    const [constant, ...others] = operands.filter((operand) => !this.instructions[operand].term.narrow);
    const isEligible = SAME_IN_FLOAT32.has(term.op) && this.instructions[constant]?.term.op === "constant";
    if (!isEligible || others.length > 0) return undefined;
    const number = this.frame.numberOf(constant);
    const isFloat32 = this.before("i32", f64.eq(number, f64.promote_f32(f32.demote_f64(number))));
    const rounded = this.hoist(`narrow ${constant}`, f32x4.splat(f32.demote_f64(number)));
    const vectors = operands.map((operand) => (operand === constant ? rounded : this.#results[operand][0]));
    const result = this.frame.local("v128");
    const inFloat32 = f32x4[term.op as Binary](...vectors);
    this.eachQuad.push(when(isFloat32, [result.set(inFloat32)], [result.set(quads.narrow(wide)[0])]));
    return [result];
  }

  #integers(position: number, narrow: boolean): Code {
    const quad = this.#quad(position, narrow);
    return narrow ? i32x4.trunc_sat_f32x4_s(quad[0]) : quads.toLowBits(this, quad);
  }

  #table(position: number): SimdTable {
    const length = this.before("i32", i32.trunc_sat_f64_s(this.frame.numberOf(position)));
    return {
      address: this.frame.arrayOf(position),
      length,
      shortLength: shortLengthOf(this.instructions[position].term),
    };
  }
}

import {
  block,
  branchIf,
  type Code,
  f64,
  i32,
  i64,
  type Local,
  sequence,
  type ValueType,
  when,
} from "@rastergraph/kernel";
import type { Window } from "../window.js";
import type { Temporaries } from "./arithmetic.js";

/** A window is described by six integers, and then by the six doubles of its transform. */
const [SHAPE_BYTES, BYTES] = [24, 72];

/** What changes from tile to tile is data, so that one routine serves them all. */
export function geometryOf(windows: readonly Window[]): Float64Array {
  const geometry = new Float64Array((windows.length * BYTES) / 8);
  windows.forEach(({ rect: { x, y, width, height }, firstBand, bandCount, affine = [] }, index) => {
    new Int32Array(geometry.buffer, index * BYTES).set([x, y, width, height, firstBand, bandCount]);
    geometry.set(affine, (index * BYTES + SHAPE_BYTES) / 8);
  });
  return geometry;
}

/** Added to a whole number below 2³¹, it leaves that number in the low word. */
const INTEGER_BIAS = 1.5 * 2 ** 52;
const FARTHEST = 2 ** 31 - 1;

/** `i32.trunc_sat_f64_s`, which is slow in V8, with a short cut for the whole numbers that most positions are. */
function toInteger(given: Code, { doubles: [value, biased], integers }: Temporaries): Code {
  const result = integers[integers.length - 1];
  const isWhole = f64.eq(f64.sub(biased, f64.const(INTEGER_BIAS)), value);
  const isInRange = f64.le(f64.abs(value), f64.const(FARTHEST));
  return sequence([
    value.set(given),
    biased.set(f64.add(value, f64.const(INTEGER_BIAS))),
    block((done) => [
      result.set(i32.wrap_i64(i64.reinterpret_f64(biased))),
      when(isWhole, [branchIf(done, isInRange)]),
      result.set(i32.trunc_sat_f64_s(value)),
    ]),
    result,
  ]);
}

/** Finds the samples of one window. */
export class WindowCode {
  /** Runs once, before the first position. */
  readonly load: Code;
  readonly #shape: Local[];
  readonly #affine: Code[] | undefined;

  constructor(
    private readonly samples: Local,
    geometry: Local,
    index: number,
    hasAffine: boolean,
    local: (type: ValueType) => Local,
  ) {
    const start = index * BYTES;
    this.#shape = Array.from({ length: 6 }, () => local("i32"));
    this.#affine = hasAffine ? this.#shape.map((_, i) => f64.load(geometry, start + SHAPE_BYTES + 8 * i)) : undefined;
    // A conversion here would be moved into the loop by V8, which moves no load.
    this.load = sequence(this.#shape.map((each, i) => each.set(i32.load(geometry, start + 4 * i))));
  }

  /** The window holds all of the image that can be reached, so a pixel off the window is off the image. */
  locate(
    [x, y, band]: readonly Code[],
    temporaries: Temporaries,
    outcomes: { found: (address: Code) => Code; offImage: Code; noBand: Code },
  ): Code {
    const [left, top, width, height, firstBand, bandCount] = this.#shape;
    const [column, row, plane] = temporaries.integers;
    const m = this.#affine;
    const project = (perX: Code, perY: Code, offset: Code): Code =>
      f64.floor(f64.add(f64.add(f64.add(f64.mul(perX, x), f64.mul(perY, y)), offset), f64.const(0.5)));
    const index = i32.add(i32.mul(i32.add(i32.mul(plane, height), row), width), column);
    return sequence([
      column.set(i32.sub(toInteger(m ? project(m[0], m[2], m[4]) : x, temporaries), left)),
      row.set(i32.sub(toInteger(m ? project(m[1], m[3], m[5]) : y, temporaries), top)),
      when(
        i32.and(i32.lt_u(column, width), i32.lt_u(row, height)),
        [
          plane.set(i32.sub(band, firstBand)),
          when(i32.ge_u(plane, bandCount), [outcomes.noBand]),
          outcomes.found(i32.add(this.samples, i32.shl(index, 3))),
        ],
        [outcomes.offImage],
      ),
    ]);
  }
}

import { type Code, f64, i32, type Local, sequence, type ValueType, when } from "@rastergraph/kernel";
import type { Window } from "../window.js";
import type { Temporaries } from "./arithmetic.js";

const SHAPE_FIELDS = 6;
const FIELDS = SHAPE_FIELDS + 6;

/** What changes from tile to tile is data, so that one routine serves them all. */
export function geometryOf(windows: readonly Window[]): Float64Array {
  const geometry = new Float64Array(windows.length * FIELDS);
  windows.forEach(({ rect: { x, y, width, height }, firstBand, bandCount, affine = [] }, index) => {
    geometry.set([x, y, width, height, firstBand, bandCount, ...affine], index * FIELDS);
  });
  return geometry;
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
    const field = (position: number): Code => f64.load(geometry, 8 * (index * FIELDS + position));
    this.#shape = Array.from({ length: SHAPE_FIELDS }, () => local("i32"));
    this.#affine = hasAffine ? Array.from({ length: 6 }, (_, i) => field(SHAPE_FIELDS + i)) : undefined;
    this.load = sequence(this.#shape.map((each, position) => each.set(i32.trunc_sat_f64_s(field(position)))));
  }

  /** The window holds all of the image that can be reached, so a pixel off the window is off the image. */
  locate(
    [x, y, band]: readonly Code[],
    { integers: [column, row, plane] }: Temporaries,
    outcomes: { found: (address: Code) => Code; offImage: Code; noBand: Code },
  ): Code {
    const [left, top, width, height, firstBand, bandCount] = this.#shape;
    const m = this.#affine;
    const project = (perX: Code, perY: Code, offset: Code): Code =>
      f64.floor(f64.add(f64.add(f64.add(f64.mul(perX, x), f64.mul(perY, y)), offset), f64.const(0.5)));
    const index = i32.add(i32.mul(i32.add(i32.mul(plane, height), row), width), column);
    return sequence([
      column.set(i32.sub(i32.trunc_sat_f64_s(m ? project(m[0], m[2], m[4]) : x), left)),
      row.set(i32.sub(i32.trunc_sat_f64_s(m ? project(m[1], m[3], m[5]) : y), top)),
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

// JAITools' rules for which cells of a neighbourhood count, and which pixels get the nil value in place of a result.

import {
  allocatePlane,
  type BandValues,
  bandOfTile,
  commonType,
  declaresNoData,
  Formula,
  type Layout,
  noDataFor,
  param,
  type Rectangle,
  type SamplePlane,
  type Tap,
  type Tile,
  withWeight,
} from "@rastergraph/core";
import { type Condition, type DataType, type Expression, px, type Scratch } from "@rastergraph/kernel";
import type { Intervals } from "../intervals.js";
import { SumFilter } from "./filters/sums.js";

export const nilValueParameter = param
  .number(
    "For pixels without a result. NaN makes them no-data. By default no-data if the source declares any, otherwise 0",
  )
  .optional();

/** NaN stands for no-data, and so does the value that the source has for it. */
export function nilValueFor(source: Layout, given: number | undefined): number {
  if (given === undefined) return declaresNoData(source) ? Number.NaN : 0;
  return source.noData !== undefined && noDataFor(source.dataType, given) === source.noData ? Number.NaN : given;
}

export function layoutForNil(source: Layout, nilValue: number | undefined): Partial<Layout> {
  return Number.isNaN(nilValue) && source.noData === undefined ? { hasMask: true } : {};
}

export interface MaskingRules {
  /** Only cells inside the ROI count. */
  readonly maskSource: boolean;
  /** Only pixels inside the ROI get a result. */
  readonly maskDest: boolean;
  /** Values that are no-data, beside the image's own. */
  readonly noData: Intervals;
  /** No-data in a cell that counts leaves the pixel without a result. */
  readonly isStrict: boolean;
  readonly minCells: number;
  readonly nilValue: number;
}

/** The neighbourhoods of the pixels of one rectangle, in one band. */
export interface Neighbourhoods {
  readonly rect: Rectangle;
  /** NaN in the cells that do not count. */
  readonly values: BandValues;
  /** For each pixel, the cells that count. */
  readonly counts: SamplePlane<"float64">;
  /** The result where the rules allow one, and the nil value elsewhere. */
  orNil(result: SamplePlane, type: DataType): SamplePlane;
}

const NAN_AS_ZERO = new Formula((value) => px.select(px.isNoData(value), 0, value));

/** The weighted sum of the cells that count. */
export function sumOfCells(
  scratch: Scratch,
  sums: SumFilter,
  { values, rect }: Neighbourhoods,
): SamplePlane<"float64"> {
  return sums.apply(scratch, values.hasNaN ? NAN_AS_ZERO.apply(scratch, values.rect, "float64", values) : values, rect);
}

export class Masking {
  readonly #counter: SumFilter;
  readonly #countedValues: Formula;
  readonly #tallies: Formula;
  readonly #orNil: Formula;

  constructor(
    private readonly taps: readonly Tap[],
    private readonly rules: MaskingRules,
  ) {
    const { maskSource, maskDest, noData, isStrict, minCells, nilValue } = rules;
    const isOutside = (applies: boolean, roi?: Expression): Condition => applies && roi !== undefined && px.eq(roi, 0);
    const isNoData = (value: Expression): Condition => {
      let found = px.isNoData(value);
      for (let i = 0; i < noData.length; i += 2) {
        found = px.or(found, px.and(px.ge(value, noData[i]), px.le(value, noData[i + 1])));
      }
      return found;
    };
    this.#counter = SumFilter.of(withWeight(taps, 1));
    this.#countedValues = new Formula((value, roi) =>
      px.select(px.or(isOutside(maskSource, roi), isNoData(value)), px.NO_DATA, value),
    );
    // One NaN makes a count NaN, which is never enough.
    this.#tallies = new Formula((value, roi) =>
      px.select(isOutside(maskSource, roi), 0, px.select(isNoData(value), isStrict ? px.NO_DATA : 0, 1)),
    );
    this.#orNil = new Formula((result, count, roi) => {
      const hasResult = px.and(px.ge(count, minCells), px.not(isOutside(maskDest, roi)));
      return px.select(hasResult, result, px.constant(nilValue));
    });
  }

  /** The inputs are the source and then the ROI, outside which no pixel may get a result. */
  gatesOf(input: number): readonly number[] {
    return input === 0 && this.rules.maskDest ? [1] : [];
  }

  /** The band, and the mask of the ROI if there is one, cover all that the taps reach from `rect`. */
  open(scratch: Scratch, band: BandValues, roiMask: Tile | undefined, rect: Rectangle): Neighbourhoods {
    const roi = roiMask ? [bandOfTile(roiMask, 0)] : [];
    const { maskSource, noData } = this.rules;
    const allCount = !band.hasNaN && noData.length === 0 && !(maskSource && roi[0].samples.includes(0));
    let values = band;
    let counts: SamplePlane<"float64">;
    if (allCount) {
      counts = allocatePlane(scratch, rect, "float64");
      counts.samples.fill(this.taps.length);
    } else {
      const type = commonType([band.dataType, "float32"]);
      values = { ...this.#countedValues.apply(scratch, band.rect, type, band, ...roi), hasNaN: true };
      counts = this.#counter.apply(scratch, this.#tallies.apply(scratch, band.rect, "float64", band, ...roi), rect);
    }
    return {
      rect,
      values,
      counts,
      orNil: (result, type) => this.#orNil.apply(scratch, rect, type, result, counts, ...roi),
    };
  }
}

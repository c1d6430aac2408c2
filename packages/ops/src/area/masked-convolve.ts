import {
  COMPUTE_AREA,
  defineOperator,
  findName,
  GATES,
  kernelParameter,
  NeighbourhoodImage,
  nonZeroTapsOf,
  type OpImageSetup,
  param,
  type Rectangle,
  rotateKernel,
  type Tile,
} from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import type { Scratch } from "@rastergraph/kernel";
import { toIntervals } from "../intervals.js";
import { SumFilter } from "./filters/sums.js";
import { layoutForNil, Masking, nilValueFor, nilValueParameter, sumOfCells } from "./masking.js";
import {
  checkAnyPixelFits,
  eachBand,
  FILTERED_SOURCE,
  filteredLayout,
  readsAround,
  turnedPadding,
} from "./neighbourhood.js";

const CONSTANTS = { MIN_CELLS_ANY: "ANY", MIN_CELLS_ALL: "ALL" } as const;

const minCellsParameter = param.custom<"ANY" | "ALL" | number>({
  help: "How many of the kernel's non-zero cells must lie over usable pixels",
  kind: "minCells",
  expects: "ANY, ALL or a whole number of at least 1",
  capture: (input) => {
    const word = typeof input === "string" ? findName(input.trim(), Object.values(CONSTANTS)) : undefined;
    const count = typeof input === "string" || typeof input === "number" ? Number(input) : Number.NaN;
    return word ?? (Number.isInteger(count) && count >= 1 ? count : undefined);
  },
});

const PARAMETERS = {
  kernel: kernelParameter("The weights. Cells that are 0 are not read"),
  roi: roiParameter("The mask"),
  maskSource: param.boolean("Only pixels inside the ROI are usable").default(true),
  maskDest: param.boolean("Only pixels inside the ROI get a result").default(true),
  nilValue: nilValueParameter,
  minCells: minCellsParameter.default("ANY"),
  nodata: param.list(param.range("Values that are no-data, beside the image's own"), { minLength: 0 }).default([]),
  strictNodata: param.boolean("A pixel with no-data under the kernel gets the nil value").default(false),
};

class MaskedConvolveImage extends NeighbourhoodImage {
  readonly #masking: Masking;
  readonly #sums: SumFilter;

  constructor(setup: OpImageSetup<typeof PARAMETERS>) {
    super(setup, turnedPadding(setup.parameters));
    const { kernel, maskSource, maskDest, nilValue, minCells, nodata, strictNodata } = setup.parameters;
    const source = setup.inputs[0].layout;
    const taps = nonZeroTapsOf(rotateKernel(kernel));
    this.#sums = SumFilter.of(taps);
    this.#masking = new Masking(taps, {
      maskSource,
      maskDest,
      noData: toIntervals(nodata, source),
      isStrict: strictNodata,
      minCells: minCells === "ANY" ? 1 : minCells === "ALL" ? taps.length : minCells,
      nilValue: nilValueFor(source, nilValue),
    });
  }

  override [GATES](input: number): readonly number[] {
    return this.#masking.gatesOf(input);
  }

  override [COMPUTE_AREA]([source, roi]: readonly Tile[], rect: Rectangle, scratch: Scratch): Tile {
    return eachBand(scratch, source, (band) => {
      const cells = this.#masking.open(scratch, band, roi, rect);
      return cells.orNil(sumOfCells(scratch, this.#sums, cells), this.layout.dataType);
    });
  }
}

export const MaskedConvolveDescriptor = Object.assign(
  defineOperator({
    name: "MaskedConvolve",
    description: "Convolve, where an ROI limits the pixels that are read, those that get a result, or both.",
    cost: 24,
    sources: FILTERED_SOURCE,
    parameters: PARAMETERS,
    validate: (context) => {
      const { kernel, minCells } = context.parameters;
      const [cells, needed] = [nonZeroTapsOf(kernel).length, typeof minCells === "number" ? minCells : 1];
      if (cells < needed) return `a result needs ${needed} cell(s), but the kernel has ${cells} that are not 0`;
      return checkAnyPixelFits(turnedPadding(context.parameters), context);
    },
    layout: (context) => ({
      ...filteredLayout(context),
      ...layoutForNil(context.sources.source0.layout, context.parameters.nilValue),
    }),
    image: (setup) => new MaskedConvolveImage(setup),
    ...readsAround(turnedPadding),
  }),
  CONSTANTS,
);

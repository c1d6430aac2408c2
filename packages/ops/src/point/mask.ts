import {
  defineOperator,
  ExpressionOpImage,
  GATES,
  noDataFor,
  type OpImageSetup,
  type PixelSource,
  param,
  sampleBoundsOf,
} from "@rastergraph/core";
import { roiParameter } from "@rastergraph/geometry";
import { type Condition, px, type Value } from "@rastergraph/kernel";
import { layoutWithGaps, ONE_SOURCE } from "./common.js";

const PARAMETERS = {
  roi: roiParameter("The pixels to keep").optional(),
  invert: param.boolean("Keep what lies outside the ROI instead").default(false),
  noData: param.list(param.range("Samples that become no-data too, band by band")).optional(),
  destinationNoData: param.number("The result's no-data value. By default the source's, NaN, or a mask").optional(),
};

const ROI_INPUT = 1;

class MaskImage extends ExpressionOpImage {
  readonly #parameters: OpImageSetup<typeof PARAMETERS>["parameters"];

  constructor(setup: OpImageSetup<typeof PARAMETERS>) {
    super(setup);
    this.#parameters = setup.parameters;
  }

  override [GATES](input: number): readonly number[] {
    return input !== ROI_INPUT && this.inputs[ROI_INPUT] && !this.#parameters.invert ? [ROI_INPUT] : [];
  }

  override express([source, roi]: readonly PixelSource[]): Value[] {
    const { invert, noData = [] } = this.#parameters;
    const isInside = roi && px.eq(roi.band(0), 1);
    const isDropped: Condition = roi ? (invert ? isInside : px.not(isInside)) : false;
    const ranges = noData.map((range) => sampleBoundsOf(range, source.layout.dataType));
    return Array.from({ length: this.layout.numBands }, (_, band) => {
      const value = source.band(band);
      const matches = ranges.map(({ low, high }) => px.within(value, low, high));
      return px.select(matches.reduce(px.or, isDropped), px.NO_DATA, value);
    });
  }
}

export const MaskDescriptor = defineOperator({
  name: "Mask",
  description: "Turns the pixels outside an ROI, or samples within ranges, into no-data.",
  sources: ONE_SOURCE,
  parameters: PARAMETERS,
  validate: ({ sources, parameters: { roi, noData, invert, destinationNoData }, hints }) => {
    if (!roi && !noData) return 'it needs "roi", "noData" or both';
    if (!roi && invert) return '"invert" turns an ROI inside out, and there is no "roi"';
    const type = hints.dataType ?? sources.source0.layout.dataType;
    const fits = destinationNoData === undefined || noDataFor(type, destinationNoData) !== undefined;
    return fits ? undefined : `"destinationNoData" must be a ${type} sample; found ${destinationNoData}`;
  },
  layout: ({ sources: { source0 }, parameters: { destinationNoData }, hints }) => ({
    palette: hints.dataType ? undefined : source0.layout.palette,
    ...(destinationNoData === undefined
      ? layoutWithGaps({ layouts: [source0.layout], hints })
      : { noData: destinationNoData }),
  }),
  image: (setup) => new MaskImage(setup),
});

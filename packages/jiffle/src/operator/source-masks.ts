// A script reads null outside a source's ROI property, and where a sample lies in one of its no-data ranges.
import {
  closedBoundsOf,
  create,
  defineOperator,
  ExpressionOpImage,
  findName,
  type OpImageSetup,
  type PixelSource,
  type RangeLike,
  type RenderedOp,
  trusted,
} from "@rastergraph/core";
import { type Condition, type Expression, isFloat, px, type Value } from "@rastergraph/kernel";
import { RoiOfImage } from "./roi-of-image.js";

class MaskedImage extends ExpressionOpImage {
  constructor(
    setup: OpImageSetup,
    private readonly ranges: readonly RangeLike[],
  ) {
    super(setup);
  }

  override express([image, roi]: readonly PixelSource[]): Value[] {
    const isOutside = roi ? px.eq(roi.band(0), 0) : false;
    return Array.from({ length: this.layout.numBands }, (_, band) => {
      const value = image.band(band);
      const isMissing = this.ranges.map((range) => this.#holds(range, value)).reduce(px.or, isOutside);
      return px.select(isMissing, px.NO_DATA, value);
    });
  }

  #holds(range: RangeLike, value: Expression): Condition {
    const { low, high } = closedBoundsOf(range);
    // A single value such as -9999.9 means the float32 that it is stored as.
    if (low === high && this.layout.dataType === "float32") return px.eq(value, px.sample(low, "float32"));
    return px.and(px.ge(value, px.constant(low)), px.le(value, px.constant(high)));
  }
}

export const JiffleSource = defineOperator({
  name: "JiffleSource",
  description: "An image with no-data outside a mask and within some ranges.",
  hidden: true,
  sources: { image: { help: "The samples" }, roi: { help: "1 inside", optional: true } },
  parameters: { ranges: trusted<readonly RangeLike[]>() },
  layout: ({ sources }) => ({ hasMask: !isFloat(sources.image.dataType) }),
  image: (setup) => new MaskedImage(setup, setup.parameters.ranges),
});

export function asScriptSeesIt(image: RenderedOp, ranges: readonly RangeLike[] = []): RenderedOp {
  const roi = findName("ROI", image.getPropertyNames()) ? create(RoiOfImage, { image }) : undefined;
  return roi || ranges.length > 0 ? create(JiffleSource, { image, roi, ranges }) : image;
}

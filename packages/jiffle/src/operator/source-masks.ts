import { findName, type RangeLike, type RenderedOp } from "@rastergraph/core";

/** A script reads null outside a source's ROI property, and where a sample lies in one of its no-data ranges. */
export function asScriptSeesIt(image: RenderedOp, noData?: readonly RangeLike[] | null): RenderedOp {
  const roi = findName("ROI", image.getPropertyNames()) ? image.property("ROI") : undefined;
  // By name, since this package lies beside the operators and cannot import them.
  return roi || noData ? image.apply<string>("Mask", { roi, noData }) : image;
}

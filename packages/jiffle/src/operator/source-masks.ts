import { closedBoundsOf, findName, type RangeLike, type RenderedOp } from "@rastergraph/core";
import type { DataType } from "@rastergraph/kernel";

/** A single value such as -9999.9 means the float32 that it is stored as. */
function asStored(range: RangeLike, type: DataType): RangeLike | number {
  const { low, high } = closedBoundsOf(range);
  return low === high && type === "float32" ? Math.fround(low) : range;
}

/** A script reads null outside a source's ROI property, and where a sample lies in one of its no-data ranges. */
export function asScriptSeesIt(image: RenderedOp, ranges?: readonly RangeLike[] | null): RenderedOp {
  const roi = findName("ROI", image.getPropertyNames()) ? image.property("ROI") : undefined;
  const noData = ranges?.map((range) => asStored(range, image.dataType));
  // By name, since this package lies beside the operators and cannot import them.
  return roi || noData ? image.apply<string>("Mask", { roi, noData }) : image;
}

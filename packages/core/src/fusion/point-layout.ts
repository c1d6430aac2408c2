import { type DataType, isFloat, widerType } from "@rastergraph/kernel";
import { expandedLayout } from "../access/palette.js";
import type { RenderingHints } from "../descriptor/hints.js";
import { RasterGraphError } from "../errors.js";
import { boundsOf, type Layout, mayHaveMask, noDataFor, toBounds } from "../image/layout.js";
import { describeRectangle, intersect, type Rectangle } from "../image/rectangle.js";

/** Point operators work on the indices of a palette, which are classes, unless the hint asks for its colours. */
export function layoutAsRead(source: Layout, hints: RenderingHints): Layout {
  return hints.replaceIndexColorModel ? { ...source, ...expandedLayout(source, hints) } : source;
}

function commonBounds(owner: string, sources: readonly Layout[]): Rectangle {
  const all = sources.map(boundsOf);
  const common = all.reduce<Rectangle | undefined>((shared, bounds) => shared && intersect(shared, bounds), all[0]);
  if (common) return common;
  const problem = `the sources share no pixel: they cover ${all.map(describeRectangle).join(" and ")}`;
  throw new RasterGraphError("NO_OVERLAP", `${owner}: ${problem}`);
}

/** JAI's rule: the pixels and bands that all sources have, in the widest of their types. */
export function commonLayout(owner: string, sources: readonly Layout[], own: Partial<Layout>): Partial<Layout> {
  return {
    ...(own.width === undefined && toBounds(commonBounds(owner, sources))),
    numBands: sources.reduce((fewest, { numBands }) => Math.min(fewest, numBands), Number.POSITIVE_INFINITY),
    dataType: sources.map(({ dataType }) => dataType).reduce(widerType),
  };
}

/** How a result of a type marks the pixels that its sources declare to be missing. */
export function inheritedNoData(sources: readonly Layout[], type: DataType): Partial<Layout> {
  const declared = sources.find(({ noData }) => noData !== undefined)?.noData;
  // Both values of a bit are needed.
  const noData = type === "bit" ? undefined : noDataFor(type, declared);
  if (noData !== undefined || (declared === undefined && !sources.some(mayHaveMask))) return { noData };
  return isFloat(type) ? { noData: Number.NaN } : { noData: undefined, hasMask: true };
}

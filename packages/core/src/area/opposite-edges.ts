// Under WRAP a corner tile reads all four corners of its source, and the one rectangle that holds them is the whole
// image. So the edges of a large source are read once, before any tile, and memory follows the perimeter.
import type { Request } from "../descriptor/descriptor.js";
import type { BorderExtender } from "../descriptor/hints.js";
import type { RenderedOp } from "../graph/rendered-op.js";
import { boundsOf } from "../image/layout.js";
import { tileOf } from "../image/raster.js";
import { areaOf, contains, intersect, type Rectangle } from "../image/rectangle.js";
import { type Allocator, allocateTile, formatOf, pasteTile, type Tile } from "../image/tile.js";
import type { Padding } from "./taps.js";

/** What a descriptor prepares for an image that extends its first source. */
export interface OppositeEdges {
  readonly edges?: readonly Tile[];
}

/** Up to this many pixels, a tile may as well ask for the whole source. */
const LARGEST_READ_WHOLE = 2 ** 20;

/** The strips of a source that a padding wraps round to. */
export async function readOppositeEdges(
  source: RenderedOp,
  extender: BorderExtender | undefined,
  { left, right, top, bottom }: Padding,
  { signal }: Request,
): Promise<OppositeEdges> {
  const bounds = boundsOf(source.layout);
  if (extender !== "WRAP" || areaOf(bounds) <= LARGEST_READ_WHOLE) return {};
  const { x, y, width, height } = bounds;
  const strips = [
    { x: x + width - left, y, width: left, height },
    { x, y, width: right, height },
    { x, y: y + height - top, width, height: top },
    { x, y, width, height: bottom },
  ].flatMap((strip) => intersect(strip, bounds) ?? []);
  const edges: Tile[] = [];
  for (const strip of strips) edges.push(tileOf(await source.getData(strip, { signal })));
  return edges.length > 0 ? { edges } : {};
}

/** As `extendTile` under WRAP, where `tile` need cover only the part of `rect` that is within the bounds. */
export function wrapTile(
  allocator: Allocator,
  tile: Tile | undefined,
  edges: readonly Tile[],
  rect: Rectangle,
  bounds: Rectangle,
): Tile {
  if (tile && contains(tile, rect)) return tile;
  const wrapped = allocateTile(allocator, rect, formatOf(edges[0]));
  const shiftsAlong = (offset: number, length: number, period: number): number[] => {
    const first = Math.floor(offset / period);
    return Array.from({ length: Math.ceil((offset + length) / period) - first }, (_, copy) => (first + copy) * period);
  };
  for (const dy of shiftsAlong(rect.y - bounds.y, rect.height, bounds.height)) {
    for (const dx of shiftsAlong(rect.x - bounds.x, rect.width, bounds.width)) {
      const parts = dx === 0 && dy === 0 ? [tile as Tile] : edges;
      for (const part of parts) pasteTile(allocator, { ...part, x: part.x + dx, y: part.y + dy }, wrapped);
    }
  }
  return wrapped;
}

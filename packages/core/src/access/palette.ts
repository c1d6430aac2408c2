import { type Expression, px } from "@rastergraph/kernel";
import type { RenderingHints } from "../descriptor/hints.js";
import { type Layout, mayHaveMask } from "../image/layout.js";
import { type Allocator, allocateTile, type Tile, type TileFormat } from "../image/tile.js";

export type Palette = NonNullable<Layout["palette"]>;

/** Red, green and blue, and alpha too unless every colour is opaque. */
export function formatOfColours(palette: Palette): TileFormat {
  return { dataType: "uint8", numBands: palette.some(([, , , alpha]) => alpha !== 255) ? 4 : 3 };
}

/** The palette through which an operator on values reads a source, if any. One-bit images stay binary by default. */
export function paletteToExpand({ palette, dataType }: Layout, hints: RenderingHints): Palette | undefined {
  return (hints.replaceIndexColorModel ?? dataType !== "bit") ? palette : undefined;
}

/** Where the layout of a source differs once `paletteToExpand` is applied. For a descriptor's `layout`. */
export function expandedLayout(source: Layout, hints: RenderingHints): Partial<Layout> {
  const palette = paletteToExpand(source, hints);
  if (!palette) return {};
  return { ...formatOfColours(palette), palette: undefined, noData: undefined, hasMask: mayHaveMask(source) };
}

function channelOf(palette: Palette, band: number): number[] {
  return palette.map((colour) => colour[band]);
}

/** One band of `expandPalette`, for a kernel that is written as expressions. */
export function colourOf(index: Expression, palette: Palette, band: number): Expression {
  const colour = px.lookup(channelOf(palette, band), index, "uint8");
  return px.whereValid([index], px.select(px.isNoData(colour), 0, colour));
}

/** The colours of a tile of indices. An index that the palette lacks gives zeros. */
export function expandPalette(allocator: Allocator, tile: Tile, palette: Palette): Tile {
  const colours = allocateTile(allocator, tile, formatOfColours(palette));
  const [indices] = tile.bands;
  colours.bands.forEach((samples, band) => {
    const table = Uint8Array.from(channelOf(palette, band));
    for (let i = 0; i < samples.length; i++) samples[i] = table[indices[i]] ?? 0;
    colours.masks[band] = tile.masks[0];
  });
  return { ...colours, allNoData: tile.allNoData };
}

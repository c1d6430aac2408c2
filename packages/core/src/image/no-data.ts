// A no-data value is read once, at a source, and written once, at a sink. In between only masks and NaN count.
import { fillGaps, isFloat, maskSamples, type Scratch } from "@rastergraph/kernel";
import { samplesMeantBy } from "../range.js";
import type { Layout } from "./layout.js";
import { type Allocator, combineMasks, type Tile } from "./tile.js";

/** Masks the samples of a source that equal its no-data value, and leaves them as they are. */
export function readNoData(scratch: Scratch, tile: Tile, noData: number | undefined): Tile {
  if (noData === undefined || Number.isNaN(noData)) return { ...tile, asStored: true };
  const { low, high } = samplesMeantBy(noData, tile.dataType);
  const bands = scratch.simd ? tile.bands.map((samples) => scratch.resident(samples)) : tile.bands;
  let allNoData = true;
  const masks = bands.map((samples, band) => {
    const mask = scratch.allocate("uint8", samples.length);
    const masked = maskSamples(scratch, tile.dataType, samples, low, high, mask);
    allNoData &&= masked === samples.length;
    return combineMasks(scratch, tile.masks[band], masked > 0 ? mask : undefined);
  });
  return { ...tile, bands, masks, asStored: true, allNoData };
}

/** The tile as it leaves the graph: invalid samples hold the layout's no-data value, or else NaN or 0. */
export function writeNoData(allocator: Allocator, tile: Tile, layout: Layout): Tile {
  if (tile.asStored) return tile;
  const { dataType } = tile;
  const fill = layout.noData ?? (isFloat(dataType) ? Number.NaN : 0);
  const replacesNaN = isFloat(dataType) && !Number.isNaN(fill);
  if (!replacesNaN && tile.masks.every((mask) => !mask)) return tile;
  const filled = tile.bands.map((samples, band) => {
    const mask = tile.masks[band];
    return mask || replacesNaN ? fillGaps(allocator, dataType, { samples, mask }, fill) : { samples, mask };
  });
  return { ...tile, bands: filled.map(({ samples }) => samples), masks: filled.map(({ mask }) => mask) };
}

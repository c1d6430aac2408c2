import {
  boundsOf,
  copyWindow,
  describeValue,
  RasterGraphError,
  type SourceType,
  writtenTilesOf,
} from "@rastergraph/core";
import { ArraySource, type Band, type FromArrayOptions, fromArray, type StoredSamples } from "./from-array.js";
import { createWritableImage } from "./writable-image.js";

/** The samples are saved in the file, row by row, as they are after any writes. */
export const SAVED_ARRAY: SourceType = {
  name: "samples",
  descriptor: ArraySource,
  describe: () => undefined,
  save: (state) => {
    const { layout, definition } = state;
    const bounds = boundsOf(layout);
    const data = (definition.parameters.samples as StoredSamples).bands.map((stored, band) => {
      const rows = stored.slice();
      for (const tile of writtenTilesOf(state)) copyWindow(tile.bands[band], tile, rows, bounds, tile);
      return rows;
    });
    return { data, options: { ...layout, writable: state.isWritable || undefined } };
  },
  open: (samples, options) => {
    const { writable, signal: _, ...layout } = options as FromArrayOptions & { writable?: boolean; signal?: unknown };
    if (typeof samples === "object") return (writable ? createWritableImage : fromArray)(samples as Band, layout);
    throw new RasterGraphError("INVALID_ARGUMENT", `"samples" must be a list; found ${describeValue(samples)}`);
  },
};

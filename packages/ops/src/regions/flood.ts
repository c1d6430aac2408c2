import type { Raster } from "@rastergraph/core";
import { Growable, newSharedSamples } from "@rastergraph/kernel";

export interface Flooded {
  /** For each pixel its region, counted from 1, or 0 for no-data. */
  readonly ids: Int32Array;
  /** Of each region's first pixel. */
  readonly values: Float64Array;
  readonly areas: Float64Array;
}

/** Each pixel that is still free, in reading order, starts a region of the free pixels within the tolerance of it. */
export function flood(raster: Raster, band: number, tolerance: number, diagonal: boolean): Flooded {
  const { width, height } = raster;
  const [samples, mask] = [raster.bands[band], raster.masks[band]];
  const ids = newSharedSamples("int32", samples.length);
  const [values, areas, pending] = [new Growable("float64"), new Growable("float64"), new Growable("int32")];
  const isFree = (pixel: number): boolean => ids[pixel] === 0 && mask?.[pixel] !== 0 && !Number.isNaN(samples[pixel]);
  for (let seed = 0; seed < samples.length; seed++) {
    if (!isFree(seed)) continue;
    const value = samples[seed];
    const id = values.length + 1;
    let area = 0;
    ids[seed] = id;
    for (pending.push(seed); pending.length > 0; area++) {
      const pixel = pending.items[--pending.length];
      const x = pixel % width;
      const y = (pixel - x) / width;
      for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
        const reach = diagonal || row === y ? 1 : 0;
        for (let column = Math.max(0, x - reach); column <= Math.min(width - 1, x + reach); column++) {
          const next = row * width + column;
          // Equal infinities differ by NaN, which is not beyond the tolerance.
          if (!isFree(next) || Math.abs(samples[next] - value) > tolerance) continue;
          ids[next] = id;
          pending.push(next);
        }
      }
    }
    values.push(value);
    areas.push(area);
  }
  return { ids, values: values.toArray(), areas: areas.toArray() };
}

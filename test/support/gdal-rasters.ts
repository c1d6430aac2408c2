import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { fromBase64 } from "./gdal-report.js";
import { PYTHON, ROOT } from "./needs.js";

let count = 0;

/**
 * Has GDAL write a raster of made-up samples for each spec, and gives their paths. A spec may have `name`, `driver`,
 * `width`, `height`, `bands`, `type`, `bits`, `options` (creation options, with spaces between), `noise`, `noData`,
 * `hole` (the side of a corner without data), `mask` and `overviews` ("internal" or "external"), `palette`, `scale`
 * with `offset`, `geoTransform`, `crs` and `metadata`.
 */
export function gdalRasters(inFolder, specs) {
  const full = specs.map((spec) => ({ width: 83, height: 61, path: inFolder(spec.name ?? `${count++}.tif`), ...spec }));
  execFileSync(PYTHON, [join(ROOT, "test/support/gdal-rasters.py")], { input: JSON.stringify(full) });
  return full.map(({ path }) => path);
}

const ARRAYS = { Byte: Uint8Array, UInt64: BigUint64Array, Int64: BigInt64Array };

/** That a raster has the samples and the masks of some bands in GDAL's report, or of one of their overviews. */
export function expectPixelsOf(raster, bands, what, overview = 0) {
  expect(raster.numBands, what).toBe(bands.length);
  for (const [band, { type, overviews, ...full }] of bands.entries()) {
    const { samples, mask } = overview > 0 ? overviews[overview - 1] : full;
    const wanted = fromBase64(samples, ARRAYS[type] ?? globalThis[`${type.replace("UInt", "Uint")}Array`]);
    const got = raster.bands[band];
    expect(got.length, what).toBe(wanted.length);
    const wrong = got.findIndex((value, i) => value !== Number(wanted[i]) && !Object.is(value, wanted[i]));
    expect(wrong, `${what}: band ${band} has ${got[wrong]} for ${wanted[wrong]}`).toBe(-1);
    const isValid = (i) => raster.isValid(i % raster.width, Math.floor(i / raster.width), band);
    const unlike = fromBase64(mask).findIndex((value, i) => isValid(i) !== (value > 0 && !Number.isNaN(got[i])));
    expect(unlike, `${what}: the mask of band ${band}`).toBe(-1);
  }
}

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { PYTHON, ROOT } from "./needs.js";

/** What GDAL finds in each of some rasters. Samples and masks are in base 64. */
export function gdalReports(...paths) {
  const script = join(ROOT, "test/support/gdal-report.py");
  return JSON.parse(execFileSync(PYTHON, [script, ...paths], { encoding: "utf8", maxBuffer: 2 ** 30 }));
}

export const toBase64 = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64");

export const fromBase64 = (text, Samples = Uint8Array) =>
  new Samples(Uint8Array.from(Buffer.from(text, "base64")).buffer);

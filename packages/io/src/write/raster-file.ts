import { type RenderedOp, warnOn } from "@rastergraph/core";
import { type FillFile, outputHost, writeToPath } from "./output-host.js";

/** GDAL, and our own reader, prefer these to what the raster itself says. */
const OVERRIDING_SIDE_FILES = [".aux.xml", ".ovr", ".msk"];

/** Side files of an earlier raster would have the new one misread. They are the user's, so they are kept. */
export async function writeRasterFile(node: RenderedOp, path: string | URL, fill: FillFile): Promise<void> {
  await writeToPath(path, fill);
  for (const suffix of OVERRIDING_SIDE_FILES) {
    const kept = outputHost().setAside?.(path, suffix);
    if (kept) warnOn(node, `${path}${suffix} described an earlier file, so it is now ${kept}`);
  }
}

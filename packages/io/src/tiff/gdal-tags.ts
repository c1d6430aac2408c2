import { RasterGraphError } from "@rastergraph/core";
import type { Directory } from "./directory.js";
import type { Scaling } from "./geotiff-image.js";

/** Numbers as C libraries print them, with their many spellings of NaN and infinity. */
function parseNumber(name: string, what: string, text: string): number {
  if (/nan|#ind/i.test(text)) return Number.NaN;
  if (/inf/i.test(text)) return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  const value = Number(text.replace(",", "."));
  if (!Number.isNaN(value)) return value;
  throw new RasterGraphError("INVALID_FILE", `${name} is damaged: its ${what} is ${JSON.stringify(text.slice(0, 40))}`);
}

export function readNoDataTag(name: string, directory: Directory): number | undefined {
  const text = directory.text("GDAL_NODATA");
  return text ? parseNumber(name, "no-data value", text) : undefined;
}

/** Undefined when no band has a scale or an offset. */
export function readScalings(name: string, directory: Directory, numBands: number): Scaling[] | undefined {
  const scalings = Array.from({ length: numBands }, () => ({ scale: 1, offset: 0 }));
  for (const [, attributes, text] of (directory.text("GDAL_METADATA") ?? "").matchAll(/<Item\s([^<>]*)>([^<]*)</g)) {
    const role = /\brole=["'](scale|offset)["']/.exec(attributes)?.[1] as keyof Scaling | undefined;
    const scaling = scalings[Number(/\bsample=["'](\d+)["']/.exec(attributes)?.[1])];
    if (role && scaling) scaling[role] = parseNumber(name, role, text.trim());
  }
  return scalings.some(({ scale, offset }) => scale !== 1 || offset !== 0) ? scalings : undefined;
}

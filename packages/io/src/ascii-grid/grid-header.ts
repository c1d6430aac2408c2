import { describeValue, type GeoTransform } from "@rastergraph/core";
import { LONGEST_SIDE } from "../blocks/block-format.js";
import { isUsableTransform } from "../raster/numbers.js";
import { refuseDamage } from "../raster/refusals.js";
import { NumberScanner } from "./number-scanner.js";

const KEYWORDS = [
  "ncols",
  "nrows",
  "xllcorner",
  "xllcenter",
  "yllcorner",
  "yllcenter",
  "cellsize",
  "dx",
  "dy",
  "nodata_value",
] as const;
type Keyword = (typeof KEYWORDS)[number];

export interface GridHeader {
  readonly width: number;
  readonly height: number;
  readonly geoTransform: GeoTransform;
  readonly noData: number | undefined;
  /** Where the values start. */
  readonly end: number;
}

function readKeywords(name: string, bytes: Uint8Array): { values: Map<Keyword, number>; end: number } {
  const values = new Map<Keyword, number>();
  const scanner = new NumberScanner(bytes);
  while (scanner.next()) {
    const spelling = scanner.word
      .toLowerCase()
      .replace("centre", "center")
      .replace(/^nodata$/, "nodata_value");
    const keyword = KEYWORDS.find((each) => each === spelling);
    if (!keyword && /^[a-z]/.test(spelling) && scanner.value === undefined) {
      refuseDamage(name, `its header has ${describeValue(scanner.word)}, which is none of ${KEYWORDS.join(", ")}`);
    }
    if (!keyword) return { values, end: scanner.start };
    if (values.has(keyword)) refuseDamage(name, `its header has ${keyword} twice`);
    const value = scanner.next() ? scanner.value : undefined;
    values.set(
      keyword,
      value ?? refuseDamage(name, `its ${keyword} is ${describeValue(scanner.word)}, which is not a number`),
    );
  }
  return { values, end: bytes.length };
}

/** `bytes` is the start of the file, after any byte-order mark. */
export function readGridHeader(name: string, bytes: Uint8Array): GridHeader {
  const { values, end } = readKeywords(name, bytes);
  const need = (keyword: Keyword): number => values.get(keyword) ?? refuseDamage(name, `its header has no ${keyword}`);
  const [width, height] = (["ncols", "nrows"] as const).map((keyword) => {
    const side = need(keyword);
    return Number.isInteger(side) && side > 0 && side <= LONGEST_SIDE
      ? side
      : refuseDamage(name, `its ${keyword} is ${side}`);
  });
  const [dx, dy] = [values.get("dx") ?? need("cellsize"), values.get("dy") ?? need("cellsize")];
  const west = values.has("xllcenter") ? need("xllcenter") - dx / 2 : need("xllcorner");
  const south = values.has("yllcenter") ? need("yllcenter") - dy / 2 : need("yllcorner");
  const geoTransform = [west, dx, 0, south + height * dy, 0, -dy] as const;
  if (!isUsableTransform(geoTransform)) refuseDamage(name, "its header gives cells no size or no place");
  return { width, height, geoTransform, noData: values.get("nodata_value"), end };
}

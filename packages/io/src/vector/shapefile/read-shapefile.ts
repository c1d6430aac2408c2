import { describeValue, RasterGraphError } from "@rastergraph/core";
import type { Feature, FeatureCollection } from "@rastergraph/geometry";
import { decodeText } from "../../bytes/text.js";
import { identifyWkt } from "../prj/identify-wkt.js";
import { collectionOf, Damage, type VectorFile } from "../vector-file.js";
import { readAttributes } from "./attributes.js";
import { WESTERN } from "./code-pages.js";
import { readShapes } from "./shapes.js";

async function readPart(file: VectorFile, extension: string): Promise<Uint8Array | undefined> {
  const endingIn = (ending: string): Promise<Uint8Array | undefined> =>
    file.sibling((name) => `${name.replace(/\.[^./\\]*$/, "")}.${ending}`);
  return (await endingIn(extension)) ?? endingIn(extension.toUpperCase());
}

/** Only the names in it could be in a legacy code page, and they do not matter. */
function textOf(name: string, bytes: Uint8Array | undefined): string | undefined {
  if (!bytes) return undefined;
  try {
    return decodeText(name, bytes).trim();
  } catch {
    return WESTERN(bytes).trim();
  }
}

async function systemOf(name: string, prj: string | undefined): Promise<string | undefined> {
  if (!prj) return undefined;
  if (/^(\w+\s*\[|\+proj=|EPSG:\d+$)/i.test(prj)) return identifyWkt(prj);
  const problem = `The .prj of ${name} is not WKT: it starts with ${describeValue(prj)}`;
  throw new RasterGraphError("UNKNOWN_CRS", `${problem}. Write it again, with gdalsrsinfo -o wkt_esri`);
}

/** Only the .shp is needed. */
export async function readShapefile(file: VectorFile): Promise<FeatureCollection> {
  const { name, bytes } = file;
  const [shx, dbf, prj, cpg] = await Promise.all(["shx", "dbf", "prj", "cpg"].map((part) => readPart(file, part)));
  const shapes = readShapes(bytes, shx);
  const { rows, guessed } = dbf ? readAttributes(dbf, textOf(name, cpg)) : { rows: shapes.map(() => ({})) };
  if (rows.length !== shapes.length)
    throw new Damage(`it has ${shapes.length} shapes, but its .dbf has ${rows.length} rows`);
  if (guessed !== undefined) {
    const problem = `${name} names no known code page, so its text was read as Windows-1252, as in ${describeValue(guessed)}`;
    console.warn(
      `rastergraph: ${problem}. If that is wrong, put the right one, such as 1251, in a .cpg file beside it`,
    );
  }
  const features = shapes.flatMap((geometry, index): Feature[] =>
    rows[index] ? [{ type: "Feature", properties: rows[index], geometry }] : [],
  );
  return collectionOf(features, await systemOf(name, textOf(name, prj)));
}

import { describeValue, RasterGraphError } from "@rastergraph/core";
import { asFeatureCollection, crsOfCollection, type FeatureCollection, type PathStore } from "@rastergraph/geometry";
import { decodePieces, lineAt, type PiecewiseFile } from "../../bytes/text-pieces.js";
import { NeedsConversion } from "../vector-file.js";
import { TextProblem } from "./tokens.js";
import { type PlacedValue, ValueSequence } from "./value-sequence.js";

function collectionAt(start: number, item: unknown): FeatureCollection {
  const collection = asFeatureCollection(item);
  if (collection) return collection;
  const { type, features } = Object(item);
  if (type === "Topology") throw new NeedsConversion("is TopoJSON");
  if (Object(features?.[0]).attributes) throw new NeedsConversion("is Esri's JSON");
  if (type === "FeatureCollection") throw new TextProblem(start, 'the FeatureCollection has no list of "features"');
  const found = describeValue(type ?? item);
  throw new TextProblem(start, `expected a FeatureCollection, a Feature or a geometry; found ${found}`);
}

function joinValues(name: string, values: readonly PlacedValue[]): FeatureCollection {
  if (values.length === 0) throw new RasterGraphError("INVALID_FILE", `${name} is empty`);
  const collections = values.flatMap(({ value, start }) =>
    (Array.isArray(value) ? value : [value]).map((item) => collectionAt(start, item)),
  );
  if (collections.length === 1) return collections[0];
  const systems = [...new Set(collections.map(crsOfCollection))].filter((crs) => crs !== undefined);
  if (systems.length > 1) {
    throw new RasterGraphError("INVALID_FILE", `${name} mixes coordinate systems: ${systems[0]} and ${systems[1]}`);
  }
  const crs = collections.find((each) => each.crs)?.crs;
  return { type: "FeatureCollection", ...(crs && { crs }), features: collections.flatMap((each) => each.features) };
}

/**
 * Takes a collection, a feature or a geometry, or any number of them in a list or one after another. With a store,
 * lists of positions are packed into it.
 */
export async function readGeoJson(file: PiecewiseFile, store?: PathStore): Promise<FeatureCollection> {
  const sequence = new ValueSequence(store);
  try {
    for await (const text of decodePieces(file)) sequence.add(text);
    return joinValues(file.name, sequence.finish());
  } catch (cause) {
    if (!(cause instanceof TextProblem)) throw cause;
    const line = await lineAt(file, cause.offset);
    // Where one feature of many is cut short, the trouble shows only in a later one.
    const firstLine = await lineAt(file, sequence.valueStart);
    const within = firstLine < line ? `, in the JSON that starts on line ${firstLine}` : "";
    throw new RasterGraphError(cause.code, `${file.name}, line ${line}: ${cause.message}${within}`);
  }
}

import { describeValue, messageOf, RasterGraphError } from "@rastergraph/core";
import { asFeatureCollection, crsOfCollection, type FeatureCollection } from "@rastergraph/geometry";
import { NeedsConversion } from "./vector-file.js";

/** A JSON value, and where in the text it starts. */
interface Piece {
  readonly value: unknown;
  readonly start: number;
}

/** Blanks, commas, byte-order marks of joined files, RFC 8142's record separator and the end mark of DOS. */
const isBetweenValues = (character: string): boolean => ",\u001a\u001e".includes(character) || character.trim() === "";

function refuse(name: string, text: string, position: number, problem: string): never {
  const line = text.slice(0, position).split(/\r*\n|\r/).length;
  throw new RasterGraphError("INVALID_FILE", `${name}, line ${line}: ${problem}`);
}

/** Finds where the object or list at `start` ends, and makes null of the NaN and Infinity that Python writes. */
function cutValue(text: string, start: number): { json: string; end: number } | undefined {
  const tokens = /[{}[\]"]|\\.|NaN|-?Infinity/gs;
  tokens.lastIndex = start;
  let [json, copied, depth, isInString] = ["", start, 0, false];
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    if (token === '"') isInString = !isInString;
    else if (isInString || token[0] === "\\") continue;
    else if ("{[".includes(token)) depth++;
    else if ("}]".includes(token)) depth--;
    else [json, copied] = [`${json}${text.slice(copied, match.index)}null`, tokens.lastIndex];
    if (depth === 0) return { json: json + text.slice(copied, tokens.lastIndex), end: tokens.lastIndex };
  }
  return undefined;
}

/** Lines above the first brace are a title or a comment, unless they could be the end of a feature that was cut. */
function lengthOfTitle(text: string): number {
  const brace = text.search(/[{}]/);
  if (text[brace] !== "{") return 0;
  const above = text.slice(0, brace);
  const end = Math.max(above.lastIndexOf("\n"), above.lastIndexOf("\r")) + 1;
  return /[[\]]|":/.test(above) ? 0 : end;
}

function* piecesOf(name: string, text: string): Generator<Piece> {
  for (let start = lengthOfTitle(text); start < text.length; start++) {
    if (isBetweenValues(text[start])) continue;
    if (!"{[".includes(text[start])) {
      const found = describeValue(text.slice(start, start + 80).split(/[\r\n]/)[0]);
      const formats = "GeoJSON, a Shapefile, a GeoPackage or FlatGeobuf";
      refuse(name, text, start, `expected ${start === 0 ? formats : "GeoJSON"}; found ${found}`);
    }
    const { json, end } = cutValue(text, start) ?? refuse(name, text, start, "the JSON that starts here is cut short");
    let value: unknown;
    try {
      value = JSON.parse(json);
    } catch (cause) {
      const [message, offset = 0] = messageOf(cause).split(/ (?:in JSON )?at position (\d+)/);
      refuse(name, text, start + Number(offset), `this is not valid JSON: ${message}`);
    }
    yield { value, start };
    start = end - 1;
  }
}

function parsePieces(name: string, text: string): Piece[] {
  try {
    return [{ value: JSON.parse(text), start: 0 }];
  } catch {
    return [...piecesOf(name, text)];
  }
}

/** Takes a collection, a feature or a geometry, or any number of them in a list or one after another. */
export function parseGeoJson(name: string, text: string): FeatureCollection {
  const pieces = parsePieces(name, text);
  if (pieces.length === 0) throw new RasterGraphError("INVALID_FILE", `${name} is empty`);
  const collections = pieces.flatMap(({ value, start }) =>
    (Array.isArray(value) ? value : [value]).map((item) => {
      const collection = asFeatureCollection(item);
      if (collection) return collection;
      const { type, features } = Object(item);
      if (type === "Topology") throw new NeedsConversion("is TopoJSON");
      if (Object(features?.[0]).attributes) throw new NeedsConversion("is Esri's JSON");
      if (type === "FeatureCollection") refuse(name, text, start, 'the FeatureCollection has no list of "features"');
      const found = describeValue(type ?? item);
      return refuse(name, text, start, `expected a FeatureCollection, a Feature or a geometry; found ${found}`);
    }),
  );
  if (collections.length === 1) return collections[0];
  const systems = [...new Set(collections.map(crsOfCollection))].filter((crs) => crs !== undefined);
  if (systems.length > 1) {
    throw new RasterGraphError("INVALID_FILE", `${name} mixes coordinate systems: ${systems[0]} and ${systems[1]}`);
  }
  const crs = collections.find((each) => each.crs)?.crs;
  return { type: "FeatureCollection", ...(crs && { crs }), features: collections.flatMap((each) => each.features) };
}

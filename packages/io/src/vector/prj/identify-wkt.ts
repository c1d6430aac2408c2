// A .prj has neither a code nor a datum shift. Taken as it stands, it can put zones hundreds of metres off.
import { definitionOf } from "@rastergraph/geometry";
import { Damage } from "../vector-file.js";
import { childOf, fingerprintsOf, parseWkt, type WktNode } from "./wkt.js";

/** In both versions of WKT. The first of these in a text is the horizontal system. */
const SYSTEMS = ["PROJCS", "GEOGCS", "PROJCRS", "GEOGCRS", "GEODCRS"];

async function definitionOfCode(code: number | undefined): Promise<string | undefined> {
  return code === undefined ? undefined : definitionOf(`EPSG:${code}`).catch(() => undefined);
}

async function codeOf(system: WktNode): Promise<number | undefined> {
  const [authority, code] = childOf(system, "AUTHORITY", "ID")?.values ?? [];
  if (authority?.toUpperCase() === "EPSG") return Number(code);
  // A shift that the file gives is the user's choice, and a code would put the table's in its place.
  if (childOf(childOf(childOf(system, "GEOGCS") ?? system, "DATUM"), "TOWGS84")) return undefined;
  // Made by scripts/make-esri-table.js.
  const codes: Readonly<Record<string, number | undefined>> = (await import("./esri-codes.json")).default;
  const { named, unnamed } = fingerprintsOf(system);
  return codes[named] ?? codes[unnamed];
}

/** A projection of the user's own still lies on a known datum. */
async function withDatumShift(text: string, system: WktNode): Promise<string> {
  const geographic = childOf(system, "GEOGCS");
  const datum = childOf(geographic, "DATUM");
  const lacksShift = geographic && datum && !childOf(datum, "TOWGS84");
  const shift = lacksShift && /\+towgs84=(\S+)/.exec((await definitionOfCode(await codeOf(geographic))) ?? "");
  if (!shift) return text.slice(system.start, system.end);
  return `${text.slice(system.start, datum.end - 1)},TOWGS84[${shift[1]}]${text.slice(datum.end - 1, system.end)}`;
}

/** `EPSG:n` where the text describes that system, or else the text. Undefined for one that is not on the earth. */
export async function identifyWkt(text: string): Promise<string | undefined> {
  const nodes = parseWkt(text);
  if (!nodes) throw new Damage("the brackets in its coordinate system do not match");
  if (nodes.length === 0) return text === "" || /^undefined$/i.test(text) ? undefined : text;
  if (["LOCAL_CS", "ENGCRS"].includes(nodes[0].keyword)) return undefined;
  const system = nodes.find(({ keyword }) => SYSTEMS.includes(keyword));
  if (!system || nodes[0].keyword === "BOUNDCRS") return text;
  const code = await codeOf(system);
  return (await definitionOfCode(code)) ? `EPSG:${code}` : withDatumShift(text, system);
}

/** For formats that give an authority's code beside the text. */
export async function identifySystem(authority: string, code: number, wkt: string): Promise<string | undefined> {
  const isEpsg = authority.toUpperCase() === "EPSG" && code > 0;
  if (isEpsg && (await definitionOfCode(code))) return `EPSG:${code}`;
  return (await identifyWkt(wkt.trim())) ?? (isEpsg ? `EPSG:${code}` : undefined);
}

import { chooseLayer, Damage, NeedsConversion, type VectorFile } from "./vector-file.js";
import { extract, listMembers } from "./zip.js";

const VECTOR_FILE = /\.(shp|gpkg|fgb|geojson[ls]?|ndjson|jsonl)$/i;
/** The Finder adds a hidden twin for each file. */
const HIDDEN = /(^|\/)(__MACOSX\/|\._)/;

/** Gives the one vector file in an archive, or the one named, and the layer that is left to choose within that. */
export function openZipped(archive: VectorFile, layer: string | undefined): [VectorFile, string | undefined] {
  const members = listMembers(archive.bytes).filter(({ name }) => !HIDDEN.test(name));
  const surely = members.filter(({ name }) => VECTOR_FILE.test(name));
  const candidates = surely.length > 0 ? surely : members.filter(({ name }) => /\.json$/i.test(name));
  if (candidates.length === 0) throw new NeedsConversion("holds no Shapefile, GeoPackage, FlatGeobuf or GeoJSON");
  const stems = candidates.map(({ name }) => name.replace(/^.*[/\\]|\.\w+$/g, ""));
  const layers = new Set(stems).size === stems.length ? stems : candidates.map(({ name }) => name);
  const hasOwnLayers = candidates.length === 1 && /\.gpkg$/i.test(candidates[0].name);
  const chosen = candidates[hasOwnLayers ? 0 : layers.indexOf(chooseLayer(archive.name, layers, layer))];
  const sibling: VectorFile["sibling"] = async (rename) => {
    const member = members.find(({ name }) => name.toLowerCase() === rename(chosen.name).toLowerCase());
    return member && extract(archive, member);
  };
  const file = { name: `${archive.name}/${chosen.name}`, bytes: extract(archive, chosen), sibling };
  if (String.fromCharCode(...file.bytes.subarray(0, 2)) === "PK") throw new Damage("it holds another archive");
  return [file, hasOwnLayers ? layer : undefined];
}

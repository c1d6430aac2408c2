// The examples' data. With files of your own, `await openRaster(path)` and `await readFeatures(path)` take its place.
import { readFileSync } from "node:fs";
import { create, fromArray } from "rastergraph";
import { feature } from "topojson-client";

const readPackageJson = (path) =>
  JSON.parse(readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8"));

/** Millimetres in 2016 on a global grid of 1°, from NOAA's Climate Forecast System. */
export function precipitation({ georeferenced = true } = {}) {
  const { width, height, scale, translate, values } = readPackageJson("vega-datasets/data/annual-precip.json");
  const geoTransform = [translate[0], scale[0], 0, translate[1], 0, scale[1]];
  return fromArray(values, { width, height, ...(georeferenced && { geoTransform, crs: "EPSG:4326" }) });
}

/**
 * The outlines are drawn on a sphere, where a ring may jump from 180° to -180°. Without the jump it runs on past 180°,
 * and ZonalStats cuts it there and counts the rest on the other side. A ring round the South Pole is closed through it.
 */
function withoutJumps(ring) {
  let previous = ring[0][0];
  const smooth = ring.map(([longitude, latitude]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  const [first] = ring[0];
  return Math.abs(previous - first) < 180 ? smooth : [...smooth, [previous, -90], [first, -90]];
}

/** Natural Earth's outlines, each with a `name`. */
export function countries() {
  const world = readPackageJson("world-atlas/countries-110m.json");
  const collection = feature(world, world.objects.countries);
  for (const country of collection.features) {
    const { type, coordinates } = country.geometry;
    const polygons = type === "Polygon" ? [coordinates] : coordinates;
    country.geometry = { type: "MultiPolygon", coordinates: polygons.map((rings) => rings.map(withoutJumps)) };
  }
  return collection;
}

// The volcano's data has no georeferencing. This corner is made up: it lies in Auckland, and is no survey.
const [WEST, NORTH] = [1757000, 5917500];
const SITE = { crs: "EPSG:2193", geoTransform: [WEST, 10, 0, NORTH, 0, -10] };

/** Heights in metres of Maungawhau (Mt Eden) on a grid of 10 m, digitised from a map by Ross Ihaka. */
export function volcano({ georeferenced = true } = {}) {
  const { width, height, values } = readPackageJson("vega-datasets/data/volcano.json");
  return fromArray(values, { width, height, dataType: "float32", ...(georeferenced && SITE) });
}

/** Rectangles by name, each as its left, top, right and bottom in metres from the site's corner. */
function parcels(edgesByName) {
  const features = Object.entries(edgesByName).map(([name, [left, top, right, bottom]]) => {
    const xs = [left, left, right, right, left];
    const ring = [top, bottom, bottom, top, top].map((y, corner) => [WEST + xs[corner], NORTH - y]);
    return { type: "Feature", properties: { name }, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  return { type: "FeatureCollection", crs: { type: "name", properties: { name: SITE.crs } }, features };
}

/** Made up: three strips across the volcano. */
export const districts = () =>
  parcels({ West: [0, 0, 290, 610], Middle: [290, 0, 580, 610], East: [580, 0, 870, 610] });

/** Made up: fields whose edges cut through pixels, as real ones do. */
export const fields = () =>
  parcels({ Summit: [153, 212, 247, 388], Terrace: [424, 156, 596, 334], Bottom: [702, 405, 848, 577] });

/** Made up: reflectances times 10,000, as Sentinel-2 stores them, of plants that thin out up the volcano. */
export function madeUpBands() {
  const images = { height: volcano() };
  const band = (bare, lush) => {
    const script = `cover = (200 - height) / 110; dest = ${bare} + cover * (${lush} - ${bare}) + rand(200);`;
    return create("Jiffle", { script, images, destType: "uint16", seed: bare });
  };
  return { nir: band(2200, 4800), red: band(1800, 300) };
}

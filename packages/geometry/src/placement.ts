import { boundsOf, invertTransform, type Layout, type Parameter, param, transformRectangle } from "@rastergraph/core";
import { newSharedSamples } from "@rastergraph/kernel";
import { crsOfCollection, normalizeCrs, WGS84 } from "./crs/names.js";
import { isGeographic, loadProjection } from "./crs/projection.js";
import { reprojectShapes } from "./crs/reproject-shapes.js";
import { featuresOfShapes } from "./features-of-shapes.js";
import { asFeatureCollection, type Feature, type FeatureCollection, type Geometry } from "./geojson.js";
import { type Box, boxesMeet, boxOf, mapPaths, type Shapes, transformShapes } from "./shapes.js";
import { shapesOf } from "./shapes-of-features.js";
import { toMapTransform } from "./to-map.js";

/** The geometry of a feature collection, in its own coordinates. */
export interface MapShapes extends Shapes {
  readonly crs?: string;
}

/** Loose, so that GeoJSON from `JSON.parse`, a literal or another library's types all fit. */
export type FeaturesInput = FeatureCollection | Feature | Geometry | { readonly type: string };

const captured = new WeakSet<object>();

export function featuresParameter(help: string): Parameter<FeaturesInput, MapShapes, true> {
  return param.custom({
    help,
    kind: "features",
    save: featuresOfShapes,
    expects: "a GeoJSON FeatureCollection, as readFeatures gives",
    capture: (input) => {
      if (captured.has(input as object)) return input as MapShapes;
      const collection = asFeatureCollection(input);
      const shapes = collection && { ...shapesOf(collection.features), crs: crsOfCollection(collection) };
      if (shapes) captured.add(shapes);
      return shapes;
    },
  });
}

function mapBoxOf(layout: Layout): Box {
  const { x, y, width, height } = transformRectangle(toMapTransform(layout), boundsOf(layout));
  return [x, y, x + width, y + height];
}

function describeBox(box: Box, crs: string | undefined): string {
  if (box[0] > box[2]) return "nothing";
  const [minX, minY, maxX, maxY] = box.map((value) => Number(value.toPrecision(9)));
  return `x ${minX} to ${maxX}, y ${minY} to ${maxY} (${crs ?? "no coordinate system"})`;
}

export function describeExtent(layout: Layout): string {
  return describeBox(mapBoxOf(layout), layout.crs);
}

/** With some room for data that overshoots the poles or runs from 0 to 360. */
function couldBeDegrees([minX, minY, maxX, maxY]: Box): boolean {
  return minX >= -361 && maxX <= 361 && minY >= -91 && maxY <= 91;
}

/** Repeats shapes a turn to the east or west, where the raster and they do not count longitude alike. */
function wrapLongitudes(shapes: Shapes, raster: Box): Shapes {
  // The copies of a ring never overlap, so they can stay in its part.
  return mapPaths(shapes, (path) => {
    const [minX, minY, maxX, maxY] = boxOf(path);
    const turns = [0, -360, 360].filter((turn) => boxesMeet([minX + turn, minY, maxX + turn, maxY], raster));
    return turns.map((turn) => path.map((value, i) => (i % 2 === 0 ? value + turn : value)));
  });
}

async function convertShapes(given: Shapes, source: string, target: string, layout: Layout): Promise<Shapes> {
  const raster = mapBoxOf(layout);
  // A global raster's edge may lie half a pixel past 180° without counting differently.
  const pastAntimeridian = 180 + Math.min(1, (raster[2] - raster[0]) / layout.width);
  const needsWrap = async (box: Box): Promise<boolean> =>
    Math.max(-box[0], box[2]) > pastAntimeridian && Math.abs(raster[0]) < 720 && isGeographic(target);
  const rasterWraps = await needsWrap(raster);
  let shapes = given;
  if (source !== target) {
    const area: Box = rasterWraps ? [-180, raster[1], 180, raster[3]] : raster;
    shapes = reprojectShapes(given, await loadProjection(source, target), area, await isGeographic(source));
  }
  return rasterWraps || (await needsWrap(boxOf(shapes.coordinates))) ? wrapLongitudes(shapes, raster) : shapes;
}

/**
 * Brings shapes into an image's coordinates. Without a system of their own they are in longitude and latitude, unless
 * they cannot be or the image has no system: then they are in its map coordinates. `extent` says how they were taken.
 */
export async function placeOnImage(given: MapShapes, layout: Layout): Promise<{ shapes: Shapes; extent: string }> {
  const box = boxOf(given.coordinates);
  const target = layout.crs && layout.geoTransform ? normalizeCrs(layout.crs) : undefined;
  const source = given.crs ?? (target && couldBeDegrees(box) ? WGS84 : target);
  const shapes = source && target ? await convertShapes(given, source, target, layout) : given;
  // In shared memory, where the index for the workers needs them.
  const placed = transformShapes(shapes, invertTransform(toMapTransform(layout)), newSharedSamples);
  return { shapes: placed, extent: describeBox(box, source) };
}

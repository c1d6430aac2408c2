import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";
import { box, polygon } from "./helpers.js";

/** Has GDAL write a collection in the format that the path's extension names. */
export function writeWithGdal(path, features, ...flags) {
  writeFileSync(`${path}.source.json`, JSON.stringify(features));
  execFileSync("ogr2ogr", [path, `${path}.source.json`, ...flags], { stdio: "pipe" });
  return path;
}

export const partOf = (shp, extension) => shp.replace(/shp$/, extension);

/** The parts of a Shapefile as members of an archive, under the name `stem`. */
export function membersOf(shp, stem, extensions = ["shp", "shx", "dbf", "prj"]) {
  return Object.fromEntries(extensions.map((each) => [`${stem}.${each}`, readFileSync(partOf(shp, each))]));
}

export const zipOf = (members, options) => zipSync(members, { mtime: new Date(2020, 0), ...options });

/** Clockwise, as a Shapefile has its outer rings. */
export const shell = (...corners) => box(...corners).reverse();

/** With a hole, an island in a lake, a null geometry, and attributes of each kind. */
export const PARCELS = {
  type: "FeatureCollection",
  crs: { type: "name", properties: { name: "EPSG:27700" } },
  features: [
    [{ name: "Île", n: -7, share: 0.25, day: "2020-02-29" }, polygon(shell(0, 0, 4, 4), box(1, 1, 2, 2))],
    [{ name: null, n: null, share: null, day: null }, null],
    [
      { name: "a b", n: 2 ** 40, share: -1.5, day: "1999-12-31" },
      {
        type: "MultiPolygon",
        coordinates: [
          [shell(10, 0, 19, 9), box(11, 1, 18, 8)],
          [shell(12, 2, 17, 7), box(13, 3, 14, 4)],
        ],
      },
    ],
  ].map(([properties, geometry]) => ({ type: "Feature", properties, geometry })),
};

import { execFileSync } from "node:child_process";
import proj4 from "proj4";
import { openGeoTiff, writeGeoTiff } from "rastergraph";
import { expect, test } from "vitest";
import { gdalRasters } from "./support/gdal-rasters.js";
import { grid, temporaryFolder } from "./support/helpers.js";
import { needs, PYTHON } from "./support/needs.js";

needs("gdal");

const inFolder = temporaryFolder();
const geoTransform = [0, 1, 0, 0, 0, -1];

/** Each with a longitude and latitude that it suits. */
const SYSTEMS = [
  ["+proj=tmerc +lat_0=3 +lon_0=10.5 +k=0.9999 +x_0=200000 +y_0=-5 +datum=WGS84", 11, 45],
  ["+proj=tmerc +lon_0=10.5 +x_0=200000 +ellps=bessel +towgs84=598,73,418,0.2,0.04,-2.4,6.7", 11, 45],
  ["+proj=tmerc +lon_0=3 +ellps=GRS80 +pm=paris +to_meter=2.5", 6, 45],
  ["+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121", 14, -20],
  ["+proj=utm +zone=15 +datum=NAD83 +units=ft", -92, 40],
  ["+proj=lcc +lat_0=31 +lon_0=-100 +lat_1=32 +lat_2=34.5 +x_0=600000 +y_0=100 +datum=NAD83 +units=us-ft", -99, 33],
  ["+proj=lcc +lat_0=46 +lat_1=46 +lon_0=2 +k_0=0.9998 +x_0=600000 +datum=WGS84 +units=km", 3, 47],
  ["+proj=aea +lat_0=23 +lon_0=-96.5 +lat_1=29.5 +lat_2=45.5 +x_0=7 +datum=NAD83", -90, 40],
  ["+proj=laea +lat_0=50 +lon_0=12 +x_0=4000 +y_0=3000 +ellps=GRS80", 20, 60],
  ["+proj=stere +lat_0=90 +lat_ts=71 +lon_0=-39 +datum=WGS84", -50, 72],
  ["+proj=stere +lat_0=-90 +lon_0=100 +k=0.994 +x_0=20 +datum=WGS84", 50, -72],
  ["+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=155000 +datum=WGS84", 6, 53],
  ["+proj=merc +lat_ts=41 +lon_0=100 +datum=WGS84", 110, 30],
  ["+proj=merc +k=0.997 +lon_0=111 +datum=WGS84", 110, 30],
  ["+proj=omerc +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.9998 +x_0=590000 +y_0=440000 +datum=WGS84", 116, 5],
  ["+proj=omerc +no_uoff +lat_0=4 +lonc=115 +alpha=53.3 +gamma=53.1 +k=0.9998 +datum=WGS84", 116, 5],
  ["+proj=sinu +lon_0=0 +R=6371007.181", 20, 30],
  ["+proj=cea +lat_ts=31 +lon_0=5 +datum=WGS84", 20, 30],
  ["+proj=eqc +lat_ts=20 +lon_0=5 +R=6371000", 20, 30],
  ["+proj=aeqd +lat_0=40 +lon_0=5 +datum=WGS84", 7, 42],
  ["+proj=moll +lon_0=10 +R=6378137", 20, 30],
  ["+proj=longlat +ellps=intl +towgs84=-87,-98,-121", 20, 30],
];

const PROJECT = `
import json, sys
from osgeo import gdal, osr
wgs84 = osr.SpatialReference()
wgs84.SetFromUserInput("OGC:CRS84")
def project(path, *point):
    image = gdal.Open(path)
    return osr.CoordinateTransformation(wgs84, image.GetSpatialRef()).TransformPoint(*point)[:2]
print(json.dumps([project(*case) for case in json.load(sys.stdin)]))`;

async function expectPlacedAsByGdal(paths) {
  const input = JSON.stringify(paths.map((path, index) => [path, ...SYSTEMS[index].slice(1)]));
  const points = JSON.parse(execFileSync(PYTHON, ["-c", PROJECT], { input, encoding: "utf8" }));
  for (const [index, [definition, ...point]] of SYSTEMS.entries()) {
    const { crs } = (await openGeoTiff(paths[index])).layout;
    const [x, y] = proj4("WGS84", crs).forward(point);
    const tolerance = definition.includes("longlat") ? 1e-7 : 0.01;
    expect
      .soft(Math.hypot(x - points[index][0], y - points[index][1]), `${definition} as ${crs}`)
      .toBeLessThan(tolerance);
  }
}

test("a system that GDAL spells out puts points where GDAL does", () =>
  expectPlacedAsByGdal(
    gdalRasters(
      inFolder,
      SYSTEMS.map(([crs]) => ({ crs, geoTransform })),
    ),
  ));

test("and so does one that we spell out", async () => {
  const paths = SYSTEMS.map((_, index) => inFolder(`ours-${index}.tif`));
  for (const [index, [crs]] of SYSTEMS.entries()) await writeGeoTiff(grid("1", { crs, geoTransform }), paths[index]);
  await expectPlacedAsByGdal(paths);
});

test("a code stays a code, in feet or with heights", async () => {
  const systems = ["EPSG:2263", "EPSG:4269", "EPSG:32632+5773"];
  const paths = gdalRasters(
    inFolder,
    systems.map((crs) => ({ crs, geoTransform, options: "GEOTIFF_VERSION=1.0" })),
  );
  const nodes = await Promise.all(paths.map((path) => openGeoTiff(path)));
  expect(nodes.map(({ layout }) => layout.crs)).toEqual(["EPSG:2263", "EPSG:4269", "EPSG:32632"]);
});

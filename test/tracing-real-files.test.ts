import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import {
  CONTOUR_BANDS_PROPERTY_NAME,
  CONTOUR_PROPERTY_NAME,
  openGeoTiff,
  toGeoJSON,
  VECTOR_PROPERTY_NAME,
  writeGeoTiff,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { faultOf, totalOf } from "./support/geometry.js";
import { CLI, expectClose, grid, rastergraph, temporaryFolder } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

const inTemporary = temporaryFolder();
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

describe("real rasters", () => {
  needs("shared");

  test.each(["luxembourg", "olinda", "sao-miguel"])("%s has CONREC's lengths, and valid bands", async (folder) => {
    const { raster, levels } = readJson(shared(`zonal/${folder}/contours.json`));
    const image = await openGeoTiff(shared(`zonal/${folder}/${raster}`));
    const node = image.apply("Contour", { levels: levels.map(({ level }) => level) });
    const { features } = toGeoJSON(await node.getProperty(CONTOUR_PROPERTY_NAME), node);
    const lengthOf = ({ geometry: { coordinates } }) =>
      sum(coordinates.slice(1).map(([x, y], i) => Math.hypot(x - coordinates[i][0], y - coordinates[i][1])));
    const recorded = levels.filter(({ conrec }) => conrec);
    expect(recorded.length).toBeGreaterThan(0);
    for (const { level, conrec } of recorded) {
      const length = sum(features.filter(({ properties }) => properties.level === level).map(lengthOf));
      expectClose(length / conrec.length, 1, 1e-6, `level ${level}`);
    }
    expect((await node.getProperty(CONTOUR_BANDS_PROPERTY_NAME)).map(faultOf).filter(Boolean)).toEqual([]);
  });

  test.each([
    ["sao-miguel", 4],
    ["sao-miguel", 8],
    ["slope", 4],
    ["slope", 8],
  ])("%s has GDAL's polygons, %i-connected", async (folder, connectivity) => {
    const recorded = readJson(shared(`zonal/${folder}/polygonize.json`));
    const image = await openGeoTiff(shared(`zonal/${folder}/${recorded.raster}`));
    const polygons = await image.apply("Vectorize", { diagonal: connectivity === 8 }).getProperty(VECTOR_PROPERTY_NAME);
    const classes = recorded[`connected${connectivity}`];
    expect(polygons.length).toBe(sum(classes.map((each) => each.polygons)));
    for (const want of classes) {
      const own = polygons.filter((polygon) => polygon.getUserData() === want.value);
      expect([own.length, totalOf(own, "getArea")]).toEqual([want.polygons, want.pixels]);
      // With diagonals GDAL's rings touch themselves, so it counts holes differently.
      if (connectivity === 4) expect(totalOf(own, "getNumInteriorRing")).toBe(want.holes);
    }
    expect(polygons.map(faultOf).filter(Boolean)).toEqual([]);
  });
});

describe("the commands, beside GDAL", () => {
  needs("shared", "gdal");
  const gdal = (tool, ...args) => execFileSync(tool, args, { encoding: "utf8" });
  let count = 0;
  const written = (...args) => {
    const path = inTemporary(`out${count++}.geojson`);
    expect(rastergraph(...args, "-o", path)).toMatchObject({ status: 0, stderr: "" });
    return path;
  };
  /** By ogrinfo: the extent in longitude and latitude, the number of features, and how many are invalid. */
  const survey = (path) => {
    const moved = inTemporary(`moved${count++}.gpkg`);
    gdal("ogr2ogr", "-t_srs", "EPSG:4326", "-nln", "moved", moved, path);
    const columns =
      "MIN(ST_MinX(geom)), MIN(ST_MinY(geom)), MAX(ST_MaxX(geom)), MAX(ST_MaxY(geom)), COUNT(*), SUM(1 - ST_IsValid(geom))";
    const report = gdal("ogrinfo", "-q", "-sql", `SELECT ${columns} FROM moved`, moved);
    return [...report.matchAll(/ = (\S+)$/gm)].map((match) => Number(match[1]));
  };
  const near = (numbers, digits) => numbers.map((number) => expect.closeTo(number, digits));

  test.each(["sao-miguel/landcover.tif", "slope/classes.tif"])("vectorize puts %s where GDAL does", (name) => {
    const [raster, theirs] = [shared(`zonal/${name}`), inTemporary(`gdal${count++}.gpkg`)];
    gdal("gdal_polygonize.py", "-q", raster, theirs);
    const want = near([...survey(theirs).slice(0, 5), 0], 5);
    expect(survey(written("vectorize", raster))).toEqual(want);
    expect(survey(written("vectorize", raster, "--crs", "EPSG:3857"))).toEqual(want);
  });

  test("contour puts a raster whose system has no code where GDAL does, with or without --crs", () => {
    const [raster, theirs] = [shared("zonal/olinda/elevation.tif"), inTemporary("gdal-contours.gpkg")];
    gdal("gdal_contour", "-q", "-fl", "10.5", raster, theirs);
    const own = survey(written("contour", raster, "--levels", "10.5"));
    // GDAL carries its lines on for half a pixel, which is 0.0004 degrees.
    expect(own.slice(0, 4)).toEqual(near(survey(theirs).slice(0, 4), 3));
    expect(survey(written("contour", raster, "--levels", "10.5", "--crs", "EPSG:4326"))).toEqual(near(own, 7));
  });

  test("filled bands with samples on their levels are valid on the map", () => {
    const [, , , , features, invalid] = survey(
      written("contour", shared("zonal/luxembourg/elevation.tif"), "--interval", "20", "--filled"),
    );
    expect([features > 100, invalid]).toEqual([true, 0]);
  });
});

describe("the commands", async () => {
  const file = async (name, text, options) => {
    await writeGeoTiff(grid(text, options), inTemporary(name));
    return inTemporary(name);
  };
  const place = { geoTransform: [500_000, 10, 0, 5_000_000, 0, -10], crs: "EPSG:32632", dataType: "int16" };
  const classes = await file("classes.tif", "1 1 1 2 3 / 1 2 1 3 3 / 1 1 1 3 2", place);
  const bare = await file("bare.tif", "0 1 / 1 3.4028235e38");
  const outputOf = (...args) => JSON.parse(rastergraph(...args).stdout);
  const propertiesOf = (...args) =>
    outputOf(...args)
      .features.map(({ properties }) => Object.values(properties).join(":"))
      .sort()
      .join(" ");

  test.each([
    [["vectorize", "--diagonal"], "Vectorize", { diagonal: true }, VECTOR_PROPERTY_NAME],
    [["vectorize", "--nodata", "1,2"], "Vectorize", { outsideValues: [1, 2] }, VECTOR_PROPERTY_NAME],
    [["vectorize", "--min-pixels", "2"], "Vectorize", { filterThreshold: 2 }, VECTOR_PROPERTY_NAME],
    [["contour", "--interval", "0.5", "--smooth"], "Contour", { interval: 0.5, smooth: true }, CONTOUR_PROPERTY_NAME],
    [["contour", "--levels", "-1,1.5", "--filled"], "Contour", { levels: [-1, 1.5] }, CONTOUR_BANDS_PROPERTY_NAME],
  ])("%j writes what toGeoJSON gives", async ([command, ...flags], operator, args, property) => {
    const node = (await openGeoTiff(classes)).apply(operator, args);
    const sorted = ({ features, ...rest }) => ({
      ...rest,
      features: features.map((each) => JSON.stringify(each)).sort(),
    });
    expect(sorted(outputOf(command, classes, ...flags))).toEqual(
      sorted(toGeoJSON(await node.getProperty(property), node)),
    );
  });

  test("small regions can be deleted, and a fill value declared", () => {
    expect(propertiesOf("vectorize", classes, "--min-pixels", "5", "--filter", "delete")).toBe("1");
    expect(outputOf("contour", bare, "--interval", "0.1", "--nodata", "3.4028235e38")).toEqual({
      type: "FeatureCollection",
      features: [],
    });
  });

  test("a polygon across 180 degrees stays in one piece", async () => {
    const path = await file("fiji.tif", "1 1", {
      geoTransform: [800_000, 20_000, 0, 8_100_000, 0, -20_000],
      crs: "EPSG:32760",
    });
    const longitudes = outputOf("vectorize", path, "--crs", "EPSG:4326").features[0].geometry.coordinates[0].map(
      ([x]) => Math.abs(x),
    );
    expect(Math.min(...longitudes)).toBeLessThan(180);
    expect(Math.max(...longitudes)).toBeGreaterThan(180);
  });

  test.each([
    [["contour", classes], 2, /needs --interval N or --levels A,B/],
    [["contour", classes, "--interval", "1", "--levels", "2"], 2, /cannot be used with/],
    [["contour", classes, "--levels", "1,,2"], 2, /Expected a number/],
    [["contour", classes, "--interval", "-1"], 2, /above 0; found -1/],
    [["contour", bare, "--interval", "0.1"], 1, /too many levels.*3\.4028235e\+38/],
    [["vectorize", classes, "--band", "2"], 2, /--band 2 does not exist/],
    [["vectorize", classes, "--filter", "delete"], 2, /needs --min-pixels/],
    [["vectorize", classes, "--crs", "EPSG:1"], 1, /EPSG:1 is not a known/],
    [["vectorize", bare, "--crs", "EPSG:4326"], 2, /has none/],
    [["vectorize", classes, "-o", bare], 2, /Add --overwrite/],
  ])("wrong call %# writes nothing", (args, status, message) => {
    expect(rastergraph(...args)).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  });

  describe("on a large raster", async () => {
    const row = "1 2 ".repeat(150);
    const large = await file("large.tif", `${row} / 0 ${row.slice(0, -2)} / `.repeat(150).slice(0, -3), {
      dataType: "uint8",
    });

    test("a file that breaks half way leaves no output", () => {
      const bytes = readFileSync(large);
      writeFileSync(inTemporary("broken.tif"), bytes.fill(255, bytes.length - 60, bytes.length - 10));
      const { status, stderr } = rastergraph(
        "vectorize",
        inTemporary("broken.tif"),
        "-o",
        inTemporary("broken.geojson"),
      );
      expect([status, stderr, existsSync(inTemporary("broken.geojson"))]).toEqual([
        1,
        expect.stringContaining("failed on tile"),
        false,
      ]);
    });

    test("a reader that leaves ends the command quietly", async () => {
      const child = spawn(process.execPath, [CLI, "vectorize", large]);
      const errors = child.stderr.toArray();
      child.stdout.once("data", () => child.stdout.destroy());
      expect([(await once(child, "close"))[0], (await errors).join("")]).toEqual([0, ""]);
    });
  });
});

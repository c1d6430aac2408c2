import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { readFeatures } from "rastergraph";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { box, collection, errorOf, polygon, rastergraph, temporaryFolder } from "./support/helpers.js";
import { needs, PYTHON, shared } from "./support/needs.js";
import { membersOf, PARCELS, partOf, shell, writeWithGdal, zipOf } from "./support/vector-files.js";

const inFolder = temporaryFolder();
let count = 0;

const written = (extension, features, ...flags) =>
  writeWithGdal(inFolder(`f${count++}.${extension}`), features, ...flags);
const geometriesIn = async (input, options) => (await readFeatures(input, options)).features.map((f) => f.geometry);
const messageFor = async (input, options) => (await errorOf(() => readFeatures(input, options))).message;
const UNINDEXED = ["-lco", "SPATIAL_INDEX=NO"];

function patch(path, change) {
  const bytes = readFileSync(path);
  writeFileSync(path, change(bytes) ?? bytes);
}

describe("GeoJSON", () => {
  const { features } = PARCELS;
  const lines = features.map((feature) => JSON.stringify(feature));
  const pretty = JSON.stringify(PARCELS, null, 2);

  test.each(
    Object.entries({
      "a collection": pretty,
      "a byte-order mark and CRLF": `\ufeff${pretty.replaceAll("\n", "\r\n")}`,
      "UTF-16": Buffer.from(`\ufeff${pretty}`, "utf16le"),
      "a title": `My zones, 2024\n\n${pretty}`,
      "a feature a line": `${lines.join("\n")}\n`,
      "empty lines and trailing commas": `\r\n${lines.join(",\r\n\r\n")},`,
      "record separators": lines.map((line) => `\u001e${line}\n`).join(""),
      "indented features in a row": features.map((feature) => JSON.stringify(feature, null, 1)).join("\n"),
      "a list of features": JSON.stringify(features),
      "Python's NaN": pretty.replace('"share": null', '"share": NaN'),
    }),
  )("reads the same as %s", async (_, content) => {
    expect((await readFeatures(Buffer.from(content))).features).toEqual(features);
  });

  test("a bare geometry and a lone feature are collections of one, and text is left alone", async () => {
    const point = { type: "Point", coordinates: [1, 2, 3] };
    const feature = { type: "Feature", properties: { note: 'NaN \\" } ]' }, geometry: point };
    expect(await readFeatures(Buffer.from(JSON.stringify(point)))).toEqual(collection(point));
    expect((await readFeatures(new Blob([JSON.stringify(feature)]))).features).toEqual([feature]);
    expect((await readFeatures(Buffer.from(JSON.stringify(feature).repeat(2)))).features).toEqual([feature, feature]);
  });

  test.each([
    ["", /is empty/],
    [`${lines[0]}\n${lines[1].slice(0, 30)}`, /line 2: the JSON that starts here is cut short/],
    [`${lines[0]}\n{"type":"Feature"\n${lines[1]}`, /line 3: this is not valid JSON.*found "{".*starts on line 2/],
    ['{\n"type": "Point",\n"coordinates": [1 2]}', /line 3: this is not valid JSON/],
    [`${lines[0]}\n\n{"type":"Circle"}`, /line 3: expected a FeatureCollection.*found "Circle"/],
    ["x,y\n1,2", /line 1: expected GeoJSON, a Shapefile.*found "x,y"/],
    [`${lines[0].slice(-9)}\n${lines[1]}`, /line 1: expected GeoJSON/],
    ['{"type":"Point","coordinates":["1,5","2"]}', /Feature 0: expected a position/],
    [pretty + pretty.replace("27700", "2154"), /mixes coordinate systems: EPSG:27700 and EPSG:2154/],
    ['{"type":"Topology"}', /is TopoJSON. Convert it first: ogr2ogr/],
    ['<?xml version="1.0"?><kml/>', /is XML.*ogr2ogr/],
    [Buffer.from(pretty, "latin1"), /line 13 has other bytes.*legacy code page/],
  ])("bad text %# is refused with its cause", async (content, message) => {
    const path = inFolder("bad.geojson");
    writeFileSync(path, content);
    expect(await messageFor(path)).toMatch(new RegExp(`bad.geojson.*${message.source}`));
  });
});

describe("files that GDAL wrote", () => {
  needs("gdal");

  test.each(["shp", "shp.zip", "gpkg", "fgb"])("a .%s has its rings, attributes and system", async (extension) => {
    // GDAL leaves features without a geometry out of FlatGeobuf, and adds a time to dates.
    const features = PARCELS.features.filter(({ geometry }) => geometry || extension !== "fgb");
    const flags = extension === "fgb" ? [...UNINDEXED, "-oo", "DATE_AS_STRING=YES"] : [];
    const path = written(extension, { ...PARCELS, features }, ...flags);
    expect(await readFeatures(path)).toMatchObject({ ...PARCELS, features });
  });

  const line = [
    [0, 0, 5],
    [1, 2, 6],
  ];
  const ring = shell(0, 0, 1, 1).map(([x, y]) => [x, y, x + y]);
  const SHAPES = [
    { type: "Point", coordinates: line[0] },
    { type: "MultiPoint", coordinates: line },
    { type: "LineString", coordinates: line },
    { type: "MultiLineString", coordinates: [line, ring] },
    polygon(ring),
  ];
  const flattened = (shapes) => JSON.parse(JSON.stringify(shapes).replace(/\[(\d+,\d+),\d+\]/g, "[$1]"));

  test.each(["XYZM", "XYM"])("every type of geometry in %s keeps its Z and drops its measures", async (dimensions) => {
    const wanted = dimensions === "XYZM" ? (shapes) => shapes : flattened;
    for (const shape of SHAPES) {
      expect(await geometriesIn(written("shp", collection(shape), "-dim", dimensions))).toEqual(wanted([shape]));
    }
    const all = [...SHAPES, { type: "GeometryCollection", geometries: SHAPES }];
    for (const extension of ["gpkg", "fgb"]) {
      const path = written(extension, collection(...all), "-dim", dimensions, ...UNINDEXED);
      expect(await geometriesIn(path)).toEqual(wanted(all));
    }
  });

  test.each(["gpkg", "fgb"])("a .%s may have curve types, but no arcs", async (extension) => {
    const fromWkt = (wkt) => {
      const [csv, path] = [inFolder(`f${count++}.csv`), inFolder(`f${count++}.${extension}`)];
      writeFileSync(csv, `WKT,n\n"${wkt}",1\n`);
      execFileSync("ogr2ogr", [path, csv]);
      return path;
    };
    expect(
      await geometriesIn(fromWkt("MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE((0 0,1 0,1 1),(1 1,0 1,0 0))))")),
    ).toEqual([{ type: "MultiPolygon", coordinates: [[box(0, 0, 1, 1)]] }]);
    expect(await messageFor(fromWkt("CIRCULARSTRING(0 0,1 1,2 0)"))).toMatch(/arcs.*ogr2ogr -nlt CONVERT_TO_LINEAR/);
  });

  test.each(["gpkg", "fgb"])("a .%s keeps booleans and long integers", async (extension) => {
    const path = inFolder(`f${count++}.${extension}`);
    const properties = '{"wet":true,"code":9007199254740993}';
    writeFileSync(
      `${path}.json`,
      `{"type":"Feature","properties":${properties},"geometry":${JSON.stringify(SHAPES[0])}}`,
    );
    execFileSync("ogr2ogr", [path, `${path}.json`]);
    expect((await readFeatures(path)).features[0].properties).toEqual({ wet: true, code: "9007199254740993" });
  });

  test.each([1, 16, 17, 300])("FlatGeobuf's index is skipped, for %i features", async (length) => {
    const points = Array.from({ length }, (_, x) => ({ type: "Point", coordinates: [x, 0] }));
    const read = await geometriesIn(written("fgb", collection(...points)));
    expect(read.toSorted((a, b) => a.coordinates[0] - b.coordinates[0])).toEqual(points);
  });

  describe("a Shapefile", () => {
    test("has holes whichever way its rings wind, and rings that only overlap stay apart", async () => {
      const rings = [box(3, 3, 4, 4), box(0, 0, 9, 9), box(2, 2, 5, 5), box(8, 8, 12, 12)];
      const path = written("shp", collection({ type: "MultiLineString", coordinates: rings }));
      // Lines and polygons are stored alike, and GDAL would rewind polygons.
      patch(path, (bytes) => void bytes.writeUInt32LE(5, 108));
      const [{ coordinates }] = await geometriesIn(path);
      expect(coordinates).toEqual([[rings[0]], [rings[1], rings[2]], [rings[3]]]);
    });

    test.each([
      ["UTF-8", "UTF-8", "Łódź 東京"],
      ["CP1251", "ANSI 1251", "Москва"],
      ["CP1252", "1252", "5 € Œuvre"],
      ["CP850", "OEM 850", "São Tomé"],
      ["ISO-8859-2", "88592", "Łódź"],
      ["CP932", "SJIS", "東京"],
      ["UTF-8", undefined, "Łódź"],
      ["LDID/201", undefined, "Москва"],
    ])("in %s, with the .cpg %s, has its text", async (encoding, cpg, name) => {
      const path = written("shp", { ...PARCELS.features[0], properties: { name } }, "-lco", `ENCODING=${encoding}`);
      rmSync(partOf(path, "cpg"), { force: true });
      if (cpg) writeFileSync(partOf(path, "cpg"), `${cpg}\r\n`);
      expect((await readFeatures(path)).features[0].properties).toEqual({ name });
    });

    test("without a code page says what it assumed", async () => {
      const path = written("shp", PARCELS, "-lco", "ENCODING=CP1252");
      rmSync(partOf(path, "cpg"));
      const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
      onTestFinished(() => warn.mockRestore());
      expect((await readFeatures(path)).features[0].properties.name).toBe("Île");
      expect(warn.mock.calls).toEqual([[expect.stringMatching(/Windows-1252, as in "Île".*\.cpg/)]]);
    });

    test("needs only its .shp, finds parts in capitals, and drops deleted rows", async () => {
      const path = written("shp", PARCELS);
      patch(partOf(path, "dbf"), (bytes) => void bytes.write("*", bytes.readUInt16LE(8)));
      for (const part of ["dbf", "prj"]) renameSync(partOf(path, part), partOf(path, part.toUpperCase()));
      expect(await readFeatures(pathToFileURL(path))).toEqual({ ...PARCELS, features: PARCELS.features.slice(1) });
      expect(await readFeatures(readFileSync(path))).toEqual(collection(...PARCELS.features.map((f) => f.geometry)));
    });

    test("is refused with another's .dbf, or by the name of a part", async () => {
      const path = written("shp", PARCELS);
      renameSync(partOf(written("shp", PARCELS.features[0]), "dbf"), partOf(path, "dbf"));
      expect(await messageFor(path)).toMatch(/3 shapes, but its .dbf has 1 rows/);
      expect(await messageFor(partOf(path, "shx"))).toMatch(/Give the .shp file/);
    });

    test.each([4326, 4230, 3857, 2056, 31467, 2263, 32733])("has EPSG:%i recognised in its .prj", async (code) => {
      const { crs } = await readFeatures(written("shp", PARCELS, "-a_srs", `EPSG:${code}`));
      expect(crs.properties.name).toBe(`EPSG:${code}`);
    });

    test("keeps a changed projection under a known name, and gains its datum's shift", async () => {
      const path = written("shp", PARCELS);
      patch(partOf(path, "prj"), (bytes) => String(bytes).replace("400000.0", "400010.0"));
      expect((await readFeatures(path)).crs.properties.name).toMatch(/^PROJCS.*TOWGS84\[446\.448,.*400010/);
    });

    test("is read over HTTP, where a part may be missing but must not fail", async () => {
      const path = written("shp", PARCELS);
      const server = createServer((request, response) => {
        const { pathname, search } = new URL(request.url, "http://host");
        const file = inFolder(pathname);
        if (search === "?broken" && file.endsWith("prj")) response.writeHead(503).end();
        else if (search && request.headers["x-key"] === "k" && existsSync(file)) response.end(readFileSync(file));
        else response.writeHead(404).end();
      });
      await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
      onTestFinished(() => server.close().closeAllConnections());
      const headers = { "x-key": "k" };
      const url = `http://127.0.0.1:${server.address().port}/${path.slice(inFolder().length + 1)}`;
      expect(await readFeatures(`${url}?key=1.2`, { headers })).toEqual(PARCELS);
      expect(await messageFor(`${url}?broken`, { headers, retries: 0 })).toMatch(/\.prj: the server answered 503/);
    });
  });

  test("a zip file may have folders, the Finder's twins, several layers, and 64-bit fields", async () => {
    const [parcels, first] = [written("shp", PARCELS), written("shp", PARCELS.features[0])];
    const one = { ...membersOf(parcels, "data/parcels"), "__MACOSX/data/._parcels.shp": new Uint8Array(9) };
    const two = zipOf({ ...one, ...membersOf(first, "first") });
    expect(await readFeatures(zipOf(one))).toEqual(PARCELS);
    expect(await readFeatures(two, { layer: "parcels" })).toEqual(PARCELS);
    expect(await messageFor(two)).toMatch(/2 layers: "parcels", "first". Choose one with --layer/);
    expect(await messageFor(zipOf({ "a.txt": new Uint8Array(1) }))).toMatch(/holds no Shapefile/);

    const script = `import sys, zipfile
zipfile.ZIP64_LIMIT = 1
with zipfile.ZipFile(sys.argv[1], "w", zipfile.ZIP_DEFLATED) as archive: archive.write(sys.argv[2])`;
    execFileSync(PYTHON, ["-c", script, inFolder("wide.zip"), written("gpkg", PARCELS)]);
    expect(await readFeatures(inFolder("wide.zip"))).toMatchObject(PARCELS);
  });

  test("a GeoPackage's layer is chosen by name, whatever is in that name", async () => {
    const path = written("gpkg", PARCELS, "-nln", 'the "parcels"');
    writeWithGdal(path, collection(SHAPES[0]), "-update", "-nln", "Wells");
    expect(await readFeatures(path, { layer: 'the "parcels"' })).toMatchObject(PARCELS);
    expect((await readFeatures(path, { layer: "wells" })).features).toEqual([
      { ...collection(SHAPES[0]).features[0], id: 1 },
    ]);
    expect(await messageFor(path)).toMatch(/has 2 layers/);
    expect(await messageFor(path, { layer: "well" })).toMatch(/no layer "well". Did you mean "Wells"/);
    expect(await messageFor(`${path}.source.json`, { layer: "Wells" })).toMatch(/has no layers/);
  });

  test("a GeoPackage that QGIS has edited is read, unless changes are still in its log", async () => {
    const path = written("gpkg", PARCELS);
    const script = "import sqlite3, sys; sqlite3.connect(sys.argv[1]).execute('PRAGMA journal_mode=WAL')";
    execFileSync(PYTHON, ["-c", script, path]);
    expect(await readFeatures(path)).toMatchObject(PARCELS);
    writeFileSync(`${path}-wal`, "changes");
    expect(await messageFor(path)).toMatch(/still in its -wal file/);
  });
});

describe("the real files", () => {
  needs("shared");

  test.each([
    ["luxembourg", "cantons.shp", "cantons.geojson"],
    ["sao-miguel", "municipalities.gpkg", "municipalities.geojson"],
  ])("%s/%s gives zonal GDAL's figures", (folder, file, twin) => {
    const inData = (name) => shared(`zonal/${folder}/${name}`);
    const cases = JSON.parse(readFileSync(inData("expected.json"), "utf8")).cases.filter(({ zones }) => zones === twin);
    expect(cases).not.toEqual([]);
    for (const { raster, labelProperty, features } of cases) {
      const flags = ["--id", labelProperty, "--stats", "count,min,max", "--format", "json"];
      const { stdout, stderr } = rastergraph("zonal", inData(raster), inData(file), ...flags);
      expect(stderr).toBe("");
      expect(JSON.parse(stdout)).toEqual(
        features.map(({ label, centre: { count, min, max } }) => ({ [labelProperty]: label, count, min, max })),
      );
    }
  });

  test("zonal takes --layer, and a wrong one is a wrong call", () => {
    const files = ["elevation.tif", "municipalities.gpkg"].map((name) => shared(`zonal/sao-miguel/${name}`));
    const { status, stderr } = rastergraph("zonal", ...files, "--layer", "roads");
    expect(status).toBe(2);
    expect(rastergraph("zonal", ...files, "--layer", /Known: (.*)/.exec(stderr)[1]).status).toBe(0);
  });
});

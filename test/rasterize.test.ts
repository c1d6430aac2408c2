import WKTReader from "jsts/org/locationtech/jts/io/WKTReader.js";
import { create, ZONAL_STATS_PROPERTY } from "rastergraph";
import { describe, expect, test, vi } from "vitest";
import { box, collection, errorOf, everyEngine, grid, polygon, seededRandom, textOf } from "./support/helpers.js";

const engines = everyEngine();
const like = grid("0 0 0 0 / 0 0 0 0");

function withValues(...entries) {
  const features = entries.map(([geometry, value]) => ({ type: "Feature", geometry, properties: { value } }));
  return { type: "FeatureCollection", features };
}

const features = withValues([polygon(box(0, 0, 2, 2)), 7], [polygon(box(1, 1, 3, 2)), 9]);
const draw = (args, hints?) => create("Rasterize", { like, features, attribute: "value", ...args }, hints);

describe("Rasterize", () => {
  test.each(engines)("later features cover earlier ones, and the rest is no-data ($name)", async ({ engine }) => {
    const node = draw({}, { engine, tileWidth: 1, tileHeight: 2 });
    expect(node.layout).toMatchObject({ dataType: "int32", hasMask: true, tileWidth: 1 });
    expect(await textOf(node)).toBe("7 7 N N / 7 9 9 N");
  });

  test("a background fills the rest", async () => {
    expect(await textOf(draw({ background: -1 }))).toBe("7 7 -1 -1 / 7 9 9 -1");
  });

  test("without an attribute, feature n is n, and the attribute can be edited", async () => {
    const node = draw({});
    node.setParameter("attribute", null);
    expect(await textOf(node)).toBe("0 0 N N / 0 1 1 N");
  });

  test("codes in text count, a feature's id is a field, and a feature without a value is left out", async () => {
    const coded = withValues([polygon(box(0, 0, 2, 2)), "004"], [polygon(box(1, 1, 3, 2)), null]);
    expect(await textOf(draw({ features: coded }))).toBe("4 4 N N / 4 4 N N");
    const named = { type: "Feature", id: 12, geometry: polygon(box(0, 0, 1, 1)) };
    expect(await textOf(draw({ features: named, attribute: "id" }))).toBe("12 N N N / N N N N");
  });

  test("the type holds every value", async () => {
    const fractional = draw({ features: withValues([polygon(box(0, 0, 1, 2)), 0.1]) });
    expect([fractional.dataType, await textOf(fractional)]).toEqual(["float64", "0.1 N N N / 0.1 N N N"]);
    expect(draw({ dataType: "uint8" }).dataType).toBe("uint8");
    expect(draw({}, { dataType: "int16" }).dataType).toBe("int16");
    expect(() => draw({ dataType: "bit" })).toThrow("bit cannot hold the value 7 of feature 0");
    expect(() => draw({ dataType: "uint8", background: -1 })).toThrow("uint8 cannot hold the background -1");
  });

  test.each([
    ["CENTER", "1 1 2 N / N N N N"],
    ["TOUCHED", "1 2 2 2 / N N N N"],
    ["EXACT", "1 1 2 2 / N N N N"],
  ])("coverage %s", async (coverage, want) => {
    const neighbours = withValues([polygon(box(0, 0, 1.7, 1)), 1], [polygon(box(1.7, 0, 3.2, 1)), 2]);
    expect(await textOf(draw({ features: neighbours, coverage }))).toBe(want);
  });

  test("lines and points take the pixels that they touch", async () => {
    const line = { type: "LineString", coordinates: box(0.5, 0.5, 2.5, 1).slice(0, 2) };
    const marks = withValues([line, 1], [{ type: "Point", coordinates: [3.5, 1.5] }, 2]);
    expect(await textOf(draw({ features: marks }))).toBe("1 1 1 N / N N N 2");
  });

  test("features in longitude and latitude are reprojected to the grid", async () => {
    // The central meridian of the zone, 9° east, runs between the second and third columns.
    const utm = grid("0 0 0 0", { crs: "EPSG:32632", geoTransform: [498_000, 1000, 0, 5_000_000, 0, -1000] });
    const node = draw({ like: utm, features: withValues([polygon(box(9, 44, 10, 46)), 5]) });
    expect(node.layout).toMatchObject({ crs: "EPSG:32632", geoTransform: utm.layout.geoTransform });
    expect(await textOf(node)).toBe("N N 5 5");
  });

  test("features that miss the grid are warned of", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
    expect(await textOf(draw({ features: withValues([polygon(box(50, 50, 60, 60)), 5]) }))).not.toContain("5");
    expect(warn.mock.calls.join()).toContain("No feature meets the raster");
    warn.mockRestore();
  });

  test("an unknown attribute, and one of text, are refused", async () => {
    expect(() => draw({ attribute: "valeu" })).toThrow('Did you mean "value"?');
    const error = await errorOf(() => draw({ features: withValues([null, 1], [null, "forest"]) }));
    expect(error).toMatchObject({
      code: "INVALID_PARAMETER",
      message: expect.stringContaining('feature 1 has "forest"'),
    });
  });

  test("as a zone image it gives the statistics that the polygons give", async () => {
    const random = seededRandom(4);
    const triangle = (left) => polygon([0, 1, 2].map(() => [left + 20 * random(), 30 * random()]));
    const zones = collection(triangle(0), triangle(20), triangle(40));
    const row = () => Array.from({ length: 60 }, () => Math.floor(100 * random())).join(" ");
    const dataImage = grid(Array.from({ length: 30 }, row).join("/"), { tileWidth: 7, tileHeight: 9 });
    const sums = async (args) =>
      (await dataImage.apply("ZonalStats", { stats: "SUM", ...args }).getProperty(ZONAL_STATS_PROPERTY)).results();
    expect(await sums({ zoneImage: dataImage.apply("Rasterize", { features: zones }) })).toEqual(await sums({ zones }));
  });
});

describe("VectorBinarize", () => {
  const WKT = "POLYGON ((0.25 0, 2.25 0, 2.25 1, 0.25 1, 0.25 0))";
  const binarize = (args) => textOf(create("VectorBinarize", { width: 4, height: 2, geometry: WKT, ...args }));

  test("every parameter counts", async () => {
    expect(await binarize({})).toBe("0 1 1 0 / 0 0 0 0");
    expect(await binarize({ antiAliasing: true })).toBe("1 1 0 0 / 0 0 0 0");
    expect(await binarize({ minx: 1, miny: -1, width: 3, height: 3 })).toBe("0 0 0 / 1 1 0 / 0 0 0");
  });

  test.each([
    ["JSTS", new WKTReader().read(WKT)],
    ["GeoJSON", polygon(box(0.25, 0, 2.25, 1))],
    ["a rectangle", { x: 0.25, y: 0, width: 2, height: 1 }],
    ["PostGIS' text", "SRID=0;multipolygon Z(EMPTY,((.25 0 9,2.25 0 9,\r\n225e-2 1 9,0.25 1 9,0.25 0 9)))\n"],
  ])("takes %s", async (_, geometry) => {
    expect(await binarize({ geometry })).toBe("0 1 1 0 / 0 0 0 0");
  });

  test.each([
    ["LINESTRING (0 0, 1 1)", 'expected POLYGON or MULTIPOLYGON; found "LINESTRING"'],
    ["POLYGON ((0 0, 1 x))", 'expected a number; found "x"'],
    ["POLYGON ((0 0, 1 1, 1 0)", "found the end of the text"],
    [`${WKT} ${WKT}`, "expected the end of the text"],
    [{ type: "Point", coordinates: [0, 0] }, "Only polygons enclose a region"],
    [5, "must be polygons in JSTS, GeoJSON or WKT"],
  ])("refuses %j", (geometry, message) => {
    expect(() => binarize({ geometry })).toThrow(message);
  });
});

import { execFileSync } from "node:child_process";
import fc from "fast-check";
import Polygon from "jsts/org/locationtech/jts/geom/Polygon.js";
import BufferOp from "jsts/org/locationtech/jts/operation/buffer/BufferOp.js";
import {
  create,
  engineStats,
  fromArray,
  Range,
  REGION_DATA_PROPERTY,
  ROIGeometry,
  ROIShape,
  toGeoJSON,
  VECTOR_PROPERTY_NAME,
  VectorizeDescriptor,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { faultOf, totalOf, toWkt } from "./support/geometry.js";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";
import { oneOf, RUNS, smallImages, toImage } from "./support/random-images.js";

const { FILTER_DELETE, FILTER_MERGE_LARGEST, FILTER_MERGE_RANDOM } = VectorizeDescriptor;
const engines = everyEngine();
const polygonsOf = (image, args) => image.apply("Vectorize", args).getProperty(VECTOR_PROPERTY_NAME);
const traced = async (image, args) =>
  (await polygonsOf(image, args)).map((each) => `${each.getUserData()} ${toWkt(each)}`);
/** As value:area. */
const areas = async (image, args) =>
  (await polygonsOf(image, args)).map((each) => `${each.getUserData()}:${each.getArea()}`).join(" ");
const faultsOf = (polygons) => polygons.map(faultOf).filter(Boolean);
const settings = { seed: 4, numRuns: RUNS };
const classImages = fc.oneof(
  ...[oneOf(0, 1), oneOf(1, 1, 1, 0), oneOf(0, 0, 1, 1, 2, -1), oneOf(1, 1, 1, 1, 1, 2, -1)].map((sample) =>
    smallImages(sample, 14),
  ),
);

describe.each(engines)("on $name", ({ engine }) => {
  test("holes that meet at a corner are two holes of one valid polygon", async () => {
    const polygons = await polygonsOf(grid("1 1 1 1 / 1 1 0 1 / 1 0 1 1 / 1 1 1 1", { engine }), {
      outsideValues: [0],
    });
    expect(polygons.map((each) => [each.getArea(), each.getNumInteriorRing(), faultOf(each)])).toEqual([
      [14, 2, undefined],
    ]);
  });

  test("regions that touch at a corner are four polygons, or with diagonals two multipolygons", async () => {
    const image = grid("1 0 / 0 1", { engine });
    const [four, two] = [await polygonsOf(image), await polygonsOf(image, { diagonal: true })];
    expect([...four, ...two].map((each) => each.getGeometryType()).join()).toBe(
      "Polygon,Polygon,Polygon,Polygon,MultiPolygon,MultiPolygon",
    );
    expect(faultsOf([...four, ...two])).toEqual([]);
  });

  test.each(["bit", "uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"])(
    "%s samples are traced",
    async (dataType) => {
      const samples = Array.from({ length: 80 }, (_, i) => (i % 40 < 27 ? 0 : 1));
      expect(await areas(fromArray(samples, { width: 40, height: 2, dataType, engine }))).toBe("0:54 1:26");
    },
  );

  test("NaN and no-data are outside, -0 is 0, and an infinity is a value", async () => {
    expect(await areas(grid("0 -0 NaN N Infinity Infinity ".repeat(4), { engine }))).toBe(
      "0:2 Infinity:2 ".repeat(4).trim(),
    );
  });
});

test("the pixels pass through", async () => {
  expect(await textOf(grid("1 N").apply("Vectorize"))).toBe("1 N");
});

test("every parameter changes the result", async () => {
  const image = fromArray(
    [
      [5, 5, 7, 9, 9, 9],
      [1, 1, 1, 1, 1, 2],
    ],
    { width: 6, height: 1 },
  );
  expect(await areas(image)).toBe("5:2 7:1 9:3");
  expect(await areas(image, { band: 1 })).toBe("1:5 2:1");
  expect(await areas(image, { roi: new ROIShape({ x: 1, y: 0, width: 3, height: 1 }) })).toBe("5:1 7:1 9:1");
  expect(await areas(image, { outsideValues: [Range.create(6, true, 8, true), 5] })).toBe("9:3");
  expect(await areas(image, { insideEdges: false })).toBe("1:6");
  expect(await areas(image, { insideEdges: false, outsideValues: [7, Number.POSITIVE_INFINITY] })).toBe("8:2 8:3");
  expect((await traced(image, { removeCollinear: false }))[0]).toBe("5 POLYGON ((0 0, 1 0, 2 0, 2 1, 1 1, 0 1, 0 0))");
  expect(await areas(image, { filterThreshold: 2 })).toBe("5:2 9:4");
  expect(await areas(image, { filterThreshold: 2, filterMethod: FILTER_DELETE })).toBe("5:2 9:3");
  const random = (seed) => areas(image, { filterThreshold: 2, filterMethod: FILTER_MERGE_RANDOM, seed });
  expect(new Set(await Promise.all([0, 1, 2, 3, 4, 5, 6, 7].map(random)))).toEqual(new Set(["5:2 9:4", "5:3 9:3"]));
});

test.each([
  ["a chain is absorbed from both ends", "1 1 1 2 3 4 5 6 6 6 6", "1:5 6:6"],
  ["large regions stay apart although their values agree", "1 1 1 2 1 1 1 1", "1:3 1:5"],
  ["of equal neighbours the first wins", "3 3 3 2 1 1 1", "3:4 1:3"],
  ["small regions without a large neighbour are deleted", "1 2 N 3 3 3", "3:3"],
])("when merging, %s", async (_, text, want) => {
  expect(await areas(grid(text), { filterThreshold: 3 })).toBe(want);
});

test("polygons are the same on any tiles, threads and back end", async () => {
  const options = fc.record({
    diagonal: fc.boolean(),
    removeCollinear: fc.boolean(),
    filterThreshold: oneOf(0, 0, 2, 5),
    filterMethod: oneOf(FILTER_DELETE, FILTER_MERGE_LARGEST, FILTER_MERGE_RANDOM),
    roi: oneOf(undefined, undefined, new ROIGeometry("POLYGON ((-25 -25, 30 -20, 0 3, 35 30, -20 25, -25 -25))")),
  });
  const property = fc.asyncProperty(classImages, options, oneOf(...engines), async (image, args, { engine }) => {
    const tiled = toImage(image, { ...image.tiles, engine });
    expect(await traced(tiled, args)).toEqual(await traced(toImage(image), args));
    expect(faultsOf(await polygonsOf(tiled, args))).toEqual([]);
  });
  await fc.assert(property, { ...settings, numRuns: 2 * RUNS });
});

test("Vectorize and then Rasterize returns the image", async () => {
  const transforms = oneOf([300, 2, 0, 900, 0, -2], [0.7, 0.1, 0.02, 0.3, -0.03, 0.1]);
  const property = fc.asyncProperty(classImages, fc.boolean(), transforms, async (image, diagonal, geoTransform) => {
    const like = toImage(image, { ...image.tiles, geoTransform });
    const polygons = await polygonsOf(like, { diagonal });
    // Drawing would hide polygons that overlap.
    expect(totalOf(polygons, "getArea")).toBe(image.samples.filter((value) => value !== -1).length);
    if (polygons.length === 0) return;
    expect(await textOf(create("Rasterize", { like, features: toGeoJSON(polygons, like), attribute: "value" }))).toBe(
      await textOf(like),
    );
  });
  await fc.assert(property, settings);
});

test("merging leaves no small polygon and no gap, and keeps one polygon for each large one", async () => {
  const property = fc.asyncProperty(smallImages(oneOf(0, 0, 1, 2), 14), fc.boolean(), async (image, diagonal) => {
    const node = toImage(image, image.tiles);
    const large = (await polygonsOf(node, { diagonal })).filter((each) => each.getArea() >= 4);
    const merged = await polygonsOf(node, { diagonal, filterThreshold: 4 });
    const valuesOf = (polygons) => polygons.map((each) => each.getUserData()).sort();
    expect(valuesOf(merged)).toEqual(valuesOf(large));
    expect(totalOf(merged, "getArea")).toBe(large.length > 0 ? image.samples.length : 0);
  });
  await fc.assert(property, settings);
});

test("a polygon with holes in hundreds of tiles, over many runs, is one valid polygon", async () => {
  const samples = Array.from({ length: 120 * 120 }, (_, i) => (i % 3 === 1 && Math.floor(i / 120) % 3 === 1 ? 0 : 1));
  const image = fromArray(samples, { width: 120, height: 120, tileWidth: 7, tileHeight: 5, engine: engines[1].engine });
  const polygons = await polygonsOf(image, { outsideValues: [0] });
  expect(polygons.map((each) => [each.getNumInteriorRing(), faultOf(each)])).toEqual([[1600, undefined]]);
});

describe("the result", () => {
  const image = grid("1 1 1 / 1 2 1 / 1 1 1", { geoTransform: [10, 1, 0, 50, 0, -1], crs: "EPSG:4326" });

  test("is jsts's own, and serves its operations", async () => {
    const [ring] = await polygonsOf(image);
    expect(ring).toBeInstanceOf(Polygon);
    expect([ring.getLength(), ring.getEnvelopeInternal().getMaxX(), ring.copy().equalsExact(ring)]).toEqual([
      16,
      3,
      true,
    ]);
    expect(BufferOp.bufferOp(ring, -0.5).getArea()).toBeLessThan(1);
  });

  test("comes from a Node that cannot load jsts on first use, too", () => {
    const script = `import { fromArray, ROIGeometry } from "rastergraph";
      const roi = new ROIGeometry("POLYGON ((0 0, 2 0, 2 1, 0 1, 0 0))");
      const area = roi.getAsGeometry().getArea();
      const [polygon] = await fromArray([1, 1, 1], { width: 3, height: 1 }).apply("Vectorize", { roi }).getProperty("vectors");
      process.stdout.write([area, polygon.getArea()].join());`;
    const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
    const output = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], { cwd: ROOT });
    expect(String(output)).toBe("2,2");
  });

  test("can be edited, without an equal node seeing that or tracing again", async () => {
    const [, edited] = await polygonsOf(image);
    for (const point of edited.getCoordinates()) point.x *= 2;
    const before = engineStats().tilesComputed;
    expect([edited.getArea(), await areas(image)]).toEqual([2, "1:8 2:1"]);
    expect(engineStats().tilesComputed).toBe(before);
  });

  test("winds as RFC 7946 asks in GeoJSON, whichever way up the image is", async () => {
    const ringsOf = async (node) =>
      JSON.stringify(toGeoJSON(await polygonsOf(node), node).features[0].geometry.coordinates);
    expect(await ringsOf(image)).toBe(
      "[[[10,50],[10,47],[13,47],[13,50],[10,50]],[[11,49],[12,49],[12,48],[11,48],[11,49]]]",
    );
    expect(await ringsOf(grid("1 1 1 / 1 2 1 / 1 1 1"))).toBe(
      "[[[0,0],[3,0],[3,3],[0,3],[0,0]],[[1,1],[1,2],[2,2],[2,1],[1,1]]]",
    );
    expect(toGeoJSON([], image).crs.properties.name).toBe("urn:ogc:def:crs:OGC:1.3:CRS84");
  });

  test("toGeoJSON refuses what is not geometry, or not a node", () => {
    expect(() => toGeoJSON(Promise.resolve([]), image)).toThrow(/expected a list of JSTS geometries/);
    expect(() => toGeoJSON([{ type: "Point" }], image)).toThrow(/expected a JSTS geometry/);
    expect(() => toGeoJSON([], image.layout)).toThrow(/expected the node/);
  });
});

test("progress rises to 1 over both passes, and an abort stops them", async () => {
  const node = () =>
    create("Constant", { width: 4096, height: 2048, bandValues: 1 }).apply("Vectorize", { filterThreshold: 2 });
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  expect((await errorOf(() => node().getProperty(VECTOR_PROPERTY_NAME, options))).code).toBe("ABORTED");
  const seen = [];
  await node().getProperty(VECTOR_PROPERTY_NAME, { onProgress: (fraction) => seen.push(fraction) });
  expect([seen.toSorted(), seen.includes(0.5), seen.at(-1)]).toEqual([seen, true, 1]);
});

describe("Regionalize", () => {
  const numbered = (image, args) => textOf(image.apply("Regionalize", args));

  test("every parameter changes the result", async () => {
    const image = grid("1 2 3 / 2 1 4");
    expect(await numbered(image)).toBe("1 2 3 / 2 1 4");
    expect(await numbered(image, { diagonal: false })).toBe("1 2 3 / 4 5 6");
    expect(await numbered(image, { tolerance: 1 })).toBe("1 1 2 / 1 1 2");
    expect(
      await numbered(
        fromArray(
          [
            [1, 1],
            [1, 2],
          ],
          { width: 2, height: 1 },
        ),
        { band: 1 },
      ),
    ).toBe("1 2");
  });

  test.each([0, 0.5])("no-data is in no region, at a tolerance of %s", async (tolerance) => {
    const node = grid("7 N 7 7 NaN").apply("Regionalize", { tolerance });
    expect(await textOf(node)).toBe("1 N 2 2 N");
    expect(await node.getProperty(REGION_DATA_PROPERTY)).toEqual([
      { id: 1, value: 7, numPixels: 1 },
      { id: 2, value: 7, numPixels: 2 },
    ]);
  });

  test("labelling tile by tile agrees with a flood fill, and with Vectorize", async () => {
    const property = fc.asyncProperty(
      classImages,
      fc.boolean(),
      oneOf(...engines),
      async (image, diagonal, { engine }) => {
        const source = toImage(image, { ...image.tiles, engine });
        const labelled = create("Regionalize", { source0: source, diagonal }, { tileWidth: 4, tileHeight: 3 });
        const flooded = source.apply("Regionalize", { diagonal, tolerance: 0.5 });
        expect(await textOf(labelled)).toBe(await textOf(flooded));
        const regions = await labelled.getProperty(REGION_DATA_PROPERTY);
        expect(regions).toEqual(await flooded.getProperty(REGION_DATA_PROPERTY));
        expect(regions.map(({ value, numPixels }) => `${value}:${numPixels}`).join(" ")).toBe(
          await areas(source, { diagonal }),
        );
      },
    );
    await fc.assert(property, settings);
  });

  test("only a tolerance needs the whole image in memory", () => {
    const vast = create("Constant", { width: 1e5, height: 1e5, bandValues: 1 });
    expect(vast.apply("Regionalize").dataType).toBe("int32");
    expect(() => vast.apply("Regionalize", { tolerance: 1 })).toThrow(/holds all 100000 x 100000 pixels/);
  });
});

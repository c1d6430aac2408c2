import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ColorCube, create, fromArray, Kernel, Range, ROI, ROIShape, writeGeoTiff } from "rastergraph";
import { describe, expect, test } from "vitest";
import { gdalReports } from "./support/gdal-report.js";
import {
  errorOf,
  everyEngine,
  grid,
  INTEGER_LIMITS,
  seededRandom,
  temporaryFolder,
  textOf,
} from "./support/helpers.js";
import { needs, ROOT } from "./support/needs.js";

const engines = everyEngine();
const inTemporary = temporaryFolder();

const RANGES = { ...INTEGER_LIMITS, float32: [0, 1], float64: [0, 1] };

const bytes = (text, options) => grid(text, { dataType: "uint8", ...options });
const greys = (levels, dataType = "uint8", offset = 0) => ColorCube.createColorCube(dataType, offset, [levels]);

/** Each operator, with what it needs for one band. */
const DITHERS = [
  ["OrderedDither", { ditherMask: Kernel.DITHER_MASK_441 }],
  ["ErrorDiffusion", {}],
];

describe("ColorCube", () => {
  test.each(["BYTE_496", "BYTE_855"])("%s is JAI's", (name) => {
    const constants = JSON.parse(readFileSync(join(ROOT, "test/conformance/constants.json"), "utf8"));
    for (const [member, want] of Object.entries(constants[name])) expect(ColorCube[name][member], member).toEqual(want);
  });

  test("a negative dimension runs from light to dark", () => {
    const cube = ColorCube.createColorCube("uint8", 10, [2, -3]);
    expect(cube.data).toEqual([
      [0, 255, 0, 255, 0, 255],
      [255, 255, 128, 128, 0, 0],
    ]);
    expect(cube).toMatchObject({ adjustedOffset: 14, multipliers: [1, -2], numEntries: 6 });
    expect(
      [
        [0, 0],
        [200, 120],
        [-5, 300],
      ].map((pixel) => cube.findNearestEntry(pixel)),
    ).toEqual([14, 13, 10]);
  });

  test("it may fill its type, and no more", async () => {
    expect(ColorCube.createColorCube("uint8", [8, 8, 4]).numEntries).toBe(256);
    const tooMany = await errorOf(() => ColorCube.createColorCube("uint8", 1, [8, 8, 4]));
    expect(tooMany.message).toBe("ColorCube: 256 colours from index 1 go past 255, the last index in uint8");
    expect((await errorOf(() => greys(0))).message).toMatch(/every band needs a level/);
  });
});

describe("OrderedDither", () => {
  const checker = [new Kernel({ width: 2, height: 2, data: [0.25, 0.75, 0.75, 0.25] })];

  test("the mask is anchored at (0, 0), also left of and above it", async () => {
    const dither = (origin) =>
      textOf(
        bytes("128 128 128 / 128 128 128", origin).apply("OrderedDither", { colorMap: greys(2), ditherMask: checker }),
      );
    expect(await dither({})).toBe("1 0 1 / 0 1 0");
    expect(await dither({ minX: -3, minY: -2 })).toBe("0 1 0 / 1 0 1");
  });

  test("floats beyond 0 to 1 are clamped", async () => {
    const parameters = { colorMap: greys(4, "float32"), ditherMask: checker };
    expect(await textOf(grid("-3 7 Infinity").apply("OrderedDither", parameters))).toBe("0 3 3");
  });

  test.each([
    [{ ditherMask: Kernel.DITHER_MASK_441 }, /has 1 kernel\(s\), but the source has 3/],
    [{ ditherMask: [...checker, ...checker, Kernel.DITHER_MASK_441[0]] }, /one size; found 2 x 2 and 4 x 4/],
    [{ ditherMask: Array(3).fill({ width: 1, height: 1, data: [1.5] }) }, /from 0 to 1; found 1.5/],
    [{ colorMap: greys(4) }, /has 1 band\(s\), but the source has 3/],
    [{ colorMap: ColorCube.createColorCube("uint16", [2, 2, 2]) }, /is for uint16, but the source is uint8/],
    [{ colorMap: { data: [[0], [0], [0]] } }, /must be a ColorCube/],
    [{ destNoData: 256 }, /no uint8 sample can be the "destNoData" 256/],
  ])("it refuses what does not fit: %#", async (parameters, message) => {
    const rgb = fromArray([[1], [2], [3]], { width: 1, height: 1, dataType: "uint8" });
    expect((await errorOf(() => rgb.apply("OrderedDither", parameters))).message).toMatch(message);
  });
});

describe("ErrorDiffusion", () => {
  const toTheRight = new Kernel({ width: 2, height: 1, xOrigin: 0, data: [0, 1] });
  const downward = new Kernel({ width: 1, height: 2, yOrigin: 0, data: [0, 1] });
  const colorMap = { data: [[0, 100]] };

  test("the error goes where the kernel says, and is lost at the edge", async () => {
    const source = bytes("40 40 40 / 40 40 40");
    expect(await textOf(source.apply("ErrorDiffusion", { colorMap, errorKernel: toTheRight }))).toBe("0 1 0 / 0 1 0");
    expect(await textOf(source.apply("ErrorDiffusion", { colorMap, errorKernel: downward }))).toBe("0 0 0 / 1 1 1");
  });

  test("no error passes through a gap", async () => {
    const source = bytes("40 N 40 40", { noData: 255 });
    expect(await textOf(source.apply("ErrorDiffusion", { colorMap, errorKernel: toTheRight }))).toBe("0 N 0 1");
  });

  test("a table's offset is its first index, and floats are clamped to its span", async () => {
    const parameters = { colorMap: { offset: 5, data: [[-10, 10]] }, errorKernel: toTheRight };
    expect(await textOf(grid("1000 -10 -10 10").apply("ErrorDiffusion", parameters))).toBe("6 5 5 6");
  });

  test("an ROI far larger than the image costs nothing, and one beside it leaves all out", async () => {
    const within = (roi) =>
      textOf(bytes("0 100").apply("ErrorDiffusion", { colorMap, roi: new ROIShape(roi), destNoData: 9 }));
    expect(await within({ x: 1, y: -5e5, width: 1e6, height: 1e6 })).toBe("N 1");
    expect(await within({ x: 5, y: 0, width: 1, height: 1 })).toBe("N N");
  });

  test.each([
    [{ data: [[0, 1], [0]] }, /as many colours; found 2 and 1/],
    [{ data: [[0, Number.NaN]] }, /must be finite/],
    [{ offset: 255, data: [[0, 1]] }, /no uint8 sample can be the index 256/],
  ])("it refuses the table %j", async (table, message) => {
    expect((await errorOf(() => bytes("1").apply("ErrorDiffusion", { colorMap: table }))).message).toMatch(message);
  });
});

describe.each(DITHERS)("%s", (name, basics) => {
  const dither = (source, parameters, hints) => create(name, { source0: source, ...basics, ...parameters }, hints);

  test.each(Object.entries(RANGES))(
    "keeps black, white and the mean of a grey in %s",
    async (dataType, [black, white]) => {
      for (const levels of [5, -5]) {
        const meanOf = async (share) => {
          const flat = fromArray(Array(1024).fill(black + share * (white - black)), {
            width: 32,
            height: 32,
            dataType,
          });
          const result = dither(flat, { colorMap: greys(levels, dataType, 3) });
          const [indices] = (await result.getData()).bands;
          return indices.reduce((sum, index) => sum + result.layout.palette[index][0], 0) / 1024;
        };
        expect([await meanOf(0), await meanOf(1)]).toEqual([0, 255]);
        expect(Math.abs((await meanOf(0.6)) - 153)).toBeLessThan(3);
      }
    },
  );

  test("gives the same pixels on every engine and tiling", async () => {
    const random = seededRandom(3);
    const bands = [0, 1, 2].map(() => Uint8Array.from({ length: 37 * 23 }, () => 256 * random()));
    const results = engines.map(({ engine }, index) => {
      const source = fromArray(bands, {
        width: 37,
        height: 23,
        minX: -5,
        tileWidth: 5 + 4 * index,
        tileHeight: 7,
        engine,
      });
      return textOf(source.apply(name, { colorMap: ColorCube.BYTE_855 }));
    });
    expect(new Set(await Promise.all(results)).size).toBe(1);
  });

  test("roi and nodata leave pixels out, as no-data or as a colour of the map", async () => {
    const source = bytes("255 255 7 N", { noData: 9 });
    const gaps = { colorMap: greys(4), roi: new ROI(bytes("0 1 1 1"), 1), nodata: Range.create(7) };
    const marked = dither(source, { ...gaps, destNoData: 200 });
    expect(marked.layout.noData).toBe(200);
    expect(await textOf(marked)).toBe("N 3 N N");
    expect([...(await marked.getData()).bands[0]]).toEqual([200, 3, 200, 200]);
    expect(await textOf(dither(source, { ...gaps, destNoData: 2 }))).toBe("2 3 2 N");
    expect(await textOf(dither(source, gaps))).toBe("0 3 0 N");
  });

  test("two greys give bits, unless no-data needs a third value", () => {
    const parameters = { colorMap: greys(2), nodata: 7 };
    expect(dither(bytes("1"), parameters).dataType).toBe("bit");
    expect(dither(bytes("1"), { ...parameters, destNoData: 255 }).layout).toMatchObject({
      dataType: "uint8",
      noData: 255,
    });
  });

  test("a dataType hint narrows the indices", async () => {
    const result = dither(grid("0 1 NaN"), { colorMap: greys(4, "float32") }, { dataType: "uint8" });
    expect([result.dataType, await textOf(result)]).toEqual(["uint8", "0 3 N"]);
  });

  test("a source with a palette is read as its colours", async () => {
    const rgb = fromArray(
      [
        [255, 0],
        [0, 255],
        [255, 255],
      ],
      { width: 2, height: 1, dataType: "uint8" },
    );
    const again = rgb.apply("OrderedDither").apply(name, { colorMap: ColorCube.createColorCube("uint8", [2, 2, 2]) });
    expect(await textOf(again)).toBe("5 6");
    expect(again.layout.palette.slice(5, 7)).toEqual([
      [255, 0, 255, 255],
      [0, 255, 255, 255],
    ]);
  });

  test("Lookup through the cube gives the colours", async () => {
    const rgb = fromArray([[85], [0], [204]], { width: 1, height: 1, dataType: "uint8" });
    const colours = rgb.apply(name, { colorMap: ColorCube.BYTE_496 }).apply("Lookup", { table: ColorCube.BYTE_496 });
    expect((await colours.getData()).bands.map(([sample]) => sample)).toEqual([85, 0, 204]);
  });

  describe("in a GeoTIFF", () => {
    needs("gdal");
    test("GDAL finds the cube's colours", async () => {
      const rgb = fromArray([[85], [128], [204]], { width: 1, height: 1, dataType: "uint8" });
      const result = rgb.apply(name, { colorMap: ColorCube.BYTE_496 });
      await writeGeoTiff(result, inTemporary(`${name}.tif`));
      const [{ palette }] = gdalReports(inTemporary(`${name}.tif`))[0].bands;
      expect(palette[(await result.getData()).getSample(0, 0)]).toEqual([85, 128, 204, 255]);
    });
  });
});

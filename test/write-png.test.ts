import { existsSync, readFileSync } from "node:fs";
import { fromArray, writeGeoTiff, writePng } from "rastergraph";
import { describe, expect, test } from "vitest";
import { fromBase64, gdalReports } from "./support/gdal-report.js";
import { errorOf, everyEngine, grid, rastergraph, seededRandom, temporaryFolder } from "./support/helpers.js";
import { needs } from "./support/needs.js";

const inFolder = temporaryFolder();
const engines = everyEngine();
let count = 0;

async function drawn(node, options) {
  const path = inFolder(`${count++}.png`);
  await writePng(node, path, options);
  return path;
}

/** The red, green, blue and alpha planes of each picture, as libpng reads them. */
function planesOf(...paths) {
  return gdalReports(...paths).map(({ bands, complaints }) => {
    expect(complaints).toEqual([]);
    return bands.map(({ samples }) => [...fromBase64(samples)]);
  });
}

const toHex = (planes) =>
  planes[0].map((_, i) => (planes[3][i] === 0 ? "-" : Buffer.from(planes.map((plane) => plane[i])).toString("hex")));
const coloursOf = (...paths) => planesOf(...paths).map((planes) => toHex(planes).join(" "));
const greysOf = (...paths) => planesOf(...paths).map(([red]) => red);
const row = (bands, options) => fromArray(bands, { width: bands[0].length, height: 1, ...options });
const GREY = { ramp: "grey" };

describe("GDAL reads", () => {
  needs("gdal");

  test("one band through a ramp, with no-data and NaN transparent", async () => {
    const node = grid("10 N 20 NaN 15");
    expect(coloursOf(await drawn(node), await drawn(node, { ramp: ["#f00", "0000ff80"] }))).toEqual([
      "440154ff - fde725ff - 21918cff",
      "ff0000ff - 0000ff80 - 7f0080bf",
    ]);
  });

  test("a given stretch, also reversed, and values beyond it", async () => {
    const node = grid("-Infinity 0 20 100 500");
    const paths = [
      await drawn(node, { ...GREY, stretch: [0, 100] }),
      await drawn(node, { ...GREY, stretch: [100, 0] }),
    ];
    expect(greysOf(...paths)).toEqual([
      [0, 0, 51, 255, 255],
      [255, 255, 204, 0, 0],
    ]);
  });

  test("an automatic stretch that ignores outliers, but keeps rare classes and lone features", async () => {
    const slope = Float32Array.from({ length: 100 }, (_, i) => (i === 0 ? -1e30 : i === 99 ? 1e30 : i));
    const classes = Int16Array.from({ length: 100 }, (_, i) => (i === 0 ? 5 : 1 + (i % 2)));
    const lone = Float32Array.from({ length: 100 }, (_, i) => (i === 0 ? 0.5 : 0));
    const nodes = [
      row([slope]),
      row([classes]),
      row([lone]),
      grid("7 7"),
      grid("-1e308 0 1e308", { dataType: "float64" }),
    ];
    const greys = greysOf(...(await Promise.all(nodes.map((node) => drawn(node, GREY)))));
    expect([0, 2, 21, 97, 99].map((i) => greys[0][i])).toEqual([0, 0, 51, 255, 255]);
    expect(greys.slice(1).map((each) => each.slice(0, 3))).toEqual([
      [255, 64, 0],
      [255, 0, 0],
      [128, 128],
      [0, 128, 255],
    ]);
    expect(coloursOf(await drawn(grid("N N")))).toEqual(["- -"]);
  });

  test("three bands as colours: bytes as they are, others stretched each by itself", async () => {
    const bytes = [Uint8Array.of(255, 10, 255), Uint8Array.of(0, 20, 255), Uint8Array.of(0, 30, 255)];
    const floats = [Float32Array.of(0, 1), Float32Array.of(900, 100), Float32Array.of(-5, 5)];
    const photo = row(bytes, { noData: 255 });
    const paths = [drawn(photo), drawn(photo, { bands: [2, 1, 0] }), drawn(row(floats))];
    paths.push(drawn(row(floats), { ...GREY, bands: 1 }));
    expect(coloursOf(...(await Promise.all(paths)))).toEqual([
      "ff0000ff 0a141eff -",
      "0000ffff 1e140aff -",
      "00ff00ff ff00ffff",
      "ffffffff 000000ff",
    ]);
  });

  test("every pixel in its place, across tiles, and every third under maxSize", async () => {
    const random = seededRandom(1);
    const samples = Uint8Array.from({ length: 50 * 31 }, () => 256 * random());
    const node = fromArray(samples, { width: 50, height: 31, minX: -7, minY: 4, tileWidth: 7, tileHeight: 2 });
    const options = { ...GREY, stretch: [0, 255] };
    const [whole, small] = greysOf(await drawn(node, options), await drawn(node, { ...options, maxSize: 20 }));
    expect(whole).toEqual([...samples]);
    expect(small).toEqual(whole.filter((_, i) => (i % 50) % 3 === 0 && Math.floor(i / 50) % 3 === 0));
  });

  test("what convert draws with each of its flags", async () => {
    await writeGeoTiff(row([Float32Array.of(0, 0, 0, 0), Float32Array.of(1, 2, 3, 4)]), inFolder("two.tif"));
    const flags = ["--bands", "2", "--ramp", "000,f00", "--stretch", "-2,3", "--max-size", "2"];
    expect(rastergraph("convert", inFolder("two.tif"), "-o", inFolder("two.PNG"), ...flags).stderr).toBe("");
    expect(coloursOf(inFolder("two.PNG"))).toEqual(["990000ff ff0000ff"]);
  });
});

test("the bytes are the same on every engine, and progress rises to 1", async () => {
  const random = seededRandom(2);
  const samples = Float32Array.from({ length: 1100 * 1000 }, () => random() ** 3);
  const files = [];
  for (const { engine } of engines) {
    const seen = [];
    const node = fromArray(samples, { width: 1100, height: 1000, engine });
    files.push(readFileSync(await drawn(node, { onProgress: (fraction) => seen.push(fraction) })));
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
  }
  for (const file of files) expect(file.equals(files[0])).toBe(true);
});

test.each([
  [{ ramp: "jet" }, /one of viridis, magma, grey, terrain, diverging.*found "jet"/],
  [{ ramp: ["#fff"] }, /two or more colours/],
  [{ bands: [0, 0] }, /one band for a ramp, or three/],
  [{ bands: [0, 0, 0], ramp: "magma" }, /a ramp colours one band/],
  [{ bands: 1 }, /no band 1: the image has 1/],
  [{ stretch: [0, Number.NaN] }, /must be finite/],
])("%j is refused", async (options, message) => {
  expect((await errorOf(() => writePng(grid("1"), inFolder("no.png"), options))).message).toMatch(message);
  expect(existsSync(inFolder("no.png"))).toBe(false);
});

test.each([
  [["-o", "a.png", "--cog"], /--cog is for a GeoTIFF/],
  [["-o", "a.tif", "--ramp", "grey"], /--ramp is for a PNG/],
  [["-o", "a.jpg"], /should end in .tif or .png/],
  [["-o", "a.png", "--stretch", "5"], /two numbers/],
])("convert %j is a wrong call", (flags, message) => {
  expect(rastergraph("convert", "in.tif", ...flags)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

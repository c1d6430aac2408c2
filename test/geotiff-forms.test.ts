// Mixes of the forms that a GeoTIFF can take, written by GDAL and compared with what GDAL reads from them.
import { execFileSync } from "node:child_process";
import { listOverviews, openGeoTiff } from "rastergraph";
import { expect, test } from "vitest";
import { expectPixelsOf, gdalRasters } from "./support/gdal-rasters.js";
import { gdalReports } from "./support/gdal-report.js";
import { errorOf, everyEngine, seededRandom, temporaryFolder } from "./support/helpers.js";
import { needs } from "./support/needs.js";

needs("gdal");

const inFolder = temporaryFolder();
const engines = everyEngine();

const TILES = "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16";
const BLOCKS = [TILES, "BLOCKYSIZE=1", "BLOCKYSIZE=7", "BLOCKYSIZE=61"];
const TYPES = ["Byte", "UInt16", "Int16", "UInt32", "Int32", "UInt64", "Int64", "Float32", "Float64"];

/** Draws the choices that every codec allows. */
function mixes(seed, count, draw) {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  return Array.from({ length: count }, () => {
    const { options, ...spec } = draw(pick);
    const shared = [pick(...BLOCKS), pick("", "ENDIANNESS=BIG"), pick("", "BIGTIFF=YES"), pick("", "INTERLEAVE=BAND")];
    return { bands: pick(1, 2, 3, 5), ...spec, options: `${options} ${shared.join(" ")}` };
  });
}

async function expectAsGdalReads(specs) {
  const paths = gdalRasters(inFolder, specs);
  for (const [index, { bands }] of gdalReports(...paths).entries()) {
    const { engine } = engines[index % engines.length];
    const tiles = index % 3 === 0 ? { tileWidth: 19, tileHeight: 10 } : {};
    const node = await openGeoTiff(paths[index], { engine, ...tiles });
    expectPixelsOf(await node.getData(), bands, JSON.stringify(specs[index]));
  }
}

test("every type under every general codec and predictor", () =>
  expectAsGdalReads(
    mixes(1, 200, (pick) => {
      const [type, codec] = [pick(...TYPES), pick("NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS")];
      const predictor = /NONE|PACK/.test(codec) ? 1 : pick(1, 2, type.startsWith("Float") ? 3 : 2);
      const sparse = pick({}, { noData: 7, hole: 40 }, { hole: 40 });
      return { type, ...sparse, options: `COMPRESS=${codec} PREDICTOR=${predictor} SPARSE_OK=YES` };
    }),
  ));

test("samples of 1 to 31 bits, signed bytes and half floats", () =>
  expectAsGdalReads([
    ...mixes(2, 90, (pick) => {
      const bits = pick(1, 2, 3, 4, 7, 9, 10, 12, 15, 17, 24, 31);
      const type = bits < 8 ? "Byte" : bits < 16 ? "UInt16" : "UInt32";
      return { type, bits, options: `COMPRESS=${pick("NONE", "LZW", "DEFLATE", "PACKBITS")}` };
    }),
    ...mixes(3, 16, (pick) => ({ type: "Float32", bits: 16, options: `COMPRESS=LZW PREDICTOR=${pick(1, 2, 3)}` })),
    ...mixes(4, 8, (pick) => ({ options: `PIXELTYPE=SIGNEDBYTE COMPRESS=DEFLATE PREDICTOR=${pick(1, 2)}` })),
  ]));

test("LERC", () =>
  expectAsGdalReads([
    ...mixes(5, 60, (pick) => {
      const type = pick(...TYPES.filter((each) => !each.endsWith("Int64")));
      return {
        type,

        options: `COMPRESS=${pick("LERC", "LERC_DEFLATE", "LERC_ZSTD")} MAX_Z_ERROR=${pick(0, 2)}`,
      };
    }),
    { bands: 4, noise: 0, hole: 20, options: "COMPRESS=LERC ALPHA=YES" },
    ...[1, 3].map((bands) => ({
      bands,
      type: "Float64",
      noData: "nan",
      hole: 21,
      options: `COMPRESS=LERC INTERLEAVE=BAND ${TILES}`,
    })),
    { type: "Float32", noData: "nan", hole: 90, options: `COMPRESS=LERC ${TILES}` },
  ]));

test("CCITT", () =>
  expectAsGdalReads(
    mixes(6, 24, (pick) => ({
      bands: 1,
      bits: 1,
      width: pick(83, 3000),
      noise: pick(0, 0.05, 1),
      options: `COMPRESS=${pick("CCITTRLE", "CCITTFAX3", "CCITTFAX4")}`,
    })),
  ));

test("JPEG and WebP", () =>
  expectAsGdalReads(
    [TILES, "BLOCKYSIZE=16", "BLOCKYSIZE=64"].flatMap((blocks) => [
      ...[1, 2, 3, 4].map((bands) => ({ bands, options: `COMPRESS=JPEG JPEGTABLESMODE=${bands - 1} ${blocks}` })),
      { bands: 5, options: `COMPRESS=JPEG INTERLEAVE=BAND JPEG_QUALITY=100 ${blocks}` },
      { bands: 3, mask: "internal", options: `COMPRESS=JPEG PHOTOMETRIC=YCBCR ${blocks}` },
      { bands: 3, width: 84, height: 50, noise: 1, options: `COMPRESS=JPEG PHOTOMETRIC=YCBCR ${blocks}` },
      { bands: 3, options: `COMPRESS=WEBP ${blocks}` },
      { bands: 4, options: `COMPRESS=WEBP WEBP_LOSSLESS=YES ${blocks}` },
      { bands: 4, options: `COMPRESS=WEBP ${blocks}` },
    ]),
  ));

test("masks, alpha bands and no-data colours", () =>
  expectAsGdalReads([
    ...mixes(7, 16, (pick) => ({
      type: pick("Byte", "Float32"),
      mask: pick("internal", "external"),
      options: `COMPRESS=${pick("NONE", "LZW")} PHOTOMETRIC=MINISBLACK`,
    })),
    { bands: 2, hole: 9, options: "ALPHA=YES" },
    { bands: 4, type: "UInt16", hole: 9, options: "PHOTOMETRIC=RGB ALPHA=PREMULTIPLIED INTERLEAVE=BAND" },
    { bands: 4, hole: 9, options: "PHOTOMETRIC=MINISBLACK" },
    // Alpha by its tags, but not by GDAL's own note.
    { bands: 4, hole: 9 },
    { bands: 3, hole: 9, metadata: { NODATA_VALUES: "0 0 0" } },
  ]));

test.each([
  { overviews: "internal", mask: "internal", options: "COMPRESS=DEFLATE" },
  { overviews: "external", mask: "external" },
  { overviews: "external", type: "Int16", noData: -5, hole: 30 },
  { driver: "COG", bands: 3, mask: "internal", width: 300, height: 201, options: "BLOCKSIZE=128" },
])("overviews open by level, in their own place: %j", async (spec) => {
  const [path] = gdalRasters(inFolder, [{ geoTransform: [100, 3, 4, 900, 4, -3], ...spec }]);
  const [{ bands }] = gdalReports(path);
  const full = await openGeoTiff(path);
  const levels = await listOverviews(path);
  expect(levels.map(({ width }) => width)).toEqual(bands[0].overviews.map(({ width }) => width));
  for (const { overview, width, height } of levels) {
    const node = await openGeoTiff(path, { overview });
    expectPixelsOf(await node.getData(), bands, `level ${overview}`, overview);
    const [across, down] = [full.width / width, full.height / height];
    expect(node.layout.geoTransform).toEqual([100, 3 * across, 4 * down, 900, 4 * across, -3 * down]);
  }
  const { message } = await errorOf(() => openGeoTiff(path, { overview: 3 }));
  expect(message).toMatch(/has no overview 3. Its levels are 0 \(\d+ x \d+\), 1 .*, 2 /);
});

test("a palette has GDAL's colours", async () => {
  const palette = Array.from({ length: 16 }, (_, i) => [17 * i, 255 - i, i, 255]);
  const [path] = gdalRasters(inFolder, [{ bits: 4, palette, noData: 3 }]);
  expect((await openGeoTiff(path)).layout.palette).toEqual(palette.with(3, [51, 252, 3, 0]));
});

test.each([
  [{ options: "COMPRESS=LZMA" }, "the compression LZMA"],
  [{ type: "CFloat32" }, "complex samples"],
])("%j is refused with a line that converts it", async (spec, form) => {
  const [path] = gdalRasters(inFolder, [spec]);
  const { code, message } = await errorOf(() => openGeoTiff(path));
  expect(code).toBe("UNSUPPORTED_FORMAT");
  expect(message).toContain(form);
  const [command, ...args] = message.split("Convert it with: ")[1].split(" ");
  execFileSync(command, args, { cwd: inFolder() });
  expect((await openGeoTiff(inFolder("out.tif"))).width).toBe(83);
});

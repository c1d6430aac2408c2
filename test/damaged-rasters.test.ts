import { readFileSync, utimesSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { createEngine, openRaster } from "rastergraph";
import { describe, expect, test } from "vitest";
import { gdalRasters } from "./support/gdal-rasters.js";
import { errorOf, temporaryFolder, textOf } from "./support/helpers.js";
import { countRefusals, mutantsOf } from "./support/mutation.js";
import { needs } from "./support/needs.js";
import { tiffOf } from "./support/tiff-files.js";

const inFolder = temporaryFolder();
const engines = ["simd", "scalar"].map((backend) => createEngine({ backend, threads: 0, cacheBytes: 2 ** 20 }));

/** For a longer search, set MUTANTS. */
const ROUNDS = Number(process.env.MUTANTS ?? 160);
const TWO_BY_TWO = { ImageWidth: 2, ImageLength: 2 };
const PIXELS = Uint8Array.of(1, 2, 3, 4);
const [LZW, DEFLATE, PACKBITS] = [5, 8, 32773];
const HUGE = { ImageWidth: 4096, ImageLength: 2100, Compression: DEFLATE };

function withCount(file, entry, count) {
  file.writeUInt32LE(count, 14 + 12 * entry);
  return file;
}

function withLastByteFlipped(bytes) {
  bytes[bytes.length - 1] ^= 1;
  return bytes;
}

test("the file that the others are made from is sound", async () => {
  expect(await textOf(await openRaster(tiffOf(TWO_BY_TWO, [PIXELS])))).toBe("1 2 / 3 4");
});

describe.each([
  ["a truncated file", () => tiffOf(TWO_BY_TWO, [PIXELS]).subarray(0, -1), /truncated or damaged: it refers to bytes/],
  ["a truncated directory", () => tiffOf(TWO_BY_TWO, [PIXELS]).subarray(0, 30), /truncated/],
  ["a directory loop", () => tiffOf(TWO_BY_TWO, [PIXELS], 8), /directories form a loop/],
  ["a directory past the end", () => tiffOf(TWO_BY_TWO, [PIXELS], 2 ** 31), /refers to bytes 2147483648/],
  ["a strip past the end", () => tiffOf({ ...TWO_BY_TWO, StripOffsets: 5000 }, [PIXELS]), /refers to bytes 5000/],
  ["a strip that claims 4 GB", () => tiffOf({ ...TWO_BY_TWO, StripByteCounts: 2 ** 32 - 1 }, [PIXELS]), /has only/],
  ["a tag that claims 16 GB", () => withCount(tiffOf(TWO_BY_TWO, [PIXELS]), 1, 2 ** 32 - 1), /has only/],
  ["no width", () => tiffOf({ ImageLength: 2 }, [PIXELS]), /its ImageWidth is missing/],
  ["too few strips", () => tiffOf({ ...TWO_BY_TWO, RowsPerStrip: 1 }, [PIXELS]), /1 Offsets for 2 blocks/],
  [
    "a vast image in four bytes",
    () => tiffOf({ ImageWidth: 2 ** 20, ImageLength: 2 ** 20, Compression: LZW }, [PIXELS]),
    /has 4 bytes, too few for 1099511627776/,
  ],
  [
    "a vast JPEG",
    () => tiffOf({ ImageWidth: 60000, ImageLength: 60000, Compression: 7 }, [PIXELS]),
    /has strips of 3600000000 bytes, which is more than can be read/,
  ],
  [
    "a deflate bomb",
    () => tiffOf({ ...TWO_BY_TWO, Compression: DEFLATE }, [deflateSync(Buffer.alloc(2 ** 24))]),
    /inflates to more than the 4 bytes/,
  ],
  [
    "a PackBits run that is too long",
    () => tiffOf({ ...TWO_BY_TWO, Compression: PACKBITS }, [Uint8Array.of(129, 7)]),
    /inflates to more than the 4 bytes/,
  ],
  [
    "a strip that inflates to too little",
    () => tiffOf({ ...TWO_BY_TWO, Compression: DEFLATE }, [deflateSync(PIXELS.subarray(1))]),
    /holds 3 bytes of pixels where 4 are needed/,
  ],
  ["a huge strip with too much", () => tiffOf(HUGE, [deflateSync(Buffer.alloc(2 ** 24))]), /inflates to more/],
  [
    "a huge strip with too little",
    () => tiffOf(HUGE, [deflateSync(Buffer.alloc(2 ** 23), { level: 1 })]),
    /ends after 8388608 bytes/,
  ],
  [
    "a huge strip that fails its checksum",
    () => tiffOf(HUGE, [withLastByteFlipped(deflateSync(Buffer.alloc(4096 * 2100)))]),
    /checksum/,
  ],
  ["a no-data value that is no number", () => tiffOf({ ...TWO_BY_TWO, GDAL_NODATA: "info" }, [PIXELS]), /"info"/],
])("%s", (_, make, cause) => {
  test.each(engines.map((engine, index) => [["SIMD", "scalar"][index], engine]))("is named (%s)", async (_, engine) => {
    const path = inFolder("bad.tif");
    writeFileSync(path, make());
    const { message } = await errorOf(async () => (await openRaster(path, { engine })).getData());
    expect(message).toContain(path);
    expect(message).toMatch(cause);
  });
});

test("a file that changes after it was opened is refused", async () => {
  const path = inFolder("changing.tif");
  writeFileSync(path, tiffOf(TWO_BY_TWO, [PIXELS]));
  const node = await openRaster(path);
  utimesSync(path, 1000, 1000);
  expect((await errorOf(() => node.getData())).cause.code).toBe("SOURCE_CHANGED");
});

/** A mutant may rightly claim to be vast, so only its corners are read. */
async function readCorners(input, options) {
  const node = await openRaster(input, options);
  const [width, height] = [Math.min(node.width, 100), Math.min(node.height, 100)];
  await node.getData({ x: 0, y: 0, width, height });
  await node.getData({ x: node.width - width, y: node.height - height, width, height });
}

describe("seeded mutants are read, or refused by name", () => {
  needs("gdal");

  const PLACED = { geoTransform: [5, 1, 0, 9, 0, -1], crs: "+proj=laea +lat_0=50 +lon_0=12 +ellps=GRS80" };
  const SMALL = [
    { ...PLACED, type: "Int16", noData: 4, scale: 2, offset: 1, options: "ENDIANNESS=BIG BLOCKYSIZE=8" },
    { type: "Float32", mask: "internal", overviews: "internal", options: "COMPRESS=DEFLATE PREDICTOR=3 BIGTIFF=YES" },
    { type: "UInt16", bands: 2, options: "COMPRESS=LZW PREDICTOR=2 TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16" },
    { bits: 4, palette: [[1, 2, 3, 255]], options: "COMPRESS=PACKBITS" },
    ...["CCITTRLE", "CCITTFAX3", "CCITTFAX4"].map((codec) => ({ bits: 1, options: `COMPRESS=${codec}` })),
    { bands: 3, options: "COMPRESS=JPEG PHOTOMETRIC=YCBCR JPEGTABLESMODE=0" },
    { bands: 2, options: "COMPRESS=JPEG" },
    { bands: 3, options: "COMPRESS=WEBP" },
    { options: "COMPRESS=ZSTD" },
    { type: "Float32", noData: "nan", hole: 9, options: "COMPRESS=LERC" },
    { driver: "PNG", bands: 3, type: "UInt16" },
    {
      driver: "PNG",
      bits: 1,
      palette: [
        [1, 2, 3, 0],
        [4, 5, 6, 255],
      ],
    },
    { driver: "AAIGrid", type: "Float32", noData: -1, width: 9, height: 7, options: "DECIMAL_PRECISION=2" },
  ];

  test("of headers and of every codec", async () => {
    const paths = gdalRasters(
      inFolder,
      SMALL.map((spec) => ({ width: 37, height: 21, ...spec })),
    );
    for (const [seed, path] of paths.entries()) {
      let turn = 0;
      const read = (bytes) =>
        readCorners(bytes, { engine: engines[turn++ % 2], overview: seed === 1 && turn % 3 === 0 ? 1 : 0 });
      await readCorners(path);
      const refused = await countRefusals(mutantsOf(readFileSync(path), seed, ROUNDS), read);
      expect(refused, JSON.stringify(SMALL[seed])).toBeGreaterThan(ROUNDS / 5);
    }
  });

  test("of streamed strips", async () => {
    const strip = (codec) => ({ options: `COMPRESS=${codec} BLOCKYSIZE=1100` });
    const specs = [...["DEFLATE", "LZW", "PACKBITS", "ZSTD"].map(strip), { driver: "PNG" }];
    const paths = gdalRasters(
      inFolder,
      specs.map((spec) => ({ width: 4000, height: 1100, type: "UInt16", hole: 3990, ...spec })),
    );
    for (const [seed, path] of paths.entries()) {
      await readCorners(path);
      const refused = await countRefusals(mutantsOf(readFileSync(path), seed, ROUNDS / 20), readCorners);
      expect(refused).toBeGreaterThan(0);
    }
  });

  test.each([".aux.xml", ".wld", ".prj"])("of the side file %s", async (suffix) => {
    const spec = { ...PLACED, driver: "PNG", name: `side${suffix}.png`, noData: 0.5, scale: 2, offset: 1 };
    const [path] = gdalRasters(inFolder, [suffix === ".aux.xml" ? spec : { name: spec.name, driver: "PNG" }]);
    const side = suffix === ".aux.xml" ? path + suffix : path.replace(/\.png$/, suffix);
    writeFileSync(path.replace(/\.png$/, ".wld"), "2.5\n0\n0\n-2.5\n500000.5\n4000000.5\n");
    writeFileSync(
      path.replace(/\.png$/, ".prj"),
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]]]',
    );
    const read = (bytes) => {
      writeFileSync(side, bytes);
      return openRaster(path);
    };
    expect(await countRefusals(mutantsOf(readFileSync(side), 1, ROUNDS), read, /side\./)).toBeGreaterThan(0);
  });
});

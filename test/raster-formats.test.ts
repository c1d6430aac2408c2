import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { openRaster } from "rastergraph";
import { describe, expect, test } from "vitest";
import { crc32 } from "../packages/io/src/bytes/crc32.js";
import { expectPixelsOf, gdalRasters } from "./support/gdal-rasters.js";
import { gdalReports } from "./support/gdal-report.js";
import { errorOf, everyEngine, rastergraph, seededRandom, temporaryFolder, textOf } from "./support/helpers.js";
import { needs } from "./support/needs.js";
import { tiffOf } from "./support/tiff-files.js";

const inFolder = temporaryFolder();
const engines = everyEngine();

function saved(name, content) {
  writeFileSync(inFolder(name), content);
  return inFolder(name);
}

async function expectAsGdalReads(paths) {
  for (const [index, { bands, geoTransform }] of gdalReports(...paths).entries()) {
    const node = await openRaster(paths[index], { engine: engines[index % engines.length].engine });
    expectPixelsOf(await node.getData(), bands, paths[index]);
    expect(node.layout.geoTransform ?? null).toEqual(geoTransform);
  }
}

describe("PNG", () => {
  needs("gdal");

  function chunk(type, data) {
    const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  }

  /** Random bytes under each filter in turn, in chunks of seven bytes. GDAL writes neither these nor interlacing. */
  function randomPng([width, height], [colourType, numBands], bits, isInterlaced) {
    const random = seededRandom(width);
    const passes = isInterlaced ? ["0088", "4088", "0448", "2044", "0224", "1022", "0112"] : ["0011"];
    const rows = passes.flatMap((pass) => {
      const [left, top, across, down] = [...pass].map(Number);
      const length = Math.ceil((Math.ceil((width - left) / across) * numBands * bits) / 8);
      const row = (_, y) =>
        Uint8Array.from({ length: length + 1 }, (_, i) => (i === 0 ? (y + left) % 5 : 256 * random()));
      return length > 0 ? Array.from({ length: Math.ceil((height - top) / down) }, row) : [];
    });
    const data = deflateSync(Buffer.concat(rows));
    return Buffer.concat([
      Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
      chunk("IHDR", Uint8Array.of(0, 0, 0, width, 0, 0, 0, height, bits, colourType, 0, 0, Number(isInterlaced))),
      ...Array.from({ length: Math.ceil(data.length / 7) }, (_, i) => chunk("IDAT", data.subarray(7 * i, 7 * i + 7))),
      chunk("IEND", Buffer.alloc(0)),
    ]);
  }

  test("every colour type, depth and filter, interlaced or not", () => {
    const grey = [1, 2, 4, 8, 16].map((bits) => [[0, 1], bits]);
    const others = [
      [2, 3],
      [4, 2],
      [6, 4],
    ].flatMap((type) => [
      [type, 8],
      [type, 16],
    ]);
    const files = [...grey, ...others].flatMap(([type, bits]) => [
      randomPng([21, 19], type, bits, false),
      // GDAL 3.6 swaps the bytes of interlaced 16-bit samples.
      ...(bits < 16 ? [randomPng([21, 19], type, bits, true), randomPng([3, 1], type, bits, true)] : []),
    ]);
    return expectAsGdalReads(files.map((bytes, index) => saved(`random-${index}.png`, bytes)));
  });

  test("interlaced samples of 16 bits have their high byte first", async () => {
    const [sixteen, twoOfEight] = await Promise.all(
      [randomPng([9, 9], [0, 1], 16, true), randomPng([9, 9], [4, 2], 8, true)].map(async (png) =>
        (await openRaster(png)).getData(),
      ),
    );
    const [high, low] = twoOfEight.bands;
    expect([...sixteen.bands[0]]).toEqual(Array.from(high, (byte, i) => 256 * byte + low[i]));
  });

  test("palettes, transparency and georeferencing", async () => {
    const palette = [
      [1, 2, 3, 255],
      [4, 5, 6, 0],
      [7, 8, 9, 128],
      [0, 0, 0, 255],
    ];
    const specs = [
      { bits: 2, palette },
      { type: "UInt16", noData: 300, hole: 9, geoTransform: [100, 2, 1, 900, 1, -2], options: "WORLDFILE=YES" },
      { bands: 3, hole: 9, metadata: { NODATA_VALUES: "0 0 0" } },
      { geoTransform: [100, 2, 0, 900, 0, -2], crs: "EPSG:32632" },
    ];
    const paths = gdalRasters(
      inFolder,
      specs.map((spec, index) => ({ driver: "PNG", name: `${index}.png`, ...spec })),
    );
    await expectAsGdalReads(paths);
    expect((await openRaster(paths[0])).layout).toMatchObject({ palette, noData: 1 });
    expect((await openRaster(paths[3])).layout.crs).toBe("EPSG:32632");
    const alone = await (await openRaster(readFileSync(paths[2]))).getData();
    expect([alone.isValid(0, 0), alone.isValid(20, 20)]).toEqual([false, true]);
  });
});

describe("ESRI ASCII grids", () => {
  const HEADER = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n";
  const TEXT = `${HEADER}NODATA_value -9999\n1.5 -2 3e2\n4 -9999 .25\n`;

  test.each([
    ["as it is", TEXT],
    ["with a byte-order mark and CRLF", `\ufeff${TEXT.replaceAll("\n", "\r\n")}\x1a`],
    ["with CR and tabs", TEXT.replaceAll("\n", "\r").replaceAll(" ", "\t")],
    ["in UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["in big-endian UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["in capitals, with decimal commas", TEXT.toUpperCase().replaceAll(".", ",")],
    ["with empty lines, and rows that wrap", `\n${TEXT.replace("-2 ", "-2\n\n").replace("3e2\n", "3e2 ")}`.trimEnd()],
    ["placed by a centre", TEXT.replace("xllcorner 100", "xllcenter 105").replace("yllcorner 200", "yllcenter 205")],
    ["with dx and dy", TEXT.replace("cellsize 10", "dx 10\ndy 10")],
  ])("%s", async (_, content) => {
    const node = await openRaster(saved("grid.txt", content));
    expect(node.layout).toMatchObject({ dataType: "float32", noData: -9999, geoTransform: [100, 10, 0, 220, 0, -10] });
    expect(await textOf(node)).toBe("1.5 -2 300 / 4 N 0.25");
  });

  test.each([
    ["", "1 2 3 4 5 -2147483648", "int32", "1 2 3 / 4 5 -2147483648"],
    ["", "1 2 3 4 5 6.0", "float32", "1 2 3 / 4 5 6"],
    ["", "1 2 3 4 5 2147483649", "float64", "1 2 3 / 4 5 2147483649"],
    ["", "1 2 3 4 5 1234.56789", "float64", "1 2 3 / 4 5 1234.56789"],
    ["", "1 2 3 4 5 1e-60", "float64", "1 2 3 / 4 5 1e-60"],
    ["", "nan 2 3 4 5 -1.#IND", "float32", "N 2 3 / 4 5 N"],
    ["nodata_value -3.4028234663853e+038\n", "1 2 3 4 5 -3.4028234663853e+038", "float32", "1 2 3 / 4 5 N"],
    ["nodata_value -1.79769313486232e+308\n", "1 2 3 4 5 -1.79769313486232e+308", "float64", "1 2 3 / 4 5 N"],
  ])("%j and %j are %s", async (noData, values, dataType, text) => {
    const node = await openRaster(Buffer.from(HEADER + noData + values));
    expect([node.layout.dataType, await textOf(node)]).toEqual([dataType, text]);
  });

  test.each([
    [`${HEADER}1 2 3\n4 5`, /ends after 5 of the 3 x 2 values/],
    [`${HEADER}1 2 3\n4 5 6\n7`, /line 8 has more than the 3 x 2 values/],
    [`${HEADER}1 2 3\n4 x 6`, /line 7 has "x", which is not a number/],
    [`${HEADER}1,2,3\n4,5,6`, /line 6 has "1,2,3", which is not a number. Values are separated by spaces/],
    [HEADER.replace("cellsize 10", "1 2 3"), /header has no cellsize/],
    [HEADER.replace("cellsize", "size"), /header has "size", which is none of/],
    [HEADER.replace("3", "3.5"), /its ncols is 3.5/],
    [`${HEADER.replace("2\n", "2000000000\n")}1 2 3`, /ends after 3 of the 3 x 2000000000 values/],
  ])("%j is refused", async (text, message) => {
    expect((await errorOf(() => openRaster(Buffer.from(text)))).message).toMatch(message);
  });

  describe("from GDAL", () => {
    needs("gdal");

    test("of many strips, with their .prj", async () => {
      const placed = {
        driver: "AAIGrid",
        geoTransform: [100, 2, 0, 900, 0, -2],
        crs: "EPSG:32632",
        noData: -1,
        hole: 9,
      };
      const specs = ["Int16", "Float32"].map((type) => ({
        ...placed,
        type,
        name: `${type}.asc`,
        width: 450,
        height: 400,
      }));
      const paths = gdalRasters(inFolder, specs);
      await expectAsGdalReads(paths);
      expect((await openRaster(paths[1])).layout).toMatchObject({ dataType: "float32", crs: "EPSG:32632" });
    });
  });
});

describe("side files", () => {
  const WORLD = "2.5\n0.5\n1\n-2.5\n101.75\n899\n";
  const bare = (name, tags) =>
    saved(name, tiffOf({ ImageWidth: 3, ImageLength: 1, ...tags }, [Uint8Array.of(1, 2, 3)]));
  const PLACED = { ModelPixelScale: [1, 1, 0], ModelTiepoint: [0, 0, 0, 7, 8, 0] };

  test.each([
    ["a.tif", "a.tfw", WORLD],
    ["b.tif", "b.tifw", `\ufeff${WORLD.replaceAll("\n", "\r\n\r\n")}`],
    ["c.1.tiff", "c.1.wld", WORLD.replaceAll(".", ",")],
    ["D.TIF", "D.TFW", Buffer.from(WORLD, "utf16le")],
  ])("%s is placed by %s", async (name, worldName, content) => {
    saved(worldName, content);
    expect((await openRaster(bare(name))).layout.geoTransform).toEqual([100, 2.5, 1, 900, 0.5, -2.5]);
    expect((await openRaster(bare(name), { sideFiles: false })).layout.geoTransform).toBeUndefined();
    expect((await openRaster(bare(name, PLACED))).layout.geoTransform).toEqual([7, 1, 0, 8, 0, -1]);
  });

  test.each([
    ["1\n0\n0\n-1\n5", /e.tfw is damaged: a world file has six numbers, and it has 5/],
    ["1\n0\n0\n-1\n5\n1.234,5", /line 6 is "1.234,5", which is not a number/],
    ["0\n0\n0\n0\n5\n5", /give pixels no size/],
  ])("the world file %j is refused", async (text, message) => {
    saved("e.tfw", text);
    expect((await errorOf(() => openRaster(bare("e.tif")))).message).toMatch(message);
  });

  test.each([
    ["Projection UTM\r\nZone 10\r\nDatum NAD83\r\nUnits METERS\r\nParameters\r\n", "EPSG:26910"],
    ["Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\n", "EPSG:4326"],
    ["Projection ALBERS\nUnits METERS", 'LOCAL_CS["Projection ALBERS Units METERS"]'],
  ])("the .prj %j is %s", async (text, crs) => {
    saved("f.prj", text);
    expect((await openRaster(bare("f.tif", PLACED))).layout.crs).toBe(crs);
  });

  test("an .aux.xml overrides the file, and opening again sees a change to it", async () => {
    const path = bare("g.tif", { ...PLACED, GDAL_NODATA: "1" });
    expect(await textOf(await openRaster(path))).toBe("N 2 3");
    const band = '<PAMRasterBand band="1"><NoDataValue>2.0E+00</NoDataValue><Scale>10</Scale></PAMRasterBand>';
    const content = `<Description>Höhe</Description><GeoTransform> 1.0e+02, 2, 0, 900, 0, -2</GeoTransform>${band}`;
    saved("g.tif.aux.xml", Buffer.from(`<PAMDataset>${content}</PAMDataset>`, "latin1"));
    const node = await openRaster(path);
    expect([await textOf(node), node.layout.geoTransform]).toEqual(["10 N 30", [100, 2, 0, 900, 0, -2]]);
  });
});

describe("GeoTIFF tags", () => {
  const floats = (tags, samples) => {
    const format = { BitsPerSample: 8 * samples.BYTES_PER_ELEMENT, SampleFormat: 3 };
    return tiffOf({ ImageWidth: samples.length, ImageLength: 1, ...format, ...tags }, [new Uint8Array(samples.buffer)]);
  };

  test.each([
    [" -9999,0 ", Float32Array.of(-9999, 1), "N 1"],
    ["-1.#INF", Float32Array.of(Number.NEGATIVE_INFINITY, 1), "N 1"],
    ["-1.#QNAN0", Float32Array.of(Number.NaN, 0), "N 0"],
    ["None", Float32Array.of(0, 1), "0 1"],
    ["-1.79769313486232e+308", Float64Array.of(-Number.MAX_VALUE, 1), "N 1"],
  ])("the no-data value %j", async (GDAL_NODATA, samples, text) => {
    expect(await textOf(await openRaster(floats({ GDAL_NODATA }, samples)))).toBe(text);
  });

  test("no-data is found before scale and offset", async () => {
    const item = (role, value) => `<Item name="${role}" sample="0" role="${role}">${value}</Item>`;
    const file = floats(
      { GDAL_NODATA: "-9999", GDAL_METADATA: item("scale", 0.1) + item("offset", 5) },
      Float32Array.of(10, -9999),
    );
    expect(await textOf(await openRaster(new Blob([file])))).toBe("6 N");
    expect(await textOf(await openRaster(file, { raw: true }))).toBe("10 N");
  });

  test("a code in another unit than its own is spelled out", async () => {
    const GeoKeyDirectory = [1, 1, 0, 2, 3072, 0, 1, 32632, 3076, 0, 1, 9002];
    const { crs } = (await openRaster(floats({ GeoKeyDirectory }, Float32Array.of(1)))).layout;
    expect(crs).toBe("+proj=utm +zone=32 +datum=WGS84 +to_meter=0.3048");
  });

  test.each([0, undefined])("a lone strip whose length is given as %s", async (StripByteCounts) => {
    const file = tiffOf({ ImageWidth: 2, ImageLength: 1, StripByteCounts }, [Uint8Array.of(5, 6)]);
    expect(await textOf(await openRaster(file))).toBe("5 6");
  });

  test("bits may fill a byte from its lowest", async () => {
    const file = tiffOf({ ImageWidth: 3, ImageLength: 1, BitsPerSample: 1, FillOrder: 2 }, [Uint8Array.of(0b011)]);
    expect(await textOf(await openRaster(file))).toBe("1 1 0");
  });
});

describe("other formats", () => {
  needs("gdal");

  const NAMES = {
    netCDF: "NetCDF",
    JP2OpenJPEG: "JPEG 2000",
    JPEG: "JPEG",
    GIF: "GIF",
    BMP: "BMP",
    HFA: "Erdas Imagine",
    NITF: "NITF",
    GSAG: "Surfer grid",
    PCIDSK: "PCIDSK",
    GRIB: "GRIB",
  };

  test("are named by their first bytes, with a line that converts them", async () => {
    const placed = { geoTransform: [10, 0.1, 0, 50, 0, -0.1], crs: "EPSG:4326" };
    const specs = Object.keys(NAMES).map((driver) => ({ ...placed, driver, name: `my ${driver}.dat` }));
    const messages = [];
    for (const [index, path] of gdalRasters(inFolder, specs).entries()) {
      const { code, message } = await errorOf(() => openRaster(path));
      expect(code).toBe("UNSUPPORTED_FORMAT");
      expect(message).toContain(`${path} is in the ${Object.values(NAMES)[index]} format`);
      messages.push(message);
    }
    execFileSync("sh", ["-c", messages[1].split("Convert it with: ")[1]], { cwd: inFolder() });
    expect((await openRaster(inFolder("out.tif"))).width).toBe(83);
  });

  test.each([
    ["empty.tif", "", /empty.tif is empty/],
    ["page.tif", "<!DOCTYPE html><title>Log in</title>", /is a web page/],
    ["archive.tif", "PK\x03\x04", /Unpack it first/],
    ["N46E007.hgt", "\0\0\0\0", /ASCII grid. Convert it with: gdal_translate .*N46E007.hgt out.tif$/],
    ["$(a).nc", "CDF\x01", /DEFLATE FILE out.tif/],
  ])("%s", async (name, content, message) => {
    expect((await errorOf(() => openRaster(saved(name, content)))).message).toMatch(message);
  });
});

describe("the info command", () => {
  needs("gdal");

  test("tells how a file is stored, and opens an overview", () => {
    const spec = {
      type: "Int16",
      noData: -5,
      scale: 0.5,
      offset: -3,
      overviews: "external",
      options: "COMPRESS=LZW TILED=YES",
    };
    const [path] = gdalRasters(inFolder, [{ ...spec, geoTransform: [100, 2, 0, 900, 0, -2], crs: "EPSG:32632" }]);
    const lines = rastergraph("info", path).stdout.replace(/ +/g, " ").split("\n");
    expect(lines).toEqual(
      expect.arrayContaining([
        "Size 83 x 61, 1 band of float64",
        "Format GeoTIFF, int16, LZW, tiles of 256 x 256",
        "No-data -5 as stored",
        "Scaling x 0.5 - 3 (applied)",
        "CRS EPSG:32632",
        "Overviews 42 x 31, 21 x 16",
        `Side files ${path}.ovr`,
      ]),
    );
    const json = JSON.parse(rastergraph("info", path, "--json", "--raw", "--overview", "2").stdout);
    expect(json).toMatchObject({ width: 21, dataType: "int16", noData: -5, scalings: [{ scale: 0.5, offset: -3 }] });
    expect(rastergraph("info", path, "--overview", "3").status).toBe(2);
  });

  test("measures an ASCII grid, and fails on a file that is no raster", () => {
    const path = saved("small.asc", "ncols 3 nrows 1 xllcorner 0 yllcorner 0 cellsize 1 nodata_value 0\n1 0 4");
    const { stats } = JSON.parse(rastergraph("info", path, "--json", "--stats").stdout);
    expect(stats).toEqual([{ count: 2, min: 1, max: 4, sum: 5, mean: 2.5 }]);
    const { status, stdout, stderr } = rastergraph("info", saved("notes.txt", "hello"));
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/notes.txt is not a GeoTIFF/);
  });
});

import { readFileSync, writeFileSync } from "node:fs";
import { RasterGraphError, readFeatures } from "rastergraph";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { parseTable } from "../packages/io/src/tables/read-table.js";
import { errorOf, seededRandom, temporaryFolder } from "./support/helpers.js";
import { needs } from "./support/needs.js";
import { membersOf, PARCELS, partOf, writeWithGdal, zipOf } from "./support/vector-files.js";

const inFolder = temporaryFolder();
const ROUNDS = 300;
const AWKWARD_WORDS = [0, 1, 0x7fffffff, 0x80000000, 0xfffffffc, 0xffffffff];
const SYNTAX = Buffer.from('{}[]",;\n\\-.e0');

/** Copies that are cut short or have a few bytes changed, between two positions. */
function* mutantsOf(original, [from, to] = [0, original.length]) {
  const random = seededRandom(original.length);
  const below = (limit) => Math.floor(random() * limit);
  const place = () => from + below(to - from - 4);
  const changes = [
    (bytes) => bytes.writeUInt8(below(256), place()),
    (bytes) => bytes.writeUInt8(SYNTAX[below(SYNTAX.length)], place()),
    (bytes) => bytes.writeUInt32LE(AWKWARD_WORDS[below(AWKWARD_WORDS.length)], place()),
    (bytes) => bytes.copyWithin(place(), place(), place()),
  ];
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = Buffer.from(original);
    if (round % 8 === 0) yield bytes.subarray(0, place());
    else {
      for (let left = below(3); left >= 0; left--) changes[below(changes.length)](bytes);
      yield bytes;
    }
  }
}

/** Each mutant is read, or refused by name. Gives what was read. */
async function survivorsOf(path, changed = path, range = undefined) {
  const original = readFileSync(changed);
  const survivors = [];
  for (const mutant of mutantsOf(original, range)) {
    writeFileSync(changed, mutant);
    try {
      survivors.push(await readFeatures(path));
    } catch (error) {
      if (!(error instanceof RasterGraphError)) throw error;
      expect(error.message).toContain(path);
    }
  }
  writeFileSync(changed, original);
  expect(survivors.length).toBeLessThan(ROUNDS);
  return survivors;
}

beforeAll(() => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => undefined);
  return () => warn.mockRestore();
});

test("mutated GeoJSON is read or refused", async () => {
  writeFileSync(inFolder("a.json"), [PARCELS, ...PARCELS.features].map((each) => JSON.stringify(each)).join("\n"));
  await survivorsOf(inFolder("a.json"));
});

test("a mutated table is read or refused with its line", () => {
  const original = Buffer.from('sep=;\nTitle\nmin;max;value\n-inf;"0,5";1\n0,5;1.250,25;2\n[3, 4);"a ""b""";3\n');
  let refused = 0;
  for (const mutant of mutantsOf(original)) {
    try {
      const table = parseTable("a.csv", String(mutant));
      for (const { cells, line } of table.rows) for (const cell of cells) table.number(cell, line);
    } catch (error) {
      expect(error.message).toMatch(/^a\.csv, line \d+: /);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});

describe("of what GDAL wrote", () => {
  needs("gdal");

  const drawn = { ...PARCELS, features: PARCELS.features.filter(({ geometry }) => geometry) };

  test.each(["shp", "shx", "dbf", "prj"])("a Shapefile with a mutated .%s is read or refused", async (part) => {
    const path = writeWithGdal(inFolder(`${part}.shp`), PARCELS);
    await survivorsOf(path, partOf(path, part));
  });

  test("mutated FlatGeobuf is read or refused", async () => {
    await survivorsOf(writeWithGdal(inFolder("a.fgb"), drawn));
  });

  test("a GeoPackage is read or refused, with its pages or its geometry mutated", async () => {
    const path = writeWithGdal(inFolder("a.gpkg"), drawn, "-lco", "SPATIAL_INDEX=NO");
    const bytes = readFileSync(path);
    const [first, last] = [bytes.indexOf("GP\0\x03"), bytes.lastIndexOf("GP\0\x03")];
    await survivorsOf(path);
    await survivorsOf(path, path, [first, last + 100]);
  });

  test("a mutated zip file never gives other coordinates", async () => {
    const members = membersOf(writeWithGdal(inFolder("zipped.shp"), PARCELS), "a");
    const geometriesOf = ({ features }) => features.map(({ geometry }) => geometry);
    for (const level of [0, 6]) {
      writeFileSync(inFolder("a.zip"), zipOf(members, { level }));
      for (const read of await survivorsOf(inFolder("a.zip")))
        expect(geometriesOf(read)).toEqual(geometriesOf(PARCELS));
    }
  });

  test.each(["shp", "fgb", "gpkg", "shp.zip"])("a .%s that is cut short anywhere is refused", async (extension) => {
    const path = writeWithGdal(inFolder(`cut.${extension}`), drawn);
    const bytes = readFileSync(path);
    for (let length = 0; length < bytes.length; length += Math.ceil(bytes.length / 97)) {
      writeFileSync(path, bytes.subarray(0, length));
      expect((await errorOf(() => readFeatures(path))).message).toMatch(/cut\..* is truncated or damaged: /);
    }
  });

  test("a count or a size that the file cannot hold is refused before anything is allocated", async () => {
    const path = writeWithGdal(inFolder("claims.shp"), PARCELS);
    const zip = Buffer.from(zipOf(membersOf(path, "a")));
    zip.writeUInt32LE(2 ** 30, zip.indexOf("PK\x01\x02") + 24);
    expect((await errorOf(() => readFeatures(zip))).message).toMatch(/"a.shp" claims 1073741824 bytes/);
    const shp = readFileSync(path);
    shp.writeUInt32LE(2 ** 31, 148);
    expect((await errorOf(() => readFeatures(shp))).message).toMatch(/shape 0 refers to bytes 52 to 34359738420/);
  });
});

// The reader of GeoJSON against JSON.parse, on seeded texts that are cut into pieces anywhere.
import { writeFileSync } from "node:fs";
import { fromArray, readFeatures, writeGeoTiff } from "rastergraph";
import { expect, test } from "vitest";
import { PackedPath, PathStore, shapesOf } from "../packages/geometry/src/index.js";
import { readDecimal } from "../packages/io/src/vector/geojson/decimal.js";
import { readGeoJson } from "../packages/io/src/vector/geojson/read-geojson.js";
import { errorOf, rastergraph, seededRandom, temporaryFolder } from "./support/helpers.js";

const inFolder = temporaryFolder();

function writerOf(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const oneOf = (...items) => items[below(items.length)];
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const digits = (count) => Array.from({ length: count }, () => below(10)).join("");
  const blank = () => oneOf("", "", "", " ", "\n", "\r\n\t");
  const joined = (items) => blank() + items.map((item) => blank() + item + blank()).join(",");
  const list = (items) => `[${joined(items)}]`;
  const object = (members) => {
    const shuffled = members.map((member) => [random(), member]).sort(([a], [b]) => a - b);
    return `{${joined(shuffled.map(([, [name, value]]) => `"${name}"${blank()}:${blank()}${value}`))}}`;
  };
  const number = () => {
    const whole = oneOf("0", `${1 + below(9)}${digits(oneOf(0, 1, 5, 6, below(20)))}`);
    const exponent = below(10) === 0 ? `${oneOf("e", "E")}${oneOf("", "+", "-")}${digits(2)}` : "";
    return (
      oneOf("", "-") +
      oneOf(String(random() * 10 ** below(8)), whole + exponent, `${whole}.${digits(1 + below(25))}${exponent}`)
    );
  };
  const string = () =>
    `"${some(6, () => oneOf("a", "é", "€", "🌍", "\ufeff", '\\"', "\\\\", "\\u0041", "]", "}", "NaN")).join("")}"`;
  const name = () => oneOf("a", "bbox", "1", "__proto__", "coordinates", "geometr\\u0079", "features");
  const value = (depth) =>
    oneOf(
      number,
      string,
      () => oneOf("true", "false", "null"),
      () => list(some(depth, () => value(depth - 1))),
      () => list(some(depth, () => list(some(5, number)))),
      () => object(some(depth, () => [name(), value(depth - 1)])),
    )();
  const geometry = (depth) => {
    const dimensions = oneOf(2, 2, 3, 4, 5);
    const position = () => list(Array.from({ length: below(20) === 0 ? 3 : dimensions }, number));
    const nested = (levels) => (levels === 0 ? position() : list(some(levels === 1 ? 6 : 2, () => nested(levels - 1))));
    if (depth > 0 && below(6) === 0) {
      const geometries = list(some(2, () => geometry(depth - 1)));
      return object([
        ["type", '"GeometryCollection"'],
        ["geometries", geometries],
      ]);
    }
    const types = { Point: 0, MultiPoint: 1, LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 };
    const [type, levels] = oneOf(...Object.entries(types));
    return object([
      ["type", `"${type}"`],
      ["coordinates", nested(levels)],
    ]);
  };
  const feature = () =>
    object([
      ["type", '"Feature"'],
      ["geometry", geometry(2)],
      ["properties", value(2)],
      [oneOf("id", "__proto__", "features"), value(2)],
    ]);
  const collection = () =>
    object([
      ["type", '"FeatureCollection"'],
      ["features", list(some(3, feature))],
      ["coordinates", value(3)],
    ]);
  const inPieces = (bytes) => {
    const longest = oneOf(1, 7, 60, 2000);
    const pieces = [];
    for (let at = 0; at < bytes.length; at += pieces.at(-1).length)
      pieces.push(bytes.subarray(at, at + 1 + below(longest)));
    return { name: "a.json", pieces: () => pieces };
  };
  return { below, oneOf, number, collection, inPieces };
}

const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeffA title\r\n${text}`),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

const whole = (bytes) => ({ name: "a.json", pieces: () => [bytes] });

test("a number is the double that JSON.parse gives, even just beside a tie", () => {
  const { number, below } = writerOf(1);
  const nearTie = () => {
    // The midpoint of two neighbouring doubles between 2^power and twice that, cut to a few digits.
    const power = below(30);
    const odd = 2n ** 53n + 2n * (BigInt(below(2 ** 26)) * 2n ** 26n + BigInt(below(2 ** 26))) + 1n;
    const places = 12 + below(6);
    const digits = String(((odd * 10n ** BigInt(places)) >> BigInt(53 - power)) + BigInt(below(2)));
    return `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  };
  const read = new Float64Array(1);
  const texts = Array.from({ length: 60_000 }, (_, index) => (index % 2 === 0 ? number() : nearTie()));
  const isMisread = (text) =>
    readDecimal(`${text},`, 0, read, 0) !== text.length || !Object.is(read[0], JSON.parse(text));
  expect(texts.filter(isMisread)).toEqual([]);
});

test("a collection is read as JSON.parse reads it, packed or not", async () => {
  const { oneOf, collection, inPieces } = writerOf(2);
  for (let round = 0; round < 200; round++) {
    const text = collection();
    const expected = JSON.parse(text);
    const file = inPieces(oneOf(...ENCODERS)(text));
    expect(await readGeoJson(file), text).toEqual(expected);
    const packed = await readGeoJson(file, new PathStore());
    expect(JSON.stringify(packed), text).toBe(JSON.stringify(expected));
    expect(shapesOf(packed.features), text).toEqual(shapesOf(expected.features));
  }
});

test("damaged text is refused if JSON.parse refuses it, and at the same line in any pieces", async () => {
  const { below, oneOf, collection, inPieces } = writerOf(3);
  const outcomeOf = (file) => readGeoJson(file).catch((error) => `${error.code} ${error.message.split(":")[0]}`);
  let refused = 0;
  for (let round = 0; round < 500; round++) {
    const characters = [...collection()];
    characters.splice(1 + below(characters.length - 2), below(2), oneOf("", "\0", ...'[]{,:"\\.-+e0 '));
    const bytes = Buffer.from(characters.join(""));
    const outcome = await outcomeOf(inPieces(bytes));
    expect(outcome).toEqual(await outcomeOf(whole(bytes)));
    let expected: unknown;
    try {
      expected = JSON.parse(String(bytes));
    } catch {
      refused++;
    }
    if (typeof outcome === "string") expect(outcome).toMatch(/^INVALID_FILE a.json, line \d+$/);
    else expect(outcome, String(bytes)).toEqual(expected);
    if (Array.isArray(expected?.features) && expected.type === "FeatureCollection") expect(outcome).toEqual(expected);
  }
  expect(refused).toBeGreaterThan(200);
});

test("a ring is packed wherever the text is cut", async () => {
  const bytes = Buffer.from('{"type":"Polygon","coordinates":[ [ [-1.5, 2e1] , [3,4.25],[5,6] ] ]}');
  for (let cut = 0; cut < bytes.length; cut++) {
    const file = { name: "a.json", pieces: () => [bytes.subarray(0, cut), bytes.subarray(cut)] };
    const { features } = await readGeoJson(file, new PathStore());
    expect(features[0].geometry.coordinates[0]).toBeInstanceOf(PackedPath);
  }
});

test.each(["\n", "\r\n", "\r", "\r\r\n"])("lines that end with %j are counted across pieces", async (end) => {
  const above = `{"type":"Point","coordinates":[1,2]}${end}`.repeat(2000);
  const messageFor = async (bytes) => (await errorOf(() => readGeoJson(whole(bytes)))).message;
  expect(await messageFor(Buffer.from(`${above}{"type":Point}`))).toMatch(/line 2001: .* found "Point"/);
  expect(await messageFor(Buffer.from(`${above}{"type":"é"}`, "latin1"))).toMatch(/line 2001 has other bytes/);
});

test("a file of many pieces comes back as plain arrays, and from the command with its geometry", async () => {
  const ring = Array.from({ length: 15_000 }, (_, i) => [2 + Math.cos(i / 2388), 2 + Math.sin(i / 2388), i]);
  const feature = { type: "Feature", properties: {}, geometry: { type: "Polygon", coordinates: [ring] } };
  const [raster, zones] = [inFolder("a.tif"), inFolder("a.geojson")];
  writeFileSync(zones, JSON.stringify(feature));
  expect((await readFeatures(zones)).features).toStrictEqual([feature]);
  await writeGeoTiff(fromArray(new Uint8Array(16), { width: 4, height: 4 }), raster);
  const { features } = JSON.parse(
    rastergraph("zonal", raster, zones, "--stats", "count", "--format", "geojson").stdout,
  );
  expect(features).toEqual([{ ...feature, properties: { count: 4 } }]);
});

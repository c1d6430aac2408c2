import {
  ConstantDescriptor,
  configure,
  create,
  fromArray,
  getDescriptor,
  listOperators,
  ParameterBlock,
  Raster,
  RasterGraphError,
  registerOperator,
  registerPropertyGenerator,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { describe, expect, test, vi } from "vitest";
import { Blend } from "./fixtures/operators.js";
import { errorOf, grid, textOf } from "./support/helpers.js";

registerOperator(Blend);
const image = grid("1 2 / 3 4");
const twoBands = fromArray([[1], [2]], { width: 1, height: 1 });
const placed = (x, crs = "EPSG:32632") => grid("1", { geoTransform: [x, 10, 0, 0, 0, -10], crs });

test("a parameter block, an object and a chain make the same node, in any case", async () => {
  const block = new ParameterBlock("zonalstats").setSource("DATAIMAGE", image).setParameter("Stats", ["sum"]);
  const nodes = [
    create("ZonalStats", block),
    create("ZonalStats", new ParameterBlock("ZonalStats").addSource(image).setParameter("stats", ["SUM"])),
    create("ZONALSTATS", { source0: image, stats: "SUM" }),
    image.apply("ZonalStats", { stats: ["SUM"], roi: null }),
  ];
  const [first, ...others] = await Promise.all(nodes.map((node) => node.getProperty("zonalstatsproperty")));
  expect(first.results()[0].value).toBe(10);
  for (const other of others) expect(other).toBe(first);
  expect([block.getParameter("stats"), block.getParameter("bands")]).toEqual([["sum"], [0]]);
});

test("arguments are captured at create, and not frozen", async () => {
  const bandValues = [1];
  const node = create(ConstantDescriptor, { width: 1, height: 1, bandValues });
  bandValues[0] = 2;
  expect(await textOf(node)).toBe("1");
});

test("hints set the tiles and the type, which rounds and clamps", async () => {
  const node = create(
    "Constant",
    { width: 5, height: 3, bandValues: [2.5, 300] },
    { tileWidth: 2, tileHeight: 1, dataType: "uint8" },
  );
  expect(node.layout).toEqual({
    minX: 0,
    minY: 0,
    width: 5,
    height: 3,
    numBands: 2,
    dataType: "uint8",
    tileWidth: 2,
    tileHeight: 1,
  });
  expect((await node.getTile(2, 0)).bands).toEqual([Uint8Array.of(3), Uint8Array.of(255)]);
});

test("georeferencing flows to the result", () => {
  const { layout } = create("Blend", { first: grid("1"), second: placed(5) });
  expect(layout).toMatchObject({ geoTransform: [5, 10, 0, 0, 0, -10], crs: "EPSG:32632" });
});

test.each([
  ["UNKNOWN_OPERATOR", /no operator "ZonalStat". Did you mean "ZonalStats"/, () => create("ZonalStat", {})],
  ["UNKNOWN_OPERATOR", /no operator "Array"/, () => create("Array", {})],
  ["UNKNOWN_OPERATOR", /not registered/, () => create({ ...Blend, name: "Stray" }, {})],
  ["UNKNOWN_PARAMETER", /Blend has no .* "shair". Did you mean "share"/, () => image.apply("Blend", { shair: 1 })],
  [
    "UNKNOWN_PARAMETER",
    /no hint "tileWith". Did you mean "tileWidth"/,
    () => image.apply("Blend", { second: image }, { tileWith: 1 }),
  ],
  ["MISSING_PARAMETER", /ZonalStats: "stats" is missing/, () => image.apply("ZonalStats", {})],
  [
    "INVALID_PARAMETER",
    /"share" must be a number from 0 to 1; found "1"/,
    () => image.apply("Blend", { second: image, share: "1" }),
  ],
  ["INVALID_PARAMETER", /found 1.5/, () => image.apply("Blend", { second: image, share: 1.5 })],
  ["INVALID_PARAMETER", /found NaN/, () => image.apply("Blend", { second: image, share: Number.NaN })],
  ["INVALID_PARAMETER", /"share" is given twice/, () => image.apply("Blend", { second: image, share: 1, SHARE: 0 })],
  [
    "INVALID_PARAMETER",
    /no statistic "MEEN". Did you mean "MEAN"/,
    () => image.apply("ZonalStats", { stats: ["MEEN"] }),
  ],
  ["INVALID_PARAMETER", /Blend: the band counts differ/, () => image.apply("Blend", { second: twoBands })],
  [
    "INVALID_PARAMETER",
    /dataType hint uint8 cannot apply/,
    () => image.apply("ZonalStats", { stats: "SUM" }, { dataType: "uint8" }),
  ],
  ["MISSING_SOURCE", /the source "second" is missing/, () => image.apply("Blend")],
  [
    "INVALID_SOURCE",
    /takes 2 source\(s\); found "source2"/,
    () => image.apply("Blend", { second: image, source2: image }),
  ],
  ["INVALID_SOURCE", /"first" is given twice/, () => image.apply("Blend", { first: image, second: image })],
  [
    "INVALID_SOURCE",
    /found a promise \(is an await missing\?\)/,
    () => image.apply("Blend", { second: Promise.resolve(image) }),
  ],
  ["INVALID_SOURCE", /takes no source/, () => image.apply("Constant", { width: 1, height: 1, bandValues: 1 })],
  ["INVALID_ARGUMENT", /block was made for "Constant"/, () => create("Blend", new ParameterBlock("Constant"))],
  ["GRID_MISMATCH", /different grids.*Reproject/, () => placed(0).apply("Blend", { second: placed(10) })],
  ["GRID_MISMATCH", /EPSG:32632.*EPSG:32633/, () => placed(0).apply("Blend", { second: placed(0, "EPSG:32633") })],
  ["DUPLICATE_OPERATOR", /"BLEND" is already/, () => registerOperator({ ...Blend, name: "BLEND" })],
  [
    "INVALID_ARGUMENT",
    /needs either image or compose/,
    () => registerOperator({ ...Blend, name: "Idle", image: undefined }),
  ],
  ["INVALID_ARGUMENT", /absolute URL/, () => registerOperator({ ...Blend, name: "Near" }, { module: "./near.js" })],
  [
    "INVALID_ARGUMENT",
    /2 x 2 pixels need 4 samples; band 0 has 3/,
    () => fromArray([1, 2, 3], { width: 2, height: 2 }),
  ],
  [
    "INVALID_ARGUMENT",
    /no uint8 sample can be -1/,
    () => fromArray(Uint8Array.of(1), { width: 1, height: 1, noData: -1 }),
  ],
  [
    "INVALID_ARGUMENT",
    /different types/,
    () => fromArray([Uint8Array.of(1), Int8Array.of(1)], { width: 1, height: 1 }),
  ],
  ["INVALID_ARGUMENT", /no area/, () => grid("1", { geoTransform: [0, 0, 0, 0, 0, 1] })],
  ["INVALID_PARAMETER", /configure: "threads" must be a whole number/, () => configure({ threads: -1 })],
  ["OUT_OF_BOUNDS", /no tile \(1, 0\)/, () => image.getTile(1, 0)],
  ["OUT_OF_BOUNDS", /3 x 1 at \(0, 0\) is not within/, () => image.getData({ x: 0, y: 0, width: 3, height: 1 })],
  ["OUT_OF_BOUNDS", /no pixel \(2, 0\)/, () => Raster.create(image.layout).getSample(2, 0)],
  [
    "INVALID_ARGUMENT",
    /1 band\(s\) of float32; found 2 of float64/,
    () => image.copyData(Raster.create(twoBands.layout)),
  ],
])("%s: %s", async (code, message, call) => {
  const error = await errorOf(call);
  expect(error).toBeInstanceOf(RasterGraphError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test("the registry lists public operators only", () => {
  const names = listOperators().map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["Blend", "Constant", "ZonalStats"]));
  expect(names).not.toContain("Array");
  expect(getDescriptor("constant")).toBe(ConstantDescriptor);
});

describe("properties", () => {
  test("a user's generator runs on first request, once, and its property is inherited", async () => {
    const generate = vi.fn(async ({ node, parameters }) => (await node.getData()).getSample(0, 0) * parameters.width);
    registerPropertyGenerator("Constant", "rowTotal", generate);
    const constant = create("Constant", { width: 3, height: 1, bandValues: 2 });
    const heir = constant.apply("Blend", { second: constant }).apply("ZonalStats", { stats: "SUM" });
    expect([heir.getPropertyNames(), generate.mock.calls.length]).toEqual([["rowTotal", ZONAL_STATS_PROPERTY], 0]);
    expect(await Promise.all([heir.getProperty("ROWTOTAL"), constant.getProperty("rowTotal")])).toEqual([6, 6]);
    expect(await heir.getProperty("rowTotal")).toBe(6);
    expect(generate).toHaveBeenCalledOnce();
  });

  test("a generator that failed is tried again", async () => {
    const generate = vi.fn().mockRejectedValueOnce(new Error("not yet")).mockResolvedValue(1);
    registerOperator({ ...Blend, name: "Moody", properties: { mood: generate } });
    const node = image.apply("Moody", { second: image });
    await expect(node.getProperty("mood")).rejects.toThrow("not yet");
    expect(await node.getProperty("mood")).toBe(1);
  });

  test("what is set wins over what is inherited, and the first source over the second", async () => {
    const [first, second] = [grid("1"), grid("2")];
    const blend = create("Blend", { first, second });
    const note = { from: "second" };
    second.setProperty("note", note);
    expect(await blend.getProperty("note")).toBe(note);
    expect(Object.isFrozen(note)).toBe(false);
    first.setProperty("Note", "first");
    expect(await blend.getProperty("note")).toBe("first");
    blend.setProperty("note", "own");
    expect(await blend.getProperty("note")).toBe("own");
    blend.setProperty("note", undefined);
    expect(await blend.getProperty("note")).toBe("first");
  });

  test("an operator can convert or drop an inherited one, and an unknown name lists the rest", async () => {
    registerOperator({
      ...Blend,
      name: "Strict",
      inherit: { secret: null, scale: (scale, { parameters }) => scale * parameters.share },
    });
    const source = grid("1");
    source.setProperty("secret", 1);
    source.setProperty("scale", 10);
    const node = source.apply("Strict", { second: source });
    expect(await node.getProperty("scale")).toBe(5);
    const error = await errorOf(() => node.getProperty("secret"));
    expect(error).toMatchObject({ code: "UNKNOWN_PROPERTY", message: 'Strict has no property "secret". Known: scale' });
  });
});

describe("edits", () => {
  test("each node downstream follows and is told once, while a request in flight keeps its graph", async () => {
    const top = create("Blend", { first: grid("0"), second: grid("10") });
    const bottom = create("Blend", { first: top, second: top });
    const onChange = vi.fn();
    bottom.on("change", onChange);
    const before = textOf(bottom);
    top.setParameter("share", 1);
    expect([await before, await textOf(bottom), onChange.mock.calls.length]).toEqual(["5", "10", 1]);
    top.setSource("second", grid("7"));
    expect(await textOf(bottom)).toBe("7");
  });

  test("a cycle, or an edit that a node downstream refuses, changes nothing", async () => {
    const top = create("Constant", { width: 1, height: 1, bandValues: 4 });
    const middle = top.apply("Blend", { second: grid("0") });
    const bottom = middle.apply("Blend", { second: middle });
    expect(await errorOf(() => middle.setSource(0, bottom))).toMatchObject({ code: "CYCLE" });
    expect(await errorOf(() => top.setParameter("bandValues", [1, 2]))).toMatchObject({ code: "INVALID_PARAMETER" });
    expect([top.numBands, await textOf(bottom)]).toEqual([1, "2"]);
  });
});

test("a misspelt function of a descriptor is refused, not ignored", async () => {
  const error = await errorOf(() => registerOperator({ ...Blend, name: "Misspelt", validat: () => "never" }));
  expect(error.message).toMatch(/"validat".*Did you mean "validate"/);
});

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { inspect } from "node:util";
import fc from "fast-check";
import {
  composePipelines,
  create,
  createEngine,
  createWritableImage,
  definePipeline,
  fromArray,
  getDescriptor,
  listOperators,
  loadPipeline,
  openRaster,
  param,
  Range,
  RasterGraphError,
  ROI,
  readPipeline,
  registerOperator,
  writeGeoTiff,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { box, collection, errorOf, everyEngine, grid, polygon, temporaryFolder, textOf } from "./support/helpers.js";

const inTemporary = temporaryFolder();

const Ratio = definePipeline({
  name: "Ratio",
  description: "The normalised difference.",
  sources: { nir: { help: "Near infrared" }, red: { help: "Red" } },
  parameters: { scale: param.number("Multiplies the result", { min: 0 }).default(1) },
  build: ({ sources: { nir, red }, parameters, create }) =>
    create("Divide", {
      source0: nir.apply("Subtract", { source1: red }),
      source1: nir.apply("Add", { source1: red }),
    }).apply("MultiplyConst", { constants: [parameters.scale] }),
});

const FromZero = definePipeline({
  name: "FromZero",
  sources: { image: { help: "Any image" } },
  parameters: { limit: param.number("The largest result") },
  build: ({ sources: { image }, parameters }) =>
    image
      .apply("SubtractConst", { constants: image.apply("Extrema").property("minimum") })
      .apply("Clamp", { low: [0], high: parameters.limit }),
});

const [nir, red] = [grid("3 1 5 7"), grid("1 1 3 1")];
const throughText = (value) => loadPipeline(JSON.stringify(value));

describe("a pipeline", () => {
  test.each(everyEngine())("is applied with pipe, and its parameters stay live: $name", async ({ engine }) => {
    const ratio = grid("3 1 5 7", { engine }).pipe(Ratio.with({ red, scale: 4 }));
    const shifted = ratio.pipe((node) => node.apply("AddConst", { constants: 9 }), FromZero.with({ limit: 5 }));
    expect([await textOf(ratio), await textOf(shifted)]).toEqual(["2 0 1 3", "2 0 1 3"]);
    ratio.setParameter("scale", 8);
    expect(await textOf(shifted)).toBe("4 0 2 5");
  });

  test("composes, and names a clash", async () => {
    const Both = composePipelines("Both", Ratio, FromZero);
    expect(await textOf(create(Both, { nir, red, scale: 8, limit: 3 }))).toBe("3 0 2 3");
    expect((await errorOf(() => composePipelines("Twice", FromZero, FromZero))).message).toMatch(/have "limit"/);
  });

  test("once registered, validates, fuses and documents itself like any operator", async () => {
    registerOperator(Ratio);
    const node = nir.apply("ratio", { red }).apply("Absolute");
    expect(await textOf(node)).toBe("0.5 0 0.25 0.75");
    const byHand = create("Divide", {
      source0: nir.apply("Subtract", { source1: red }),
      source1: nir.apply("Add", { source1: red }),
    });
    expect(node.explain()).toBe(byHand.apply("MultiplyConst", { constants: 1 }).apply("Absolute").explain());
    expect(listOperators()).toContain(Ratio);
    expect(getDescriptor("Ratio").parameters.scale.definition.help).toBe("Multiplies the result");
    expect((await errorOf(() => nir.apply("Ratio", { red, scale: -1 }))).message).toMatch(/Ratio: "scale" must be/);
    expect((await errorOf(() => nir.apply("Ratio"))).code).toBe("MISSING_SOURCE");
    expect((await errorOf(() => nir.pipe(FromZero.with({ limit: -1 })))).message).toMatch(/^In FromZero: Clamp/);
  });

  test("takes a list of sources", async () => {
    const Stack = definePipeline({
      name: "Stack",
      sources: { layers: { help: "The bands", many: "list" } },
      build: ({ sources, create }) => create("BandMerge", { sources: sources.layers }),
    });
    for (const pipeline of [Stack, throughText(Stack)])
      expect(await textOf(create(pipeline, { layers: [nir, red] }), 1)).toBe("1 1 3 1");
  });

  test.each([
    [/Did you mean "constants"/, ({ image }) => image.apply("AddConst", { constant: 1 })],
    [/"bandIndices" is missing/, ({ image }) => image.apply("BandSelect")],
    [/Declare that image as a source/, ({ image }) => image.apply("Add", { source1: red })],
    [/no value while it is defined/, ({ image }, { n }) => image.apply("AddConst", { constants: n * 2 })],
    [/must build a stage/, () => red],
  ])("is checked where it is defined: %s", async (message, build) => {
    const definition = { name: "Bad", sources: { image: { help: "" } }, parameters: { n: param.number("") } };
    const define = () =>
      definePipeline({ ...definition, build: ({ sources, parameters }) => build(sources, parameters) });
    expect((await errorOf(define)).message).toMatch(message);
  });
});

describe("JSON", () => {
  test("is readable", () => {
    expect(FromZero.toJSON()).toEqual({
      format: "rastergraph-pipeline",
      version: 1,
      name: "FromZero",
      description: "A pipeline.",
      sources: { image: { help: "Any image" } },
      parameters: { limit: { type: "number", help: "The largest result" } },
      nodes: [
        { id: "extrema", operator: "Extrema", sources: { source0: "image" } },
        {
          id: "subtractConst",
          operator: "SubtractConst",
          sources: { source0: "image" },
          parameters: { constants: { $property: { node: "extrema", name: "minimum" } } },
        },
        {
          id: "clamp",
          operator: "Clamp",
          sources: { source0: "subtractConst" },
          parameters: { low: [0], high: { $parameter: "limit" } },
        },
      ],
      result: "clamp",
    });
  });

  test("carries the pipelines that a graph uses, with their declarations", async () => {
    const node = nir.pipe(composePipelines("Both", Ratio, FromZero).with({ red, scale: 8, limit: 3 }));
    const again = await throughText(node).open();
    expect(await textOf(again)).toBe("3 0 2 3");
    expect(again.toJSON()).toEqual(node.toJSON());
    expect((await errorOf(() => again.setParameter("scale", -1))).code).toBe("INVALID_PARAMETER");
  });

  test("keeps lists, choices and an operator's own kind of parameter", async () => {
    const Measure = definePipeline({
      name: "Measure",
      sources: { image: { help: "" } },
      parameters: {
        stats: getDescriptor("ZonalStats").parameters.stats.default(["SUM"]),
        skipped: param.list(param.range("Left out"), { maxLength: 2 }).optional(),
        rule: param.choice("The rule", ["CENTER", "EXACT"]).default("EXACT"),
      },
      build: ({ sources, parameters: { stats, skipped, rule } }) =>
        sources.image.apply("ZonalStats", {
          stats,
          noDataRanges: skipped,
          coverage: rule,
          zones: collection(polygon(box(0, 0, 3.5, 1))),
        }),
    });
    const loaded = throughText(Measure);
    const sum = async (args) =>
      (await nir.pipe(loaded.with(args)).getProperty(ZONAL_STATS_PROPERTY)).results()[0].value;
    expect([await sum({}), await sum({ skipped: [5] }), await sum({ stats: ["max"] })]).toEqual([12.5, 7.5, 7]);
    expect((await errorOf(() => sum({ skipped: [1, 2, 3] }))).code).toBe("INVALID_PARAMETER");
    expect(loaded.toJSON()).toEqual(Measure.toJSON());
  });

  test("keeps any data that was set as a property", async () => {
    const leaf = fc.oneof(
      fc.double(),
      fc.string(),
      fc.boolean(),
      fc.constant(null),
      fc.float32Array(),
      fc.int16Array(),
    );
    const keys = fc.constantFrom("a", "$node", "$$", "$", "toString", "");
    const { data } = fc.letrec((tie) => ({
      data: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(tie("data")),
        fc.dictionary(keys, tie("data"), { noNullPrototype: true }),
      ),
    }));
    const survives = async (value) => {
      const [source, node] = [grid("1"), nir.apply("Absolute")];
      for (const each of [source, node]) {
        each.setProperty("$note", [value, Range.create(1, true, null, false)]);
        expect(await (await throughText(each).open()).getProperty("$note")).toStrictEqual(
          await each.getProperty("$note"),
        );
      }
    };
    await fc.assert(fc.asyncProperty(data, survives), { seed: 3, numRuns: 150 });
  });

  test("keeps samples bit for bit, with their layout and writes", async () => {
    const samples = Float32Array.from(
      { length: 5000 },
      (_, i) => [Number.NaN, -0, Number.NEGATIVE_INFINITY, i / 7][i % 4],
    );
    const options = {
      width: 100,
      height: 50,
      minX: -3,
      tileWidth: 32,
      noData: -1,
      geoTransform: [5, 2, 0, 9, 0, -2],
      crs: "EPSG:32632",
    };
    const image = createWritableImage([samples, samples], options);
    image.setSamples({ x: 40, y: 1, width: 1, height: 1 }, [[8], [9]]);
    const again = await throughText(image).open();
    expect([again.layout, (await again.getData()).bands]).toEqual([image.layout, (await image.getData()).bands]);
    again.setSamples({ x: 0, y: 0, width: 1, height: 1 }, [[1], [2]]);
  });

  test("names files, which can be replaced, and are found beside a moved pipeline", async () => {
    mkdirSync(inTemporary("moved"));
    await writeGeoTiff(nir, inTemporary("moved/near infrared.tif"));
    const file = await openRaster(inTemporary("moved/near infrared.tif"), { tileWidth: 2 });
    const json = file.apply("AddConst", { constants: 1 }).toJSON();
    expect(json.sources).toMatchObject({
      near_infrared: { file: inTemporary("moved/near infrared.tif"), options: { tileWidth: 2 } },
    });
    expect(await textOf(await loadPipeline(json).open({ near_infrared: red }))).toBe("2 2 4 2");
    json.sources.near_infrared.file = "near infrared.tif";
    writeFileSync(
      inTemporary("moved/graph.json"),
      `\ufeff${JSON.stringify(json, null, 2).replaceAll("\n", "\r\n")}`,
      "utf16le",
    );
    expect(await textOf(await (await readPipeline(inTemporary("moved/graph.json"))).open())).toBe("4 2 6 8");
    expect((await errorOf(() => loadPipeline(json).open())).message).toMatch(
      /at \$\.sources\.near_infrared: .*near infrared/,
    );
    const fromBytes = await openRaster(readFileSync(inTemporary("moved/near infrared.tif")));
    expect((await errorOf(() => throughText(fromBytes).open())).code).toBe("MISSING_SOURCE");
  });

  test("keeps a source's ROI of pixels, and the properties of a source that must be given", async () => {
    const source = grid("1 2 3 4");
    source.setProperty("ROI", new ROI(nir, 5));
    const roi = await (await throughText(source.apply("Absolute")).open()).getProperty("ROI");
    expect(await textOf(roi.getAsImage())).toBe("0 0 1 1");
    await writeGeoTiff(red, inTemporary("red.tif"));
    const fromBytes = await openRaster(readFileSync(inTemporary("red.tif")));
    fromBytes.setProperty("unit", "m");
    expect(await (await throughText(fromBytes).open({ image: red })).getProperty("unit")).toBe("m");
  });

  test("refuses to save a function, and says where it is", async () => {
    const node = nir.apply("AddConst", { constants: nir.apply("Extrema").property("maximum", ([first]) => first) });
    expect(await errorOf(() => node.toJSON())).toMatchObject({
      code: "CANNOT_SAVE",
      message: expect.stringMatching(/\$\.nodes\[1\]\.parameters\.constants: a function/),
    });
  });

  test("a chain of 10,000 nodes is saved and opened", async () => {
    let node = fromArray([0], { width: 1, height: 1 });
    for (let i = 0; i < 10_000; i++) node = node.apply("AddConst", { constants: 1 });
    expect(await textOf(await throughText(node).open())).toBe("10000");
  });

  test.each([
    [/at \$\.version: .*upgrade/, (json) => Object.assign(json, { version: 2 })],
    [/at \$\.format: expected/, () => ({ type: "FeatureCollection" })],
    [/at \$: this is not JSON/, () => "{ nodes: "],
    [
      /at \$\.nodes\[2\]\.operator: .*Did you mean "Clamp"/,
      (json) => Object.assign(json.nodes[2], { operator: "Clmap" }) && json,
    ],
    [
      /at \$\.nodes\[2\]\.operator: There is no operator/,
      (json) => Object.assign(json.nodes[2], { operator: "RasterFile" }) && json,
    ],
    [
      /at \$\.nodes\[2\]\.module: no such member/,
      (json) => Object.assign(json.nodes[2], { module: "file:///x.js" }) && json,
    ],
    [
      /at \$\.nodes\[2\]\.parameters\.low: .*must be/,
      (json) => Object.assign(json.nodes[2].parameters, { low: "x" }) && json,
    ],
    [
      /at \$\.nodes\[1\]\.sources\.source0: no source or node "clamp"/,
      (json) => Object.assign(json.nodes[1].sources, { source0: "clamp" }) && json,
    ],
    [/at \$\.nodes\[1\]\.id: .*twice/, (json) => Object.assign(json.nodes[1], { id: "extrema" }) && json],
    [
      /at \$\.nodes\[2\]\.parameters\.high\.\$parameter: no parameter "limit"/,
      (json) => Object.assign(json, { parameters: {} }),
    ],
  ])("a fault names its path: %s", async (message, spoil) => {
    const error = await errorOf(() => loadPipeline(spoil(FromZero.toJSON())));
    expect([error.code, error.message]).toEqual(["INVALID_PIPELINE", expect.stringMatching(message)]);
  });

  test("a small file cannot ask for a vast graph", async () => {
    const doubling = (id, inner) => ({
      id,
      sources: { a: {} },
      nodes: [
        { id: "b", ...inner, sources: { source0: "a" } },
        { id: "c", ...inner, sources: { source0: "b" } },
      ],
    });
    const pipelines = Array.from({ length: 40 }, (_, i) =>
      doubling(`p${i}`, i ? { pipeline: `p${i - 1}` } : { operator: "Absolute" }),
    );
    expect((await errorOf(() => loadPipeline({ ...FromZero.toJSON(), pipelines }))).message).toMatch(
      /more than 100000 nodes/,
    );
  });

  test("whatever is put anywhere in a file, it opens or gets a clear error", async () => {
    const text = JSON.stringify(nir.pipe(composePipelines("Both", Ratio, FromZero).with({ red, limit: 3 })));
    const places = (value) =>
      Object.keys(value).flatMap((key) => [
        [value, key],
        ...(Object(value[key]) === value[key] ? places(value[key]) : []),
      ]);
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(undefined, null, "image", "__proto__", { $node: "image" }, { $uint8: "=" }, { $range: 3 }),
    );
    const survives = async (index, value) => {
      const json = JSON.parse(text);
      const all = places(json);
      all[index % all.length][0][all[index % all.length][1]] = value;
      const failure = await (async () => textOf(await throughText(json).open()))().then(
        () => undefined,
        (error) => error,
      );
      if (failure && !(failure instanceof RasterGraphError)) throw failure;
      expect(Object.keys(Object.prototype)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), junk, survives), { seed: 5, numRuns: 1500 });
  });
});

describe("printing", () => {
  test("a node shows its tree and which properties are ready, and computes nothing", async () => {
    const engine = createEngine({ threads: 0 });
    const source = grid("1 N / 3 4", { engine });
    const sum = source.apply("Add", { source1: source.apply("MultiplyConst", { constants: [2] }) });
    const node = sum.apply("ZonalStats", { stats: ["MEAN", "MAX"], noDataRanges: [Range.create(0, true, 1, false)] });
    expect(inspect(node)).toBe(`ZonalStats  2 x 2 float32, no-data -9999
│ stats: ["MEAN", "MAX"]
│ noDataRanges: [[0, 1)]
│ properties: ZonalStatsProperty (not computed)
└─ dataImage: Add  2 x 2 float32, no-data -9999
   ├─ source0: Array #1  2 x 2 float32, no-data -9999
   └─ source1: MultiplyConst  2 x 2 float32, no-data -9999
      │ constants: [2]
      └─ source0: Array #1, as above`);
    expect(inspect({ node })).toBe("{ node: [ZonalStats 2 x 2 float32, no-data -9999] }");
    expect(engine.stats().tilesComputed).toBe(0);
    expect(inspect(await node.getProperty(ZONAL_STATS_PROPERTY))).toBe("zone  mean  max\n   0     8   12");
    expect(String(node)).toContain("ZonalStatsProperty (ready)");
  });

  test("classes get rows of their own, and a long table is cut", async () => {
    const zones = fromArray(
      Int32Array.from({ length: 100 }, (_, i) => i >> 1),
      { width: 100, height: 1 },
    );
    const stats = await zones
      .apply("ZonalStats", { zoneImage: zones, stats: ["SUM", "CLASS_COUNT"] })
      .getProperty(ZONAL_STATS_PROPERTY);
    expect(stats.zone(3).toTable()).toEqual({
      columns: ["zone", "class", "sum", "class_count"],
      rows: [
        [3, undefined, 6, undefined],
        [3, 3, undefined, 2],
      ],
    });
    expect(String(stats).split("\n").slice(41)).toEqual(["… 50 group(s) in all. toTable() has every row"]);
  });

  test("a name stays text, in a terminal and in Mermaid", () => {
    const name = '"]\n<b>\u001b[2J';
    const node = nir.pipe(definePipeline({ name, sources: { a: { help: "" } }, build: ({ sources }) => sources.a }));
    expect(String(node)).not.toContain("\u001b");
    expect(node.toMermaid()).toBe(`flowchart LR
  n0["Array"]
  n1["#34;#93;#92;u000a#60;b#62;#92;u001b#91;2J"]
  n0 -->|"a"| n1`);
  });
});

test("an argument whose name starts with $ survives JSON", async () => {
  const sources = { image: { help: "An image" } };
  const inner = definePipeline({
    name: "Inner",
    sources,
    parameters: { $k: param.number("What to add") },
    build: (given) => given.sources.image.apply("AddConst", { constants: given.parameters.$k }),
  });
  const outer = definePipeline({
    name: "Outer",
    sources,
    build: (given) => given.sources.image.pipe(inner.with({ $k: 2 })),
  });
  expect(await textOf(grid("1 2").pipe(loadPipeline(JSON.stringify(outer))))).toBe("3 4");
});

test("a node where none can be saved is called by its class's public name", () => {
  const pipeline = definePipeline({
    name: "WithNodeAsDefault",
    sources: { image: { help: "" } },
    parameters: { classifiers: getDescriptor("ClassifiedStats").parameters.classifiers.default([grid("2")]) },
    build: ({ sources }) => sources.image,
  });
  expect(() => pipeline.toJSON()).toThrow("a RenderedOp cannot be saved");
});

import { execFileSync } from "node:child_process";
import fc from "fast-check";
import {
  create,
  createEngine,
  createWritableImage,
  EditHistory,
  Raster,
  registerOperator,
  transaction,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { CALLS, Centre, MODULE, Probe } from "./fixtures/operators.js";
import { errorOf, everyEngine, grid, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

for (const descriptor of [Probe, Centre]) registerOperator(descriptor, { module: MODULE });
const engines = everyEngine();
const freshEngine = () => createEngine({ threads: 0 });

function changesOf(node) {
  const events = [];
  node.on("change", (event) => events.push(event));
  return events;
}

async function tilesComputedBy(engine, work) {
  const before = engine.stats().tilesComputed;
  await work();
  return engine.stats().tilesComputed - before;
}

const sumOf = async (node) => (await node.getProperty(ZONAL_STATS_PROPERTY)).results()[0].value;

describe("an edit", () => {
  test("reaches each node downstream once, with the values and the region, and no other", async () => {
    const source = grid("1 2 / 3 4");
    const scaled = source.apply("MultiplyConst", { constants: [2] });
    const diamond = create("Add", { source0: scaled, source1: scaled.apply("AddConst", { constants: [1] }) });
    const moved = diamond.apply("Translate", { xTrans: 10, yTrans: 0 });
    const [atSource, atDiamond, atMoved] = [source, diamond, moved].map(changesOf);
    scaled.setParameter("CONSTANTS", [10]);
    expect(await textOf(diamond)).toBe("21 41 / 61 81");
    expect(atSource).toEqual([]);
    expect(atDiamond).toMatchObject([
      { kind: "parameter", name: "constants", region: { x: 0, y: 0, width: 2, height: 2 } },
    ]);
    expect(atDiamond[0].node).toBe(scaled);
    expect([atDiamond[0].oldValue, atDiamond[0].newValue].map((list) => [...list])).toEqual([[2], [10]]);
    expect(atMoved.map(({ region }) => region)).toEqual([{ x: 10, y: 0, width: 2, height: 2 }]);
  });

  test("of a source changes the layout downstream, and the old source is no longer followed", async () => {
    const first = grid("1").apply("AddConst", { constants: [1] });
    const [second, node] = [grid("5 6"), first.apply("MultiplyConst", { constants: [2] })];
    const events = changesOf(node);
    node.setSource(0, second);
    first.setParameter("constants", [7]);
    expect(await textOf(node)).toBe("10 12");
    expect(events).toHaveLength(1);
    expect([events[0].oldValue === first, events[0].newValue === second, node.getSource(0) === second]).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("that is invalid, makes a cycle or is refused downstream changes nothing", async () => {
    const clamped = grid("1 5 9").apply("Clamp", { low: [2], high: [8] });
    const cropped = clamped.apply("BandSelect", { bandIndices: [0, 0] });
    const second = cropped.apply("BandSelect", { bandIndices: [1] });
    const events = changesOf(second);
    expect((await errorOf(() => clamped.setParameter("low", "2"))).code).toBe("INVALID_PARAMETER");
    expect((await errorOf(() => clamped.setParameter("low", [9]))).code).toBe("INVALID_PARAMETER");
    expect((await errorOf(() => clamped.setSource(0, second))).code).toBe("CYCLE");
    expect((await errorOf(() => clamped.setSource(0, clamped))).code).toBe("CYCLE");
    expect((await errorOf(() => cropped.setParameter("bandIndices", [0]))).message).toMatch(/downstream.*BandSelect/);
    expect([await textOf(second), events]).toEqual(["2 5 8", []]);
    second.dispose();
    cropped.setParameter("bandIndices", [0]);
    expect([cropped.numBands, await textOf(second), events]).toEqual([1, "2 5 8", []]);
  });

  test("that only concerns properties keeps the tiles downstream", async () => {
    const engine = freshEngine();
    const stats = grid("1 2 3", { engine }).apply("ZonalStats", { stats: ["SUM"] });
    const node = stats.apply("AddConst", { constants: [1] });
    const events = changesOf(node);
    await node.getData();
    stats.setParameter("stats", ["MAX"]);
    stats.setProperty("unit", "m");
    expect(await tilesComputedBy(engine, () => node.getData())).toBe(0);
    expect([await sumOf(node), await node.getProperty("unit")]).toEqual([3, "m"]);
    expect(events.map(({ region }) => region)).toEqual([undefined, undefined]);
  });

  test("does not compute a costly node upstream again", async () => {
    const counters = new Int32Array(new SharedArrayBuffer(8));
    const bounds = { x: 0, y: 0, width: 8, height: 4 };
    const probe = create("Probe", { bounds, counters, tag: 1 }, { tileWidth: 4, engine: freshEngine() });
    const node = probe.apply("AddConst", { constants: [1] });
    await node.getData();
    node.setParameter("constants", [2]);
    expect([(await node.getData()).getSample(5, 0), counters[CALLS]]).toEqual([7, 2]);
  });

  test.each(engines)("leaves a request in flight on the graph it began with: $name", async ({ engine }) => {
    const node = grid("1 2", { engine, tileWidth: 1 }).apply("AddConst", { constants: [1] });
    const stats = node.apply("ZonalStats", { stats: ["SUM"] });
    const begun = [textOf(node), sumOf(stats)];
    node.setParameter("constants", [10]);
    expect(await Promise.all([...begun, textOf(node), sumOf(stats)])).toEqual(["2 3", 5, "11 12", 23]);
  });

  test("is heard by every listener, even if one throws", () => {
    const first = grid("1").apply("AddConst", { constants: [1] });
    const second = first.apply("Absolute");
    first.on("change", () => expect.unreachable("a listener's fault"));
    const events = changesOf(second);
    expect(() => first.setParameter("constants", [2])).toThrow("a listener's fault");
    expect(events).toHaveLength(1);
  });
});

describe("a transaction", () => {
  test("is checked as a whole, and gives one event", async () => {
    const clamped = grid("1 5 9").apply("Clamp", { low: [0], high: [2] });
    const shifted = clamped.apply("AddConst", { constants: [0] });
    const events = changesOf(shifted);
    transaction(() => {
      clamped.setParameter("low", [4]);
      shifted.setParameter("constants", [100]);
      transaction(() => clamped.setParameter("high", [6]));
    });
    expect(await textOf(shifted)).toBe("104 105 106");
    expect(events.map(({ edits }) => edits.map(({ name }) => name))).toEqual([["low", "high", "constants"]]);
  });

  test("that throws or waits makes no edit", async () => {
    const node = grid("1").apply("AddConst", { constants: [1] });
    const failing = () => {
      node.setParameter("constants", [2]);
      node.setParameter("constant", [3]);
    };
    expect((await errorOf(() => transaction(failing))).code).toBe("UNKNOWN_PARAMETER");
    expect((await errorOf(() => transaction(async () => node.setParameter("constants", [2])))).message).toMatch(/wait/);
    expect(await textOf(node)).toBe("2");
  });

  test("can turn two nodes round", async () => {
    const source = grid("3");
    const added = source.apply("AddConst", { constants: [1] });
    const doubled = added.apply("MultiplyConst", { constants: [2] });
    transaction(() => {
      added.setSource(0, doubled);
      doubled.setSource(0, source);
    });
    expect(await textOf(added)).toBe("7");
  });

  test("is undone and redone from the cache", async () => {
    const engine = freshEngine();
    const node = grid("1 2", { engine }).apply("AddConst", { constants: [1] });
    const stats = node.apply("ZonalStats", { stats: ["SUM"] });
    const read = async () => [await textOf(node), await sumOf(stats)];
    const history = new EditHistory();
    await read();
    history.transaction(() => {
      node.setParameter("constants", [5]);
      node.setSource(0, grid("10 20", { engine }));
    });
    await read();
    const computed = await tilesComputedBy(engine, async () => {
      expect([history.undo(), history.undo(), history.canRedo, await read()]).toEqual([true, false, true, ["2 3", 5]]);
      expect([history.redo(), history.redo(), await read()]).toEqual([true, false, ["15 25", 40]]);
    });
    expect(computed).toBe(0);
    history.undo();
    history.transaction(() => node.setProperty("unit", "m"));
    expect(history.canRedo).toBe(false);
    history.undo();
    expect(node.getPropertyNames()).not.toContain("unit");
  });
});

describe("a writable image", () => {
  const blank = (engine, more = {}) =>
    createWritableImage(new Uint8Array(64), { width: 8, height: 8, tileWidth: 2, tileHeight: 2, engine, ...more });

  test("invalidates only the tiles that depend on a write", async () => {
    const engine = freshEngine();
    const image = blank(engine);
    const moved = image.apply("AddConst", { constants: [1] }).apply("Translate", { xTrans: 0.5, yTrans: 0 });
    const plain = image.apply("AddConst", { constants: [1] });
    const [atPlain, atMoved] = [plain, moved].map(changesOf);
    await Promise.all([plain.getData(), moved.getData()]);
    image.setSamples({ x: 3, y: 4, width: 2, height: 1 }, [7, 300]);
    expect(atPlain).toMatchObject([{ kind: "pixels", region: { x: 3, y: 4, width: 2, height: 1 } }]);
    expect(atMoved[0].region.height).toBeLessThan(8);
    expect(await tilesComputedBy(engine, () => plain.getData())).toBe(2);
    expect(await tilesComputedBy(engine, () => moved.getData())).toBeLessThan(16);
    expect([...(await plain.getData({ x: 2, y: 4, width: 4, height: 1 })).bands[0]]).toEqual([1, 8, 255, 1]);
  });

  test.each([
    ["BoxFilter", { width: 3 }],
    ["Slope", {}],
    ["Dilate", { kernel: { width: 3, height: 3, data: new Array(9).fill(0) } }],
  ])("under %s, a write reaches the neighbours and no further", async (name, args) => {
    const engine = freshEngine();
    const image = blank(engine);
    const filtered = image.apply(name, args);
    const events = changesOf(filtered);
    await filtered.getData();
    image.setSamples({ x: 3, y: 3, width: 1, height: 1 }, [90]);
    expect(events[0].region).toEqual({ x: 2, y: 2, width: 3, height: 3 });
    expect(await tilesComputedBy(engine, () => filtered.getData())).toBe(4);
  });

  test("takes rasters, with their missing pixels, and refuses what does not fit", async () => {
    const image = createWritableImage([1, 2, 3], { width: 3, height: 1, dataType: "uint8", noData: 9 });
    image.setData(await grid("N 5", { minX: 1 }).getData());
    expect(await textOf(image)).toBe("1 N 5");
    const outside = Raster.create({ ...image.layout, minX: 1 });
    expect((await errorOf(() => image.setData(outside))).code).toBe("OUT_OF_BOUNDS");
    const rect = { x: 0, y: 0, width: 2, height: 1 };
    expect((await errorOf(() => image.setSamples(rect, [1]))).message).toMatch(/need 2 samples/);
  });

  test("keeps every write of a transaction, and undoing them leaves other tiles alone", async () => {
    const image = createWritableImage([0, 0, 0, 0], { width: 4, height: 1, tileWidth: 2 });
    const put = (x, value) => image.setSamples({ x, y: 0, width: 1, height: 1 }, [value]);
    const history = new EditHistory();
    history.transaction(() => [put(0, 1), put(1, 2)]);
    put(3, 4);
    expect(await textOf(image)).toBe("1 2 0 4");
    const events = changesOf(image);
    history.undo();
    expect([await textOf(image), events[0].region]).toEqual(["0 0 0 4", { x: 0, y: 0, width: 2, height: 1 }]);
  });
});

test("a tile of a written image and its earlier self is not taken for that of the image twice", async () => {
  const image = createWritableImage([1, 2], { width: 2, height: 1, dataType: "int16", engine: freshEngine() });
  const before = image.apply("Absolute");
  before.dispose();
  image.setSamples({ x: 0, y: 0, width: 1, height: 1 }, [5]);
  const [twice, once] = [image, before.getSource(0)].map((first) => first.apply("Subtract", { source1: image }));
  expect([await textOf(twice), await textOf(once)]).toEqual(["0 0", "-4 0"]);
});

describe("a property as a parameter", () => {
  const maximumOf = (node) =>
    node.apply("ZonalStats", { stats: ["MAX"] }).property(ZONAL_STATS_PROPERTY, (stats) => stats.results()[0].value);

  test.each(engines)("is read on first use, and again after an edit: $name", async ({ engine }) => {
    const source = grid("1 2 4", { engine }).apply("AddConst", { constants: [0] });
    const node = source
      .apply("DivideByConst", { constants: maximumOf(source) })
      .apply("ZonalStats", { stats: ["SUM"] });
    const computed = await tilesComputedBy(engine, () => new Promise((resolve) => setTimeout(resolve, 20)));
    expect([computed, await textOf(node), await sumOf(node)]).toEqual([0, "0.25 0.5 1", 1.75]);
    source.setParameter("constants", [4]);
    expect(await textOf(node)).toBe("0.625 0.75 1");
  });

  test("can be a path into a value, and can feed another property", async () => {
    const source = grid("1 2 4");
    source.setProperty("settings", { bands: [[0]], stats: ["MIN"] });
    const stats = source.apply("ZonalStats", { stats: source.property("settings", ["stats"]) });
    expect(await sumOf(stats)).toBe(1);
    source.setProperty("settings", { stats: ["SUM"] });
    expect(await sumOf(stats)).toBe(7);
  });

  test("is validated when it arrives, and may not decide the layout", async () => {
    const source = grid("1 2 4");
    source.setProperty("numbers", { nine: 9, word: "two" });
    const failureOf = async (name, args) => (await errorOf(() => source.apply(name, args).getData())).message;
    const from = (...path) => source.property("numbers", path);
    expect(await failureOf("Clamp", { low: from("nine"), high: [3] })).toMatch(/^Clamp: /);
    expect(await failureOf("AddConst", { constants: from("word") })).toMatch(/"constants" must be.*"two"/);
    expect(await failureOf("AddConst", { constants: from("ten") })).toMatch(/has no member "ten"/);
    expect(await failureOf("Translate", { xTrans: from("nine") })).toMatch(/layout \(minX.*Await the property/);
    expect((await errorOf(() => source.property("number"))).code).toBe("UNKNOWN_PROPERTY");
  });

  test("cannot come from downstream", async () => {
    const node = grid("1").apply("AddConst", { constants: [1] });
    expect((await errorOf(() => node.setParameter("constants", maximumOf(node)))).code).toBe("CYCLE");
  });
});

test("a source does not keep its consumers alive", () => {
  const script = `import { fromArray } from "rastergraph";
    const source = fromArray([1], { width: 1, height: 1 });
    const dropped = new WeakRef(source.apply("Absolute").on("change", () => {}));
    await dropped.deref().getData();
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(dropped.deref() === undefined, source.width);`;
  const flags = ["--expose-gc", "--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8" })).toBe("true 1\n");
});

describe("after any edits and reads, every node equals the same graph built fresh", () => {
  const SIZE = { width: 6, height: 5, tileWidth: 2, tileHeight: 2 };
  /** Each gives the arguments for a whole number, and the sources and the node to take a property from. */
  const KINDS = [
    ["AddConst", (n) => ({ constants: [n] })],
    ["PeriodicShift", (n) => ({ shiftX: n, shiftY: 1 })],
    ["Add", () => ({})],
    ["BoxFilter", (n) => ({ width: 1 + (n % 3) })],
    ["Centre", () => ({})],
    ["ZonalStats", (n) => ({ stats: [["SUM", "MIN", "MAX"][n % 3]] })],
    ["SubtractConst", (n, stats) => ({ constants: stats(n) })],
  ] as const;
  const firstResult = (stats) => stats.results()[0].value;
  const small = fc.nat(5);
  const step = fc.record({ kind: fc.nat(KINDS.length - 1), n: small, from: fc.nat(), other: fc.nat() });
  const action = fc.record({
    type: fc.constantFrom("parameter", "source", "write", "read", "undo", "redo"),
    at: fc.nat(),
    n: small,
    x: fc.nat(4),
    y: fc.nat(4),
  });

  function build({ samples, steps }, engine) {
    const nodes = [createWritableImage(samples, { ...SIZE, engine })];
    const argumentsAt = (index, { kind, n, other }) =>
      KINDS[kind][1](n, (which) =>
        nodes[other % index]
          .apply("ZonalStats", { stats: [which % 2 ? "MIN" : "MAX"] })
          .property(ZONAL_STATS_PROPERTY, firstResult),
      );
    for (const each of steps) {
      const [name] = KINDS[each.kind];
      const second = name === "Add" ? { source1: nodes[each.other % nodes.length] } : {};
      nodes.push(nodes[each.from % nodes.length].apply(name, { ...argumentsAt(nodes.length, each), ...second }));
    }
    return { nodes, argumentsAt };
  }

  const read = async (node) => [
    await textOf(node),
    node.getPropertyNames().includes(ZONAL_STATS_PROPERTY) && (await sumOf(node)),
  ];

  function checkRegion(before, after, { region }) {
    for (let i = 0; i < after.length; i++) {
      const [x, y] = [(i % 6) - (region?.x ?? 0), Math.floor(i / 6) - (region?.y ?? 0)];
      if (!(region && x >= 0 && y >= 0 && x < region.width && y < region.height)) expect(after[i]).toBe(before[i]);
    }
  }

  test.each([engines[0], engines[1]])("$name", async ({ engine }) => {
    const scenario = async (steps, actions) => {
      const models = [{ samples: Array.from({ length: 30 }, (_, i) => i % 7), steps }];
      const { nodes, argumentsAt } = build(models[0], engine);
      const history = new EditHistory();
      const events = changesOf(nodes.at(-1));
      let position = 0;
      for (const { type, at, n, x, y } of actions) {
        const index = 1 + (at % steps.length);
        const model = structuredClone(models[position]);
        const edited = model.steps[index - 1];
        const before = (await nodes.at(-1).getData()).bands[0];
        events.length = 0;
        if (type === "read") await read(nodes[index]);
        else if (type === "undo") position -= Number(history.undo());
        else if (type === "redo") position += Number(history.redo());
        else {
          history.transaction(() => {
            if (type === "write") {
              model.samples.splice(y * 6 + x, 2, n, -n - 1);
              nodes[0].setSamples({ x, y, width: 2, height: 1 }, [n, -n - 1]);
              return;
            }
            Object.assign(edited, type === "source" ? { from: n } : { n });
            nodes[index].setSource(0, nodes[edited.from % index]);
            for (const entry of Object.entries(argumentsAt(index, edited))) nodes[index].setParameter(...entry);
          });
          models.splice(++position, models.length, model);
        }
        expect(events.length).toBeLessThan(2);
        checkRegion(before, (await nodes.at(-1).getData()).bands[0], events[0] ?? {});
      }
      const fresh = build(models[position], freshEngine()).nodes;
      expect(await Promise.all(nodes.map(read))).toEqual(await Promise.all(fresh.map(read)));
    };
    const inputs = [fc.array(step, { minLength: 1, maxLength: 6 }), fc.array(action, { maxLength: 14 })];
    await fc.assert(fc.asyncProperty(...inputs, scenario), { seed: 7, numRuns: 80 });
  });
});

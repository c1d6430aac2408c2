import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import {
  CoordinateTransforms,
  create,
  createEngine,
  fromArray,
  getRendering,
  Jiffle,
  JiffleBuilder,
  JiffleError,
  Range,
  Raster,
  ROI,
  ROIShape,
} from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, temporaryFolder, textOf } from "./support/helpers.js";

const ENGINES = everyEngine();
const inTemporary = temporaryFolder();
const ROLES = { src: "SOURCE", dest: "DEST" };
const ONE_PIXEL = { x: 0, y: 0, width: 1, height: 1 };

const jiffle = (script, src, more = {}, hints = {}) => create("Jiffle", { script, images: { src }, ...more }, hints);
const textOfRaster = (raster) => textOf({ getData: () => raster });
const ramp = (width, height, options = {}) =>
  fromArray(
    new Float32Array(width * height).map((_, i) => i),
    { width, height, ...options },
  );

async function resultOf(script) {
  return (await create("Jiffle", { script, destBounds: ONE_PIXEL }).getData()).bands[0][0];
}

describe("the language, where the Java implementation is wrong", () => {
  test.each([
    ["dest = (1) / (2) + round(1) / round(2);", 1],
    ["foreach (i in 1:1) if (i) dest = i / 2 + 3000000000;", 3000000000.5],
    ["l = []; l << 1; foreach (v in l) dest = v;", 1],
    ["dest = 1 ? 2 : 0 ? 3 : 4;", 2],
    ["dest = sdev([2, 4, 6]);", 2],
    ["dest = round(null);", NaN],
    ["dest = round(1 / 0, 10);", Infinity],
    ["dest = sign(null);", NaN],
    ["dest = size();", 1],
    ["l = concat(7, [1, 2]); foreach (v in l) { dest = v; break; }", 7],
    ["dest = isnull(min([null, null])) + isnull(range([null])) + isnull(variance([1, null]));", 3],
    ["n = 0; foreach (i in 1:2) n += i; foreach (i in 1:3) n += i; dest = n;", 9],
    ["i = 5; foreach (i in 1:2) ; dest = i;", 5],
    ["{ t = 1; } { t = 2; dest = t; }", 2],
    ["a = b = 2; dest = a + b;", 4],
    ["a.b = 7; a.b %= 4; ; a.b + 1; dest = - -a.b;", 3],
    ["b = 3; dest = 2^b++ + b + isnan(M_NaN);", 13],
    ["options { outside = -9999; } dest = 1e3 + 1E3 + 1.0e3;", 3000],
  ])("%s", async (script, value) => expect(await resultOf(script)).toBe(value));

  test.each([
    ["dest += 1;", "a destination takes only a plain statement"],
    ["v = 1; v[0] = 2;", "is not a destination"],
    ["foreach (i in 1:2) i++;", "loop variable, which cannot be changed"],
    ["init { src = 1; } dest = 1;", "init block cannot make it a variable"],
    ["dest = 1 @ 2;", "is not part of Jiffle"],
    ["dest = 1; ) dest = 2;", "expected a value"],
    ["v = 1; dest = v->bands;", "only a source takes ->"],
    ["l = [[1], 2];", "found a list"],
    ["if (src) t = 1; dest = t;", "ended with the block"],
  ])("refuses %s", (script, message) => expect(() => new Jiffle(script, ROLES)).toThrow(message));

  test("reads only when the read is reached", async () => {
    expect(await textOf(jiffle("if (x() > 0) dest = src[-1, 0] + src[-1, 0];", grid("1 2 3")))).toBe("N 2 4");
  });
});

describe("errors and limits", () => {
  test("an error has the line, the column and a caret, whatever the line ends", async () => {
    const error = await errorOf(() => new Jiffle("\ufeffv = 1;\r\n\tdest = v + scr;\r\n", ROLES));
    expect(error).toBeInstanceOf(JiffleError);
    expect(error).toMatchObject({ code: "INVALID_SCRIPT", line: 2, column: 13 });
    expect(error.message).toContain('Did you mean "src"?');
    expect(error.message.split("\n").slice(1)).toEqual(["   dest = v + scr;", "              ^"]);
  });

  test.each(ENGINES)("a fault of the run names the place and the pixel ($name)", async ({ engine }) => {
    const failure = async (script) =>
      (await errorOf(() => jiffle(script, grid("1 2 0"), {}, { engine }).getData())).message;
    for (const script of ["dest = src[1, 0];", "dest = src[$x() + 1, 0];"]) {
      expect(await failure(script)).toContain('line 1, column 8: at position (2, 0), the pixel (3, 0) is off "src"');
    }
    expect(await failure("dest = randInt(src);")).toContain("(2, 0), randInt needs a bound of at least 1; found 0");
    expect(await failure("dest = src[src];")).toContain('"src" has no band 1');
    expect(await failure("l = [1]; m = l; foreach (v in l) m << v; dest = 1;")).toContain("cannot grow while foreach");
    expect(await failure("until (null) ; dest = 1;")).toContain("more than 1000000 passes");
  });

  test("maxIterations counts the passes of all loops, and a negative one is no limit", async () => {
    const script = "n = 0; foreach (i in 1:3) foreach (j in 1:3) n++; dest = n;";
    const run = (maxIterations) => textOf(jiffle(script, grid("1"), { maxIterations }));
    expect([await run(12), await run(-1)]).toEqual(["9", "9"]);
    expect((await errorOf(() => run(11))).cause.code).toBe("LIMIT_EXCEEDED");
  });

  test("lists cannot fill the memory", async () => {
    const error = await errorOf(() => resultOf("l = [1]; while (1) l = concat(l, l); dest = 1;"));
    expect(error.message).toContain("the lists hold over");
  });

  test.each([
    ["parentheses", (n) => `dest = ${"(".repeat(n)}1${")".repeat(n)};`],
    ["blocks", (n) => `${"{".repeat(n)}dest = 1;${"}".repeat(n)}`],
    ["branches", (n) => `${"if (x() < 1) ".repeat(n)}dest = 1;`],
    ["calls", (n) => `dest = ${"abs(".repeat(n)}1${")".repeat(n)};`],
    ["powers", (n) => `dest = ${"1^".repeat(n)}1;`],
  ])("%s nest 200 deep and no deeper", async (_, nested) => {
    expect(await resultOf(nested(200))).toBe(1);
    for (const depth of [201, 50_000])
      expect((await errorOf(() => resultOf(nested(depth)))).code).toBe("LIMIT_EXCEEDED");
  });

  test("a script of 1 MB runs, and a longer one is refused", async () => {
    const script = `dest = 0${" + x() + 1".repeat(99_999)};`.padEnd(1_000_000);
    expect(await resultOf(script)).toBe(99_999);
    expect((await errorOf(() => resultOf(`${script} `))).code).toBe("LIMIT_EXCEEDED");
  });

  test("names mean nothing outside the script", async () => {
    expect(await resultOf("constructor = 2; process.exit = 3; dest = constructor * process.exit;")).toBe(6);
    for (const script of ["dest = toString();", "dest = constructor;", "dest = valueOf(1);", "dest = Math.PI;"]) {
      expect((await errorOf(() => resultOf(script))).code).toBe("INVALID_SCRIPT");
    }
  });
});

describe("the operator", () => {
  test("takes sources by name, in order, and from a chain", async () => {
    const [a, b] = [grid("5 N"), grid("2 3")];
    expect(await textOf(create("Jiffle", { script: "out = p - q;", images: { p: a, q: b }, destName: "out" }))).toBe(
      "3 N",
    );
    expect(await textOf(a.apply("Jiffle", { script: "dest = src - src1;", sources: [b] }))).toBe("3 N");
    const renamed = create("Jiffle", { script: "dest = src - src1;", sources: [a, b], sourceNames: ["src1", "src"] });
    expect(await textOf(renamed)).toBe("-3 N");
  });

  test("covers all sources, keeps their georeferencing, and refuses different grids", async () => {
    const place = { geoTransform: [10, 1, 0, 20, 0, -1], crs: "EPSG:32632" };
    const images = { a: grid("1 2", place), b: grid("5 6", { ...place, minX: 1 }) };
    const script = "options { outside = 0; } dest = a + b;";
    const sum = create("Jiffle", { script, images });
    expect(sum.layout).toMatchObject({ ...place, width: 3, dataType: "float64", noData: NaN });
    expect(await textOf(sum)).toBe("1 7 6");
    expect(await textOf(create("Jiffle", { script, images, destBounds: { ...ONE_PIXEL, x: 1 } }))).toBe("7");
    const elsewhere = grid("1", { ...place, crs: "EPSG:32633" });
    expect((await errorOf(() => sum.setSource("b", elsewhere))).code).toBe("GRID_MISMATCH");
  });

  test.each(["dest = src;", "dest = src[$x(), 0];"])(
    "destType wraps, and the dataType hint rounds and clamps: %s",
    async (script) => {
      const src = grid("254.9 256 -1 3e9 N");
      expect(await textOf(jiffle(script, src, { destType: "uint8" }))).toBe("254 0 255 255 N");
      expect(await textOf(jiffle(script, src, {}, { dataType: "uint8" }))).toBe("255 255 0 255 N");
    },
  );

  test("has bands up to the highest that is written, or destBands", async () => {
    const sparse = jiffle("dest[2] = src;", grid("4"));
    expect([sparse.numBands, await textOf(sparse, 0), await textOf(sparse, 2)]).toEqual([3, "N", "4"]);
    expect(() => jiffle("dest[src] = 9;", grid("0 1"))).toThrow("destBands must be given");
    expect(await textOf(jiffle("dest[src] = 9;", grid("0 1"), { destBands: 2 }), 1)).toBe("N 9");
  });

  test("applies each source's transforms and no-data ranges", async () => {
    const src = grid("1 2 3 4");
    const halved = {
      srcCoordinateTransforms: [CoordinateTransforms.scale(2, 1)],
      destBounds: { ...ONE_PIXEL, width: 2 },
    };
    expect(await textOf(jiffle("dest = src;", src, halved))).toBe("1 3");
    const twoBands = fromArray(
      [
        [1, 2],
        [10, 20],
      ],
      { width: 2, height: 1 },
    );
    expect(await textOf(jiffle("dest = src;", twoBands, { srcBandTransforms: { src: (x) => x } }))).toBe("1 20");
    expect(await textOf(jiffle("dest = src;", src, { noData: [Range.create(1, false, 3, true)] }))).toBe("1 N N 4");
    expect(await textOf(jiffle("dest = src;", grid("-9999.9 2 3"), { noData: { src: [-9999.9, 3] } }))).toBe("N 2 N");
  });

  test.each(ENGINES)("reads null outside a source's ROI property, inherited or not ($name)", async ({ engine }) => {
    const src = grid("1 2 3 4 / 5 6 7 8", { dataType: "uint8", tileWidth: 3, engine });
    src.setProperty("ROI", new ROI(grid("1 0 1 1 / 0 1 1 0"), 1));
    expect(await textOf(jiffle("dest = src;", src))).toBe("1 N 3 4 / N 6 7 N");
    src.setProperty("ROI", new ROIShape({ x: 1, y: 1, width: 9, height: 9 }));
    expect(await textOf(jiffle("dest = src;", src.apply("Translate", { xTrans: 5 })))).toBe("N N N N / N 6 7 8");
  });

  test("variables replace initialisers, and an edit reaches the result", async () => {
    const node = jiffle("init { k; m = k + 1; } dest = src * m;", grid("1 2"), { variables: { k: 2 } });
    expect(await textOf(node)).toBe("3 6");
    node.setParameter("variables", { k: 9 });
    expect(await textOf(node)).toBe("10 20");
    expect(() => node.setParameter("variables", {})).toThrow('"k" has no value');
  });

  test.each([
    [{ script: "v = src;" }, 'never assigns "dest"'],
    [{ variables: { k: 1 } }, 'no variable "k"'],
    [{ destName: "src" }, 'two images are named "src"'],
    [{ destName: "if" }, "cannot name an image"],
    [{ sourceNames: ["a"] }, "1 name(s) for 0"],
    [{ noData: [1, 2] }, "one entry for each of 1"],
    [{ noData: { scr: 1 } }, 'Did you mean "src"'],
    [{ images: {}, script: "dest = 1;" }, '"destBounds" must be given'],
  ])("refuses %j", (more, message) => expect(() => jiffle("dest = src;", grid("1"), more)).toThrow(message));

  test("rand depends on the seed and the position alone, and is uniform", async () => {
    const draws = async (seed, hints, script = "dest = rand(1);") => {
      const node = create("Jiffle", { script, seed, destBounds: { x: 0, y: 0, width: 100, height: 100 } }, hints);
      return (await node.getData()).bands[0];
    };
    const first = await draws(1);
    for (const { engine } of ENGINES) expect(await draws(1, { engine, tileWidth: 33 })).toEqual(first);
    expect(new Set([...first, ...(await draws(2))]).size).toBe(20_000);
    const counts = Array(10).fill(0);
    for (const digit of await draws(1, {}, "dest = randInt(10.9);")) counts[digit]++;
    expect(counts.map((count) => Math.abs(count - 1000) < 120)).toEqual(Array(10).fill(true));
    const twoPasses = "l = []; foreach (i in 1:2) l << rand(1); dest = range(l) * (rand(1) - rand(1));";
    expect(await draws(1, {}, twoPasses)).not.toContain(0);
  });

  test.each([
    ["dest = src;", [[100, 100, 10, 10]]],
    ["dest = src[-1, 0] + src[2, 3];", [[99, 100, 13, 13]]],
    ["init { r = 2; } l = []; foreach (d in -r:r) l << src[d, d * 2]; dest = median(l);", [[98, 96, 14, 18]]],
    ["dest = src[con(isnull(src), 1, -1), 0];", undefined],
    ["dest = src[$(x() + 1 + width()) % width(), $y() * 2];", [[101, 200, 10, 19]]],
    ["dest = src[src, src];", [[0, 0, 1000, 1000]]],
  ])("works out what a tile needs: %s", async (script, wanted = [[99, 100, 12, 10]]) => {
    const image = await getRendering(jiffle(`options { outside = 0; } ${script}`, ramp(1000, 1000)));
    const needed = image.inputs.map((_, input) => image.mapDestRect({ x: 100, y: 100, width: 10, height: 10 }, input));
    expect(needed.map(({ x, y, width, height }) => [x, y, width, height])).toEqual(wanted);
  });

  test.each([
    ["dest = src - src[$5, $6];", { x: 0, y: 0 }],
    ["dest = src - src[800, 0];", { x: 90, y: 10 }],
  ])("needs nothing between reads that lie apart: %s", async (script, farTile) => {
    const tiles = { tileWidth: 10, tileHeight: 10 };
    const images = { src: ramp(1000, 1000).apply("Null", {}, tiles) };
    const image = await getRendering(create("Jiffle", { script: `options { outside = 0; } ${script}`, images }, tiles));
    expect(new Set(image.getTileDependencies(10, 10, 0))).toEqual(new Set([{ x: 10, y: 10 }, farTile]));
  });

  test.each([
    ["dest = con(src > 1, sin(src), rand(1));", "fused #2 AddConst, #3 JiffleScript, #4 Absolute"],
    [
      "options { outside = 0; } s = 0; foreach (i in -1:1) s += src[i, 0]; dest = s;",
      "fused #3 JiffleScript, #4 Absolute",
    ],
    ["dest = src - src[$1, $0];", "fused #3 JiffleScript, #4 Absolute"],
    ["dest = src[$(x() + 1) % width(), 0];", "fused #3 JiffleScript, #4 Absolute"],
    ["dest = src[x() - x()];", "fused #2 AddConst, #3 JiffleScript, #4 Absolute"],
    ["dest = median([src, 1]);", "Kernel 2: #4 Absolute"],
  ])("fuses with its neighbours where it can: %s", async (script, kernel) => {
    const input = grid("1 -7 3").apply("AddConst", { constants: [1] });
    const chain = jiffle(script, input).apply("Absolute");
    expect(chain.explain()).toContain(`${kernel}. Back end: SIMD`);
    const fused = (await chain.getData()).bands[0];
    expect(fused).toEqual((await jiffle(script, grid("2 -6 4")).getData()).bands[0].map(Math.abs));
  });

  test.each(ENGINES)("reads computed positions and bands, and names the pixel at fault ($name)", async ({ engine }) => {
    const src = fromArray([Int16Array.of(1, 0, 2), Int16Array.of(-10, -20, -30)], { width: 3, height: 1, engine });
    expect(await textOf(jiffle("dest = src[1][$2 - x(), 0];", src))).toBe("-30 -20 -10");
    expect(await textOf(jiffle("dest = src[src == 0];", src))).toBe("1 -20 2");
    expect(await textOf(jiffle("options { outside = 7; } dest = src[$x() * 2, 0];", src))).toBe("1 2 7");
    for (const [script, problem] of [
      ["dest = src[$x() * 2, 0];", 'the pixel (4, 0) is off "src"'],
      ["dest = src[src];", '"src" has no band 2'],
    ]) {
      const { message } = await errorOf(() => jiffle(script, src).getData());
      expect([message.includes("(2, 0)"), message]).toEqual([true, expect.stringContaining(problem)]);
    }
  });

  test("a fused script that reads one far pixel needs nothing in between", async () => {
    const vast = create("Jiffle", { script: "dest = x() + y();", destBounds: { x: 0, y: 0, width: 1e9, height: 1e9 } });
    const node = jiffle("dest = src[$3, $4] - src;", vast).apply("Absolute");
    expect((await node.getData({ x: 5e8, y: 5e8, width: 1, height: 1 })).bands[0][0]).toBe(1e9 - 7);
  });

  test("computes one tile of a vast image", async () => {
    const vast = create("Jiffle", { script: "dest = x() + y();", destBounds: { x: 0, y: 0, width: 1e9, height: 1e9 } });
    const node = jiffle("l = [src, src[1, 1], src[$3, $4]]; dest = sum(l);", vast);
    expect((await node.getData({ x: 5e8, y: 5e8, width: 1, height: 1 })).bands[0][0]).toBe(2e9 + 9);
    const anywhere = await errorOf(() => jiffle("dest = src[src, src];", vast).getTile(0, 0));
    expect(anywhere).toMatchObject({ code: "LIMIT_EXCEEDED", message: expect.stringContaining('where "src" is read') });
  });

  test.each(ENGINES)("reads anywhere in a large source, and from the init block ($name)", async ({ engine }) => {
    const script = "init { first = src[$1, $0]; } at = size() - first - src; dest = src[$at % width(), $at / width()];";
    const [samples] = (await jiffle(script, ramp(700, 600), {}, { engine }).getData()).bands;
    expect(samples.findIndex((sample, i) => sample !== samples.length - 1 - i)).toBe(-1);
    expect(await textOf(jiffle("init { ref = src[$1, $0]; } dest = src - ref;", grid("1 5 9"), {}, { engine }))).toBe(
      "-4 0 4",
    );
  });

  test.each(ENGINES)("changes variables in scan order, whichever tile comes first ($name)", async ({ engine }) => {
    const script = "init { n = 0; last = -1; } dest[0] = n++; dest[1] = last; last = src;";
    const node = jiffle(
      script,
      ramp(1300, 450, { minX: -7, minY: 3 }),
      {},
      { engine, tileWidth: 300, tileHeight: 100 },
    );
    expect((await node.getTile(3, 2)).getSample(893, 203)).toBe(200 * 1300 + 900);
    const [counts, lasts] = (await node.getData()).bands;
    expect(counts.findIndex((count, i) => count !== i || lasts[i] !== i - 1)).toBe(-1);
  });

  test.each([
    "dest = con(src > 1, sin(src) ^ 1.5, rand(1));",
    "l = []; foreach (i in 0:src) l << cos(i); dest = median(l);",
  ])("runs in WebAssembly: %s", async (script) => {
    const engine = createEngine({ threads: 0 });
    await jiffle(script, ramp(8, 8), {}, { engine }).getData();
    expect(engine.stats()).toMatchObject({ simdTiles: 1, scalarTiles: 0 });
  });
});

describe("the direct runtime", () => {
  const runtimeOf = (script, options) => new Jiffle(script, ROLES).getRuntimeInstance(options);
  const zeros = (width, height = 1, dataType = "float64") => Raster.create({ width, height, dataType });

  test("keeps variables from run to run, and null restores an initialiser", async () => {
    const runtime = runtimeOf("init { total = 100; } total += src;");
    runtime.setSourceImage("src", grid("1 2 3"));
    expect([runtime.getVarNames(), runtime.getVar("total"), runtime.getVar("other")]).toEqual([
      ["total"],
      NaN,
      undefined,
    ]);
    await Promise.all([runtime.evaluateAll(null), runtime.evaluateAll()]);
    expect(runtime.getVar("total")).toBe(112);
    runtime.setVar("total", null);
    await runtime.evaluate(1, 0);
    expect(runtime.getVar("total")).toBe(102);
  });

  test("leaves unwritten samples alone, and reads a raster as it was before the run", async () => {
    const raster = await grid("1 2 3 4", { dataType: "int16" }).getData();
    const runtime = runtimeOf("if (x() > 1) dest = src[-1, 0] * 10;");
    runtime.setSourceImage("src", raster);
    runtime.setDestinationImage("dest", raster);
    await runtime.evaluateAll();
    expect(await textOfRaster(raster)).toBe("1 2 20 30");
  });

  test("maps a world to each image, by its own transform or the default one", async () => {
    const [runtime, dest] = [runtimeOf("dest = src + x();"), zeros(4)];
    expect(() => runtime.setDefaultTransform(CoordinateTransforms.identity())).toThrow("a transform needs a world");
    const world = { x: 0, y: 0, width: 1, height: 1 };
    runtime.setWorldByNumPixels(world, 4, 1);
    runtime.setDefaultTransform(CoordinateTransforms.unitBounds({ ...world, width: 4 }));
    runtime.setDestinationImage("dest", dest);
    const src = grid("10 20 30 40 50");
    for (const [transform, wanted] of [
      [undefined, "10 20.25 30.5 40.75"],
      [CoordinateTransforms.identity(), "10 10.25 10.5 10.75"],
      [CoordinateTransforms.translation(1, 0), "20 20.25 30.5 30.75"],
      [CoordinateTransforms.getTransform(world, { ...world, width: 4 }, true), "50 40.25 30.5 20.75"],
    ]) {
      runtime.setSourceImage("src", src, transform);
      await runtime.evaluateAll();
      expect(await textOfRaster(dest)).toBe(wanted);
    }
  });

  test("applies a band transform and the ROI property", async () => {
    const src = fromArray(
      [
        [1, 2, 3],
        [10, 20, 30],
      ],
      { width: 3, height: 1 },
    );
    src.setProperty("ROI", new ROIShape({ ...ONE_PIXEL, width: 2 }));
    const [runtime, dest] = [runtimeOf("dest = src[5];"), zeros(3)];
    runtime.setSourceImage("src", src);
    runtime.setDestinationImage("dest", dest);
    runtime.setSourceImageBandTransform("src", (x, _, band) => (band + x) % 2);
    await runtime.evaluateAll();
    expect(await textOfRaster(dest)).toBe("10 2 N");
  });

  test.each([
    [(runtime) => runtime.evaluateAll(), '"src" has no image'],
    [(runtime) => runtime.setSourceImage("dest", grid("1")), 'no source "dest"'],
    [(runtime) => runtime.setDestinationImage("dest", grid("1")), "must be a Raster"],
    [(runtime) => runtime.setWorldByResolution({ ...ONE_PIXEL, width: 0 }, 1, 1), "not empty"],
    [(runtime) => runtime.setWorldByResolution(ONE_PIXEL, 2, 1), "at most 1"],
    [(runtime) => runtime.setWorldByResolution(ONE_PIXEL, 1e-9, 1), "at least 1e-8"],
    [(runtime) => runtime.setWorldByResolution({ ...ONE_PIXEL, x: 1e17, width: 64 }, 1, 1), "lost in rounding"],
    [(runtime) => runtime.setWorldByNumPixels(ONE_PIXEL, 0, 1), "numX"],
    [(runtime) => runtime.evaluate(NaN, 0), "two finite numbers"],
  ])("refuses wrong call %#", async (call, message) => {
    expect((await errorOf(() => call(runtimeOf("dest = src;")))).message).toContain(message);
  });

  test("scans a large source in strips, reports progress, and can be aborted", async () => {
    const runtime = runtimeOf("init { total = 0; } total += src;");
    runtime.setSourceImage("src", ramp(1000, 1000));
    const progress = [];
    await runtime.evaluateAll({ onProgress: (fraction) => progress.push(fraction) });
    expect(runtime.getVar("total")).toBe((1e6 * (1e6 - 1)) / 2);
    expect([progress.length > 2, progress.at(-1)]).toEqual([true, 1]);
    const controller = new AbortController();
    const aborted = runtime.evaluateAll({ signal: controller.signal, onProgress: () => controller.abort() });
    expect((await errorOf(() => aborted)).code).toBe("ABORTED");
  });
});

describe("Jiffle and JiffleBuilder", () => {
  test("Jiffle takes its roles from the caller, or else from the images block", () => {
    const script = new Jiffle();
    script.setScript("images { a = read; b = write; } v = a;");
    expect(() => script.getRuntimeInstance()).toThrow("Call compile first");
    script.compile();
    expect([script.isCompiled(), script.getImageParams()]).toEqual([true, { a: "SOURCE", b: "DEST" }]);
    script.setImageParams(new Map([["a", Jiffle.ImageRole.DEST]]));
    expect(script.isCompiled()).toBe(false);
    expect(() => script.compile()).toThrow("cannot be read");
  });

  test("the builder makes destinations in three ways, and hands its images back", async () => {
    const src = grid("1 2 3");
    const builder = new JiffleBuilder().script("a = src; b = x(); c = width();").source("src", src);
    await builder
      .dest("a", 1, 0, 2, 1)
      .dest("b", 3, 1)
      .dest("c", { ...ONE_PIXEL, width: 3 })
      .run();
    const texts = await Promise.all(["a", "b", "c"].map((name) => textOfRaster(builder.getImage(name))));
    expect(texts).toEqual(["2 3", "0 1 2", "0 2 2"]);
    expect([builder.removeImage("src") === src, builder.getImage("src")]).toEqual([true, undefined]);
    builder.clear();
    expect(builder.getImage("a")).toBeUndefined();
    expect(() => builder.getRuntime()).toThrow("no script");
  });

  test("the builder reads a script file, and passes its options on", async () => {
    writeFileSync(inTemporary("draw.jfl"), "\ufeff// größe\r\nout = rand(1);\r\n", "utf16le");
    const draw = async (seed) => {
      const builder = new JiffleBuilder({ seed }).script(pathToFileURL(inTemporary("draw.jfl")));
      return (await builder.dest("out", 1, 1).run()).getImage("out").getSample(0, 0);
    };
    expect(await draw(0)).toBe(await resultOf("dest = rand(1);"));
    expect(await draw(1)).not.toBe(await draw(0));
    expect((await errorOf(() => new Jiffle(pathToFileURL(inTemporary("absent.jfl"))))).code).toBe("IO_FAILED");
  });
});

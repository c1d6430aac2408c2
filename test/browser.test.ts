import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { zipSync } from "fflate";
import * as inNode from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import { fingerprintsOfFiles, fingerprintsOfOperators } from "./fixtures/browser/samples.js";
import { chromiumPages } from "./support/chromium.js";
import { box, collection, expectClose, polygon } from "./support/helpers.js";
import { has, needs, shared } from "./support/needs.js";
import { type Mode, viteProject } from "./support/vite-project.js";

needs("shared", "chromium");

const newPage = chromiumPages();
const project = viteProject();
const canRun = has("shared") && has("chromium");
beforeAll(() => canRun && project.prepare(), 300_000);

const once = (make) => {
  let made: unknown;
  return () => (made ??= make());
};

const MODES = [
  { server: "build", isolated: true, wasm: true },
  { server: "build", isolated: false, wasm: true },
  { server: "build", isolated: false, wasm: false },
  { server: "dev", isolated: true, wasm: true },
  { server: "dev", isolated: false, wasm: true },
].map((mode: Mode) => ({ ...mode, address: once(() => project.serve(mode)) }));
const [ISOLATED, PLAIN, WITHOUT_WASM, , DEV] = MODES;
const MODE_NAME = "$server, isolated: $isolated, WebAssembly: $wasm";

/** Adds up the tiles that workers report, apart from the engine's own count. */
function watchWorkers() {
  globalThis.inWorkers = { simdTiles: 0, scalarTiles: 0 };
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => {
        for (const name in inWorkers) inWorkers[name] += data.counters?.[name] ?? 0;
      });
    }
  };
}

async function visit(mode, path = "") {
  const { page, problems } = await newPage();
  page.setDefaultTimeout(100_000);
  await page.addInitScript(watchWorkers);
  await page.goto((await mode.address()) + path);
  expect(await page.evaluate(() => [crossOriginIsolated, "SharedArrayBuffer" in globalThis])).toEqual([
    mode.isolated,
    mode.isolated,
  ]);
  // Side files are looked for, and need not be there.
  return { page, problems: () => problems.filter((problem) => !problem.includes("status of 404")) };
}

const luxembourg = (name) => shared(`zonal/luxembourg/${name}`);
const fileAt = (path) => ({ name: basename(path), bytes: [...readFileSync(path)] });
const fileOf = (name, text) => ({ name, bytes: [...Buffer.from(text)] });

async function drop(page, ...files) {
  await page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const { name, bytes } of files) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

async function tableOn(page) {
  await page.locator("main[aria-busy=false]").waitFor();
  return page
    .locator("tbody tr")
    .evaluateAll((rows) =>
      rows.map(({ cells: [name, ...values] }) => [name.textContent, ...values.map(({ title }) => Number(title))]),
    );
}

async function expectCantons(page, coverage) {
  const stats = ["COUNT", "MIN", "MEAN", "MAX", "SDEV"];
  const dataImage = await inNode.openGeoTiff(luxembourg("elevation.tif"));
  const zones = await inNode.readFeatures(luxembourg("cantons.geojson"));
  const found = await inNode
    .create("ZonalStats", { dataImage, zones, stats, coverage })
    .getProperty(inNode.ZONAL_STATS_PROPERTY);
  const rows = await tableOn(page);
  expect(rows.map(([name]) => name)).toEqual(zones.features.map(({ properties }) => properties.NAME_2));
  for (const [zone, [name, ...values]] of rows.entries()) {
    for (const [column, statistic] of stats.entries()) {
      expectClose(
        values[column],
        found.zone(zone).statistic(statistic).results()[0].value,
        1e-12,
        `${statistic} of ${name}`,
      );
    }
  }
}

describe("the example", () => {
  test.each(MODES)(`gives Node's statistics from workers: ${MODE_NAME}`, async (mode) => {
    const { page, problems } = await visit(mode);
    await drop(page, fileAt(luxembourg("elevation.tif")), fileAt(luxembourg("cantons.geojson")));
    await expectCantons(page, "CENTER");
    const { simdTiles, scalarTiles } = await page.evaluate(() => inWorkers);
    expect(simdTiles + scalarTiles).toBeGreaterThan(0);
    expect(simdTiles > 0).toBe(mode.wasm);
    await page.selectOption("[name=coverage]", "EXACT");
    await expectCantons(page, "EXACT");
    expect(problems()).toEqual([]);
  });

  test("takes chosen files one by one, and says what is wrong with one", async () => {
    const { page } = await visit(PLAIN);
    await drop(page, fileOf("broken.tif", "no image"));
    expect(await page.locator("#problem:visible").textContent()).toContain("broken.tif");
    await page.setInputFiles("#raster input", luxembourg("elevation.tif"));
    expect((await tableOn(page)).map(([name]) => name)).toEqual(["Whole image"]);
    await page.setInputFiles("#zones input", luxembourg("cantons.geojson"));
    await page.getByRole("cell", { name: "Clervaux" }).waitFor();
    await expectCantons(page, "CENTER");
    expect(await page.locator("#problem").isHidden()).toBe(true);
  });

  test("keeps names as text", async () => {
    const { page } = await visit(PLAIN);
    const markup = "<img src=x><b>&amp;";
    const zones = collection(polygon(box(6, 49.6, 6.2, 49.8)));
    zones.features[0].properties = { [markup]: markup };
    await drop(page, fileAt(luxembourg("elevation.tif")), fileOf(`${markup}.geojson`, JSON.stringify(zones)));
    expect((await tableOn(page))[0][0]).toBe(markup);
    expect(await page.locator("#zones strong, [name=field]").allTextContents()).toEqual([`${markup}.geojson`, markup]);
    expect(await page.locator("img, b").count()).toBe(0);
  });
});

const VECTORS = ["zonal/luxembourg/cantons.geojson", "zonal/sao-miguel/municipalities.gpkg"];
const corpus = () =>
  readdirSync(shared("geotiff"))
    .filter((name) => name.endsWith(".tif"))
    .map((name) => `geotiff/${name}`);
const pathsFor = (form) => [...corpus(), ...VECTORS, ...(form === "url" ? ["zonal/luxembourg/cantons.shp"] : [])];
const filesInNode = {
  url: once(() => fingerprintsOfFiles(pathsFor("url"), shared)),
  other: once(() => fingerprintsOfFiles(pathsFor("bytes"), (path) => readFileSync(shared(path)))),
};
const operatorsInNode = once(() => fingerprintsOfOperators(shared));
const failuresIn = (results) => Object.entries(results).filter(([, result]) => typeof result === "string");

async function visitSamples(mode) {
  const visited = await visit(mode, "samples.html");
  expect(await visited.page.evaluate(() => allowsEval)).toBe(false);
  return visited;
}

const tileCounts = (page) =>
  page.evaluate(() => ({
    all: library.engineStats().tilesComputed,
    inWorkers: inWorkers.simdTiles + inWorkers.scalarTiles,
  }));

describe("the library", () => {
  test.each([ISOLATED, PLAIN, WITHOUT_WASM, DEV])(`computes what Node does: ${MODE_NAME}`, async (mode) => {
    const { page, problems } = await visitSamples(mode);
    const [found, wanted] = await Promise.all([page.evaluate(() => runOperators()), operatorsInNode()]);
    expect([...failuresIn(found), ...failuresIn(wanted)]).toEqual([]);
    for (const [name, numbers] of Object.entries(wanted)) {
      expect(numbers[0], name).toBeGreaterThan(0);
      expect(found[name], name).toHaveLength(numbers.length);
      for (const [index, number] of numbers.entries()) expectClose(found[name][index], number, 1e-11, name);
    }
    expect((await tileCounts(page)).inWorkers).toBeGreaterThan(0);
    expect(problems()).toEqual([]);
  });

  test.each([
    { ...ISOLATED, form: "bytes" },
    { ...PLAIN, form: "url" },
    { ...PLAIN, form: "bytes" },
    { ...WITHOUT_WASM, form: "blob" },
    { ...DEV, form: "blob" },
  ])(`reads every file as Node does, by $form: ${MODE_NAME}`, async (mode) => {
    const { page, problems } = await visitSamples(mode);
    const [found, wanted] = await Promise.all([
      page.evaluate(([paths, form]) => readFiles(paths, form), [pathsFor(mode.form), mode.form]),
      (filesInNode[mode.form] ?? filesInNode.other)(),
    ]);
    expect(failuresIn(wanted)).toEqual([]);
    const refusal = expect.stringMatching(/needs WebAssembly.*'wasm-unsafe-eval'/);
    const refused = mode.wasm ? {} : { "geotiff/rgb-webp.tif": refusal, [VECTORS[1]]: refusal };
    expect(found).toEqual({ ...wanted, ...refused });
    const { all, inWorkers } = await tileCounts(page);
    expect(all).toBeGreaterThan(corpus().length);
    expect(inWorkers).toBe(mode.form === "bytes" && !mode.isolated ? 0 : all);
    expect(problems()).toEqual([]);
  });

  test("reads the text of a Shapefile that lies uncompressed in shared memory", async () => {
    const partOf = (extension) => [`cantons.${extension}`, readFileSync(luxembourg(`cantons.${extension}`))];
    const members = Object.fromEntries(["shp", "shx", "dbf"].map(partOf));
    members["cantons.dbf"].write("Zürich ", members["cantons.dbf"].indexOf("Clervaux"));
    const { page } = await visitSamples(ISOLATED);
    const name = await page.evaluate(
      async (bytes) => (await library.readFeatures(Uint8Array.from(bytes))).features[0].properties.NAME_2,
      [...zipSync(members, { level: 0 })],
    );
    expect(name).toBe("Zürich");
  });

  test("has Node's exports, and names the remedy for what needs Node", async () => {
    const { page } = await visitSamples(PLAIN);
    const names = await page.evaluate(() => Object.keys(library));
    expect(names.sort()).toEqual(
      Object.keys(inNode)
        .filter((name) => name !== "inspect")
        .sort(),
    );
    const messages = await page.evaluate(async () => {
      const node = await library.openRaster("shared/zonal/olinda/elevation.tif");
      const calls = [
        () => library.writeGeoTiff(node, "out.tif"),
        () => library.writePng(node, "out.png"),
        () => library.openRaster("file:///data/dem.tif"),
        () => library.openRaster("C:\\data\\dem.tif"),
        () => library.openRaster("/home/me/dem.tif"),
        async () => node.apply("Reproject", { crs: "EPSG:5880" }),
      ];
      return Promise.all(calls.map((call) => call().then(String, (error) => error.message)));
    });
    const remedies = [/toGeoTiff/, /toPng/, /only in Node/, /only in Node/, /web page|404/, /loadCoordinateSystems/];
    expect(messages).toEqual(remedies.map((remedy) => expect.stringMatching(remedy)));
  });
});

test("Vite complains of nothing but the size of chunks", () => {
  expect(project.complaints.filter((message) => !message.includes("chunks are larger"))).toEqual([]);
});

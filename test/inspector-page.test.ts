import { readFileSync } from "node:fs";
import {
  create,
  defineOperator,
  fromArray,
  loadPipeline,
  openGeoTiff,
  param,
  registerOperator,
  toGeoJSON,
  writeGeoTiff,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";
import { expect, test } from "vitest";
import { chromiumPages } from "./support/chromium.js";
import { box, collection, grid, polygon, temporaryFolder, textOf } from "./support/helpers.js";
import { inspecting } from "./support/inspector.js";
import { needs } from "./support/needs.js";

needs("chromium");
const newPage = chromiumPages();
const at = temporaryFolder();
const PATIENCE = { timeout: 30_000 };

async function open(node, options?) {
  const inspector = await inspecting(node, options);
  const { page, problems } = await newPage({ viewport: { width: 1200, height: 800 } });
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(inspector.url);
  const click = (name) => page.getByRole("button", { name, exact: true }).click();
  const finished = () => page.waitForSelector("#map[data-state=finished]");
  const select = async (label) => {
    await page.locator(".card", { has: page.getByText(label, { exact: true }) }).click();
    await page.locator("#node h3", { hasText: label }).waitFor();
    await finished();
  };
  const enter = async (label, text) => {
    await page.getByLabel(label, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
  };
  /** The exact values, which the cells have as their titles. */
  const rows = () =>
    page.$$eval("tbody tr", (all) => all.map((row) => [...row.cells].map(({ title }) => Number(title))));
  const downloaded = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), click(name)]);
    return readFileSync(await download.path(), "utf8");
  };
  return { ...inspector, page, problems, requests, click, finished, select, enter, rows, downloaded };
}

/** The drawn colour at the middle of each pixel in the middle row, for an image that fills the width of the map. */
const coloursAcross = (page, width) =>
  page.$eval(
    "canvas.pixels",
    (canvas, count) =>
      Array.from({ length: count }, (_, column) => {
        const x = 16 + ((column + 0.5) * (canvas.width - 32)) / count;
        return canvas
          .getContext("2d")
          .getImageData(x, canvas.height / 2, 1, 1)
          .data.join();
      }),
    width,
  );

const [LOW, HIGH, CLEAR] = ["68,1,84,255", "253,231,37,255", "0,0,0,0"];

test("an edit redraws the map, an invalid one shows its message, and the edited graph is saved", async () => {
  await writeGeoTiff(grid("1 2 3 4 N"), at("steps.tif"));
  const steps = await openGeoTiff(at("steps.tif"));
  const clamped = steps.apply("Clamp", { low: [1], high: [2] });
  const { page, problems, requests, url, click, select, enter, downloaded } = await open(clamped.apply("Null"));
  await select("Clamp");
  expect(await coloursAcross(page, 5)).toEqual([LOW, HIGH, HIGH, HIGH, CLEAR]);

  await enter("low", "3");
  await expect.poll(() => page.locator("form [role=alert]").textContent(), PATIENCE).toMatch(/^Clamp: .*low.*3/);
  expect(clamped.getParameter("low")).toEqual([1]);

  // The refused value is still in the form, and is valid together with this one.
  await enter("high", "4");
  await expect.poll(() => coloursAcross(page, 5), PATIENCE).toEqual([LOW, LOW, LOW, HIGH, CLEAR]);
  expect(await page.locator("form [role=alert]").textContent()).toBe("");
  expect(await textOf(clamped)).toBe("3 3 3 4 N");
  expect(await textOf(await loadPipeline(await downloaded("Save pipeline")).open())).toBe("3 3 3 4 N");

  await click("Undo");
  await expect.poll(() => coloursAcross(page, 5), PATIENCE).toEqual([LOW, HIGH, HIGH, HIGH, CLEAR]);
  expect(await page.getByLabel("high", { exact: true }).inputValue()).toBe("2");

  clamped.setParameter("low", [2]);
  await expect.poll(() => page.getByLabel("low", { exact: true }).inputValue(), PATIENCE).toBe("2");

  expect(requests.filter((each) => !each.startsWith(url) && !each.startsWith("blob:"))).toEqual([]);
  expect(problems).toEqual([expect.stringContaining("400")]);
});

test("a property shows the same statistics as Node, sorts, follows an edit upstream and downloads", async () => {
  const samples = Array.from({ length: 60 * 20 }, (_, index) => 100 * Math.sin(index));
  // Each is a source of its own, so the page and Node share nothing through the cache.
  const newImage = () => fromArray(samples, { width: 60, height: 20, dataType: "float64" });
  const zones = collection(...[0, 20, 40].map((x) => polygon(box(x, 0, x + 17.5, 20))));
  const statsOf = (dataImage) => create("ZonalStats", { dataImage, zones, stats: ["MEAN", "SDEV"], coverage: "EXACT" });
  const inNode = async (factor) =>
    (
      await statsOf(newImage().apply("MultiplyConst", { constants: [factor] })).getProperty(ZONAL_STATS_PROPERTY)
    ).toTable();
  const scaled = newImage().apply("MultiplyConst", { constants: [1] });
  const { page, problems, click, select, rows, downloaded } = await open(statsOf(scaled).apply("Absolute"));
  await select("ZonalStats");
  await click(ZONAL_STATS_PROPERTY);
  await page.waitForSelector("table");
  const expected = (await inNode(1)).rows;
  expect(await rows()).toEqual(expected);

  await click("mean");
  expect(await rows()).toEqual(expected.toSorted((a, b) => a[1] - b[1]));
  await click("mean");
  expect(await rows()).toEqual(expected.toSorted((a, b) => b[1] - a[1]));
  expect(await downloaded("Download CSV")).toBe(`zone,mean,sdev\n${expected.map((row) => `${row}\n`).join("")}`);

  scaled.setParameter("constants", [3]);
  await expect.poll(rows, PATIENCE).toEqual((await inNode(3)).rows);
  await expect
    .poll(() => page.locator(".card .time").allTextContents(), PATIENCE)
    .toContainEqual(expect.stringMatching(/^properties [\d.]+ m?s/));
  expect(await page.locator("footer").textContent()).toMatch(/Cache .* of 128 MiB.*\d+ hit/);
  expect(problems).toEqual([]);
});

test("the pointer reads the pixel and the polygon under it, and geometry and histograms download", async () => {
  const node = grid("5 5 7 9 9", { geoTransform: [100, 10, 0, 500, 0, -10] }).apply("Vectorize");
  const { page, problems, click, finished, downloaded } = await open(node);
  await finished();
  await click("vectors");
  await page.waitForSelector("table");
  const readout = async () => {
    await page.locator("#map").hover({ position: { x: 5, y: 200 } });
    await page.locator("#map").hover();
    await page.waitForFunction(() => /\d/.test(document.querySelector("#readout b")?.textContent));
    return page.locator("#readout > *").allTextContents();
  };
  await expect.poll(readout, PATIENCE).toEqual([expect.stringContaining("value 7"), "7", "pixel 2, 0 · map 125, 495"]);
  expect(JSON.parse(await downloaded("Download GeoJSON"))).toEqual(toGeoJSON(await node.getProperty("vectors"), node));

  await click("Histogram");
  await page.getByText("5 samples, up to 2 in a bin").waitFor();
  const { bins } = JSON.parse(await downloaded("Download JSON"));
  expect([0, 63, 127].map((bin) => bins[0][bin])).toEqual([2, 1, 2]);
  expect(problems).toEqual([]);
});

test("panning away hangs up on the tiles that left the view", async () => {
  const { page, finished, click } = await open(create("Constant", { width: 4096, height: 4096, bandValues: [1] }));
  await finished();
  // From here on no tile is answered, as if each took very long.
  const [asked, dropped] = [new Set(), new Set()];
  await page.route("**/tile?*", (route) => void asked.add(route.request()));
  page.on("requestfailed", (request) => dropped.add(request));
  for (const size of [1, 2, 3, 4]) {
    await click("Zoom in");
    await page.waitForTimeout(100 * size);
  }
  const waiting = () => [...asked].filter((request) => !dropped.has(request));
  await expect.poll(() => waiting().filter((request) => request.url().includes("level=0")).length, PATIENCE).toBe(4);
  const before = waiting();

  const { x, y, width } = await page.locator("#map").boundingBox();
  for (let drag = 0; drag < 4; drag++) {
    await page.mouse.move(x + width - 20, y + 300);
    await page.mouse.down();
    await page.mouse.move(x + 60, y + 300, { steps: 4 });
    await page.mouse.up();
  }
  await expect.poll(() => before.filter((request) => !dropped.has(request)).length, PATIENCE).toBe(0);
  await expect.poll(() => waiting().length, PATIENCE).toBeGreaterThan(0);
});

test("names and attributes stay text", async () => {
  const hostile = (what) => `<img src=x onerror=document.title='${what}'>`;
  const Remark = defineOperator({
    name: "Remark",
    description: hostile("description"),
    sources: { images: { help: "", many: "named" } },
    parameters: { remark: param.string(hostile("help")) },
    validate: ({ parameters }) => (parameters.remark.includes("refused") ? parameters.remark : undefined),
    compose: ({ sources }) => Object.values(sources.images)[0],
  });
  registerOperator(Remark);
  await writeGeoTiff(grid("1 2"), at(`${hostile("file")}.tif`));
  const file = await openGeoTiff(at(`${hostile("file")}.tif`));
  const node = create(Remark, { images: { [hostile("source")]: file, other: file }, remark: hostile("value") });
  node.setProperty(hostile("property"), [{ [hostile("column")]: hostile("cell") }, { [hostile("column")]: "=1+1" }]);
  const { page, problems, click, finished, downloaded } = await open(node, { title: hostile("title") });
  await finished();
  await click(hostile("property"));
  await page.waitForSelector("table");
  await page.getByLabel("remark", { exact: true }).fill(hostile("refused"));
  await page.keyboard.press("Control+Enter");
  await page.locator("form [role=alert]").waitFor();

  const text = await page.locator("body").textContent();
  for (const what of [
    "description",
    "help",
    "file",
    "source",
    "value",
    "property",
    "column",
    "cell",
    "title",
    "refused",
  ])
    expect(text).toContain(hostile(what));
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.title()).toBe(`${hostile("title")} – rastergraph`);
  expect(await downloaded("Download CSV")).toContain("\n'=1+1\n");
  expect(problems).toEqual([expect.stringContaining("400")]);
});

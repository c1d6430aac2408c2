import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { request } from "node:http";
import { createInterface } from "node:readline";
import {
  create,
  defineOperator,
  fromArray,
  inspect,
  Kernel,
  openGeoTiff,
  registerOperator,
  SourcelessOpImage,
  writeGeoTiff,
} from "rastergraph";
import { describe, expect, onTestFinished, test } from "vitest";
import { CLI, errorOf, everyEngine, grid, rastergraph, temporaryFolder, textOf } from "./support/helpers.js";
import { inspecting } from "./support/inspector.js";

const at = temporaryFolder();
const engines = everyEngine();
const PATIENCE = { timeout: 30_000 };

/** `fetch` would tidy the path, and keeps Host and Origin to itself. */
async function rawRequest(url, { path = new URL(url).pathname, body = "", ...options }) {
  const [response] = await once(request(url, { path, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join("") };
}

describe("the guards", () => {
  const edit = (url, options) =>
    rawRequest(url, {
      path: `${new URL(url).pathname}parameters?node=0`,
      method: "POST",
      body: '{"constants":"5"}',
      ...options,
    });

  test("every start has a token of its own, without which nothing is answered", async () => {
    const [{ url }, other] = [await inspecting(grid("1")), await inspecting(grid("1"))];
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{48}\/$/);
    const token = new URL(url).pathname.slice(1, -1);
    for (const start of ["", "/", new URL(other.url).pathname, `/${token.slice(1)}/`, `/${token}0/`, `/?${token}/`])
      for (const rest of ["", "graph", "main.js"]) {
        const { status, text } = await rawRequest(url, { path: start ? start + rest : `/${rest}` });
        expect([status, text.includes(token)]).toEqual([403, false]);
      }
    const page = await rawRequest(url, {});
    expect(page.status).toBe(200);
    expect(page.headers["content-security-policy"]).toContain("default-src 'none'");
    expect((await fetch(url.slice(0, -1))).url).toBe(url);
  });

  test("another Host or Origin is refused, even with the token", async () => {
    const node = grid("1").apply("AddConst", { constants: [1] });
    const { url } = await inspecting(node);
    const { port, origin } = new URL(url);
    for (const headers of [
      { host: `rebound.invalid:${port}` },
      { host: `localhost.invalid:${port}`, origin: `http://localhost.invalid:${port}` },
      { host: "127.0.0.1" },
      { origin: "http://elsewhere.invalid" },
      { origin: `${origin}0` },
      { origin: "null" },
    ])
      expect((await edit(url, { headers })).status).toBe(403);
    expect((await edit(url, { method: "GET", body: "" })).status).toBe(404);
    expect(await textOf(node)).toBe("2");
    expect(
      (await edit(url, { headers: { host: `localhost:${port}`, origin: `http://localhost:${port}` } })).status,
    ).toBe(200);
    expect(await textOf(node)).toBe("6");
  });

  test("no request makes it open another file", async () => {
    await writeGeoTiff(grid("1 2"), at("given.tif"));
    await writeGeoTiff(grid("8 9"), at("private.tif"));
    writeFileSync(at("private.geojson"), '{"type":"FeatureCollection","features":[]}');
    const node = (await openGeoTiff(at("given.tif"))).apply("ZonalStats", { stats: ["SUM"] });
    const { url, ask, idOf } = await inspecting(node);
    for (const path of ["../node/cli.js", "..%2fnode%2fcli.js", "index.html/../../../NOTICE", at("private.tif")])
      expect((await rawRequest(url, { path: new URL(url).pathname + path })).status).toBe(404);
    const refusal = async (label, texts) =>
      (await errorOf(async () => ask("parameters", { node: await idOf(label) }, texts))).message;
    expect(await refusal("given.tif", { origin: JSON.stringify({ address: at("private.tif") }) })).toMatch(
      /has no parameter "origin"/,
    );
    expect(await refusal("ZonalStats", { dataImage: at("private.tif") })).toMatch(/has no parameter "dataImage"/);
    expect(await refusal("ZonalStats", { zones: at("private.geojson") })).toMatch(/must be a GeoJSON/);
    expect(await refusal("ZonalStats", { roi: JSON.stringify({ $file: at("private.tif") }) })).toMatch(/no such kind/);
    expect(await refusal("ZonalStats", { roi: '{"$roi":{"image":{"$node":"given"}}}' })).toMatch(
      /cannot name another node/,
    );
    expect(await textOf(node)).toBe("1 2");
  });

  test("a malformed request gets a message, and the server goes on", async () => {
    const { url, ask } = await inspecting(grid("1").apply("AddConst", { constants: [1] }));
    expect(await edit(url, { body: "{" })).toMatchObject({ status: 400, text: expect.stringContaining("not JSON") });
    expect((await edit(url, { body: '{"constants":5}' })).status).toBe(400);
    expect((await edit(url, { body: " ".repeat(5e6) })).status).toBe(413);
    const { picture } = await ask("legend", { node: 0 }, {});
    for (const [path, query, message] of [
      ["node", { node: 7 }, /no node 7/],
      ["node", { node: "__proto__" }, /whole number/],
      ["pixel", { node: 0, x: 1, y: 0 }, /not within the image/],
      ["tile", { picture, level: 1e9, x: 0, y: 0 }, /no tile/],
      ["tile", { picture, level: 0, x: 1, y: 0 }, /no tile/],
      ["tile", { picture: "other", level: 0, x: 0, y: 0 }, /out of date/],
      ["result", { node: 0, kind: "measure", name: "constructor" }, /no measure/],
    ])
      await expect(ask(path, query)).rejects.toThrow(message);
    expect((await ask("graph")).nodes).toHaveLength(2);
  });

  test("a port can be chosen, and one that is taken is refused", async () => {
    const first = await inspect(grid("1"));
    const port = Number(new URL(first.url).port);
    expect(await errorOf(() => inspect(grid("1"), { port }))).toMatchObject({ code: "IO_FAILED" });
    await first.close();
    expect(new URL((await inspecting(grid("1"), { port })).url).port).toBe(String(port));
    expect(await errorOf(() => inspect("dem.tif"))).toMatchObject({ code: "INVALID_ARGUMENT" });
  });
});

const GREYS = { ramp: "grey", stretch: [0, 255] };

/** With `GREYS`, the samples themselves. No-data is -1. */
async function tileOf({ send }, query, signal?) {
  const response = await send("tile", { level: 0, x: 0, y: 0, ...query }, undefined, signal);
  const rgba = new Uint8Array(await response.arrayBuffer());
  const [width, progress] = ["tile-width", "tile-progress"].map((name) => Number(response.headers.get(name)));
  const values = Array.from({ length: rgba.length / 4 }, (_, index) => (rgba[4 * index + 3] ? rgba[4 * index] : -1));
  return { width, progress, values };
}

async function finishedTile(inspector, query) {
  const tile = await tileOf(inspector, query);
  return tile.progress === 1 ? tile : finishedTile(inspector, query);
}

describe("the map", () => {
  test.each(engines)("shows the middle pixel of each square on $name", async ({ engine }) => {
    const [width, height] = [1301, 1100];
    const valueAt = (x, y) => (7 * x + 13 * y) % 251;
    const samples = Uint8Array.from({ length: width * height }, (_, i) => valueAt(i % width, Math.floor(i / width)));
    const layout = { width, height, minX: -70, minY: 9, tileWidth: 300, tileHeight: 77, noData: 5, engine };
    const inspector = await inspecting(fromArray(samples, layout).apply("Null"));
    const { picture } = await inspector.ask("legend", { node: 0 }, GREYS);
    for (const [level, x, y, columns, rows] of [
      [2, 0, 0, 326, 275],
      [1, 1, 1, 139, 38],
      [0, 2, 1, 277, 512],
    ]) {
      const middle = (tile, index, length) =>
        Math.min(length - 1, ((512 * tile + index) << level) + ((1 << level) >> 1));
      const expected = Array.from({ length: columns * rows }, (_, i) =>
        valueAt(middle(x, i % columns, width), middle(y, Math.floor(i / columns), height)),
      ).map((value) => (value === 5 ? -1 : value));
      const tile = await finishedTile(inspector, { picture, level, x, y });
      expect(tile.width).toBe(columns);
      expect(tile.values.join()).toBe(expected.join());
    }
  });

  test("reads only the rows that it shows of a wide image in strips", async () => {
    const [width, height] = [20_000, 128];
    const valueAt = (x, y) => (x + 3 * y) % 251;
    const samples = Uint8Array.from({ length: width * height }, (_, i) => valueAt(i % width, Math.floor(i / width)));
    const inspector = await inspecting(fromArray(samples, { width, height, tileWidth: width, tileHeight: 4 }));
    const { picture } = await inspector.ask("legend", { node: 0 }, GREYS);
    const expected = Array.from({ length: 512 * 4 }, (_, i) => valueAt(32 * (i % 512) + 16, 32 * (i >> 9) + 16));
    expect((await finishedTile(inspector, { picture, level: 5 })).values).toEqual(expected);
    expect((await inspector.ask("status")).times[0].pixels).toBeLessThanOrEqual(4 * 512 * 32);
  });

  test("drafts a vast image from a few blocks all over it, and refines it on request", async () => {
    const computed = [];
    /** A quarter of a million blocks, brighter to the south. */
    const side = 2 ** 17;
    class Vast extends SourcelessOpImage {
      computeRect(_, destination) {
        computed.push(destination.minY);
        destination.bands[0].fill(1 + Math.floor((200 * destination.minY) / side));
      }
    }
    const descriptor = defineOperator({
      name: "Vast",
      description: "",
      sources: {},
      parameters: {},
      layout: () => ({ width: side, height: side, tileWidth: 256, tileHeight: 256, dataType: "uint8" }),
      image: (setup) => new Vast(setup),
    });
    registerOperator(descriptor);
    const inspector = await inspecting(create(descriptor, {}));
    const { picture } = await inspector.ask("legend", { node: 0 }, GREYS);
    const draft = await tileOf(inspector, { picture, level: 8 });
    expect(draft.progress).toBe(computed.length / 512 ** 2);
    expect(draft.progress).toBeLessThan(1);
    // Each row borrows from a block that is less than a quarter of the image away.
    const errors = draft.values.map((value, i) => Math.abs(value - 1 - (200 * Math.floor(i / 512)) / 512));
    expect(errors.reduce((most, error) => Math.max(most, error))).toBeLessThan(51);
    expect((await tileOf(inspector, { picture, level: 8 })).progress).toBeGreaterThan(draft.progress);
    expect((await inspector.ask("legend", { node: 0 }, {})).isRough).toBe(true);
  });

  test("stops computing a tile when the page hangs up", async () => {
    let seen: AbortSignal | undefined;
    const descriptor = defineOperator({
      name: "Endless",
      description: "",
      sources: {},
      parameters: {},
      layout: () => ({ width: 1, height: 1, dataType: "uint8" }),
      prepare: ({ signal }) => {
        seen = signal;
        return once(signal, "abort");
      },
      image: (setup) => new SourcelessOpImage(setup),
    });
    registerOperator(descriptor);
    const inspector = await inspecting(create(descriptor, {}));
    const { picture } = await inspector.ask("legend", { node: 0 }, GREYS);
    const controller = new AbortController();
    const outcome = errorOf(() => tileOf(inspector, { picture }, controller.signal));
    await expect.poll(() => seen?.aborted, PATIENCE).toBe(false);
    controller.abort();
    await outcome;
    await expect.poll(() => seen.aborted, PATIENCE).toBe(true);
  });

  test("takes a file's own pixels from its overviews, and an operator's from the full image", async () => {
    const stripes = Uint8Array.from({ length: 1024 * 1024 }, (_, i) => (i % 2) * 200);
    await writeGeoTiff(fromArray(stripes, { width: 1024, height: 1024 }), at("cog.tif"), {
      cog: true,
      resampling: "average",
    });
    const inspector = await inspecting((await openGeoTiff(at("cog.tif"))).apply("AddConst", { constants: [1] }));
    const seenIn = async (label) => {
      const { picture } = await inspector.ask("legend", { node: await inspector.idOf(label) }, GREYS);
      return [...new Set((await finishedTile(inspector, { picture, level: 1 })).values)];
    };
    expect([await seenIn("cog.tif"), await seenIn("AddConst")]).toEqual([[100], [201]]);
  });

  test("shows any band of many, and fits the colours to it", async () => {
    const bands = [0, 1, 2, 3, 4, 5].map((band) => Float32Array.of(band, 10 * band));
    const inspector = await inspecting(fromArray(bands, { width: 2, height: 1 }));
    const { picture, channels } = await inspector.ask("legend", { node: 0 }, { bands: [5], ramp: "grey" });
    expect(channels).toEqual([{ band: 5, low: 5, high: 50 }]);
    expect((await tileOf(inspector, { picture })).values).toEqual([0, 255]);
    const rgb = await inspector.ask("legend", { node: 0 }, { bands: [4, 1, 4], stretch: [0, 255] });
    expect((await tileOf(inspector, { picture: rgb.picture })).values).toEqual([4, 40]);
  });
});

test.each(engines)("each node has its time on $name, and a fused group one for all", async ({ engine }) => {
  const image = fromArray(new Float32Array(600 * 300), { width: 600, height: 300, engine });
  const node = image
    .apply("BoxFilter", { width: 3 })
    .apply("AddConst", { constants: [1] })
    .apply("Absolute")
    .apply("Mean");
  await node.getProperty("mean");
  const { ask, idOf } = await inspecting(node);
  const { times } = await ask("status");
  const [box, added, absolute, mean] = await Promise.all(["BoxFilter", "AddConst", "Absolute", "Mean"].map(idOf));
  for (const id of [box, absolute]) {
    expect(times[id].pixels).toBe(600 * 300);
    expect(times[id].milliseconds).toBeGreaterThan(0);
  }
  expect(times[added]).toEqual({ milliseconds: 0, pixels: 0, fusedInto: absolute });
  expect(times[mean]).toEqual({ milliseconds: 0, pixels: 0 });
});

test("the form's texts give back the values that they show", async () => {
  const image = grid("1 2 3 / 4 5 6 / 7 8 9");
  const kernel = new Kernel({ width: 3, height: 1, data: [1, -2, 0.5] });
  const ranges = [{ min: Number.NEGATIVE_INFINITY, minIncluded: false, max: 3, maxIncluded: true }];
  for (const node of [
    image.apply("Convolve", { kernel }),
    image.apply("Clamp", { low: [Number.NEGATIVE_INFINITY], high: [4.5] }),
    image.apply("ZonalStats", { stats: ["MIN", "MAX"], ranges, rangeLocalStats: true }),
    create("Jiffle", { script: 'dest = a + 1; // [ "$x" ]\n', images: { a: image } }),
  ]) {
    const before = node.toJSON();
    const { ask } = await inspecting(node);
    const { fields } = await ask("node", { node: 0 });
    const given = fields.filter(({ text }) => text !== "");
    await ask("parameters", { node: 0 }, Object.fromEntries(given.map(({ name, text }) => [name, text])));
    expect(given.length).toBeGreaterThan(0);
    expect(node.toJSON().nodes[0].parameters).toMatchObject(before.nodes[0].parameters);
  }
});

test("geometry that a scaled node inherits lies where it was traced", async () => {
  const traced = grid("1 1 / 1 1", { geoTransform: [100, 10, 0, 500, 0, -10] }).apply("Vectorize");
  const { ask } = await inspecting(traced.apply("Scale", { xScale: 3, yScale: 3 }));
  const query = { node: 0, kind: "property", name: "vectors" };
  expect((await ask("result", query)).geometries[0].coordinates[0]).toContainEqual([6, 6]);
  const { features } = await ask("download", { ...query, format: "geojson" });
  expect(features[0].geometry.coordinates[0]).toContainEqual([120, 480]);
});

describe("the command", () => {
  async function start(...args) {
    const child = spawn(process.execPath, [CLI, "inspect", ...args]);
    onTestFinished(() => void child.kill());
    const [url] = await once(createInterface(child.stdout), "line");
    return async (path) => (await fetch(url + path)).json();
  }

  test("serves a raster, with statistics for its pixels", async () => {
    await writeGeoTiff(grid("1 2 6 N"), at("dem.tif"));
    const ask = await start(at("dem.tif"));
    expect(await ask("graph")).toMatchObject({ title: "dem.tif", nodes: [{ label: "dem.tif" }] });
    expect(await ask("download?node=0&kind=measure&name=Statistics&format=json")).toEqual([
      { count: 3, min: 1, max: 6, mean: 3, sdev: expect.closeTo(Math.sqrt(7)), sum: 9 },
    ]);
  });

  test("serves a pipeline on other files", async () => {
    await writeGeoTiff(grid("40"), at("other.tif"));
    writeFileSync(at("plus.json"), JSON.stringify(grid("1").apply("AddConst", { constants: [2] })));
    const ask = await start(at("plus.json"), "--src", at("other.tif"));
    expect(await ask("pixel?node=0&x=0&y=0")).toEqual([42]);
  });

  test("fails at once on a wrong call or file", () => {
    expect(rastergraph("inspect", at("dem.tif"), "--set", "a=1")).toMatchObject({ status: 2, stdout: "" });
    expect(rastergraph("inspect", at("absent.tif"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("absent.tif"),
    });
  });
});

import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createEngine, fromArray, openRaster, writeGeoTiff } from "rastergraph";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { errorOf, seededRandom, temporaryFolder, textOf } from "./support/helpers.js";
import { tiffOf } from "./support/tiff-files.js";

const inFolder = temporaryFolder();
const workers = createEngine({ threads: 2, inlinePixels: 0 });
afterAll(() => workers.close());

const SIDE = 1024;
const random = seededRandom(1);
const samples = Uint8Array.from({ length: SIDE * SIDE }, () => 256 * random());
const files = {};

beforeAll(async () => {
  const image = fromArray(samples, { width: SIDE, height: SIDE, geoTransform: [0, 1, 0, 0, 0, -1], crs: "EPSG:32632" });
  await writeGeoTiff(image, inFolder("cog.tif"), { cog: true, tileSize: 128 });
  files["/cog.tif"] = readFileSync(inFolder("cog.tif"));
  files["/bare.tif"] = tiffOf({ ImageWidth: 2, ImageLength: 1 }, [Uint8Array.of(1, 2)]);
  files["/bare.tfw"] = Buffer.from("2\n0\n0\n-2\n101\n899\n");
});

const servers = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** A file server on loopback. `intervene` may answer in its place, or call `answer` with other headers or less body. */
async function serve(intervene = ({ answer }) => answer()) {
  const requests = [];
  const server = createServer((request, response) => {
    const file = files[request.url.split("?")[0]];
    const answer = ({ range = request.headers.range, etag = '"1"', send = (body) => response.end(body) } = {}) => {
      if (!file) return response.writeHead(404).end();
      const [first = 0, last = file.length] = range?.match(/\d+/g)?.map(Number) ?? [];
      const body = file.subarray(first, last + 1);
      const part = range && { "content-range": `bytes ${first}-${first + body.length - 1}/${file.length}` };
      response.writeHead(range ? 206 : 200, { etag, "content-length": body.length, ...part });
      return send(body);
    };
    intervene({ request, response, answer, ordinal: requests.push(request) });
  });
  servers.push(server);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, url: `${origin}/cog.tif`, requests };
}

async function expectPixels(url, options) {
  const { bands } = await (await openRaster(url, options)).getData();
  expect(Buffer.from(bands[0]).equals(samples)).toBe(true);
}

test("opening takes one request, and a window one for each row of tiles", async () => {
  const { url, requests } = await serve();
  const engine = createEngine({ threads: 0 });
  const node = await openRaster(url, { engine });
  expect(requests).toHaveLength(1);
  const raster = await node.getData({ x: 200, y: 500, width: 300, height: 100 });
  expect(raster.getSample(499, 599)).toBe(samples[599 * SIDE + 499]);
  expect(requests).toHaveLength(3);
  expect(Math.round((engine.stats().bytesRead - 2 ** 15) / 128 ** 2)).toBe(6);
});

test("all 64 tiles come in one request, also to a worker", async () => {
  const { url, requests } = await serve();
  await expectPixels(new URL(url), { engine: workers });
  expect(requests).toHaveLength(2);
});

test("an overview is read without the full image", async () => {
  const engine = createEngine({ threads: 0 });
  const raster = await (await openRaster((await serve()).url, { engine, overview: 2 })).getData();
  expect([raster.width, raster.getSample(1, 1)]).toEqual([256, samples[4 * SIDE + 4]]);
  expect(engine.stats().bytesRead).toBeLessThan(samples.length / 10);
});

test("headers go with every request, and a refusal says what is missing without quoting the query", async () => {
  const { url } = await serve(({ request, response, answer }) =>
    request.headers["x-token"] === "abc" ? answer() : response.writeHead(401).end(),
  );
  await expectPixels(url, { headers: { "X-Token": "abc" }, engine: workers });
  const { code, message } = await errorOf(() => openRaster(`${url}?signature=secret`));
  expect(code).toBe("IO_FAILED");
  expect(message).toBe(
    `Cannot read ${url}: the server answered 401. If it wants a token, pass that in the headers option`,
  );
});

test("a redirect takes the headers along only within the origin", async () => {
  const other = await serve();
  const { origin, requests } = await serve(({ request, response }) =>
    response.writeHead(302, { location: request.url === "/a" ? "/b" : other.url }).end(),
  );
  await expectPixels(`${origin}/a`, { headers: { "x-token": "abc" } });
  expect(new Set(requests.map(({ url, headers }) => `${url} ${headers["x-token"]}`))).toEqual(
    new Set(["/a abc", "/b abc"]),
  );
  expect(new Set(other.requests.map(({ headers }) => headers["x-token"]))).toEqual(new Set([undefined]));
});

test("a redirect loop ends", async () => {
  const { url } = await serve(({ response }) => response.writeHead(302, { location: "/again" }).end());
  expect((await errorOf(() => openRaster(url))).message).toMatch(/redirects more than 10 times/);
});

test("from a server that ignores Range, the file is taken once", async () => {
  const { url, requests } = await serve(({ answer }) => answer({ range: "" }));
  await expectPixels(url, { engine: workers });
  expect(requests).toHaveLength(1);
});

test("a server that ignores Range only later still gives the right bytes", async () => {
  await expectPixels((await serve(({ answer, ordinal }) => answer(ordinal > 1 ? { range: "" } : {}))).url);
});

test("a vast file from a server that ignores Range is not taken", async () => {
  const { url } = await serve(({ response }) => response.writeHead(200, { "content-length": 2 ** 33 }).write("II*"));
  expect((await errorOf(() => openRaster(url))).message).toMatch(/does not serve byte ranges.*Download it first/);
});

const FAULTS = {
  "answers 429": [({ response }) => response.writeHead(429).end(), /answered 429/],
  "answers 503": [({ response }) => response.writeHead(503).end(), /answered 503/],
  "cuts a body short": [
    ({ response, answer }) =>
      answer({ send: (body) => response.write(body.subarray(0, 99), () => response.destroy()) }),
    /closed/,
  ],
  "is silent": [() => undefined, /sent nothing for 500 ms/],
  "stalls in a body": [
    ({ response, answer }) => answer({ send: (body) => response.write(body.subarray(0, 99)) }),
    /sent nothing for 500 ms/,
  ],
};

test.each(Object.keys(FAULTS))("a server that %s is asked again, but not for ever", async (name) => {
  const [fault, cause] = FAULTS[name];
  const flaky = await serve((exchange) => (exchange.ordinal % 2 === 1 ? fault(exchange) : exchange.answer()));
  await expectPixels(flaky.url, { timeout: 500 });

  const broken = await serve((exchange) => (exchange.ordinal > 1 ? fault(exchange) : exchange.answer()));
  const { message } = await errorOf(() => expectPixels(broken.url, { timeout: 500, retries: 1 }));
  expect(message).toMatch(cause);
  expect(message).toMatch(/Cannot read http:.*cog.tif: .*\(tried 2 times\)/);
  expect(broken.requests).toHaveLength(3);
});

test("Retry-After is waited for", async () => {
  const times = [];
  const { url } = await serve(({ response, answer }) =>
    times.push(performance.now()) === 1 ? response.writeHead(429, { "retry-after": "1" }).end() : answer(),
  );
  await openRaster(url);
  expect(times[1] - times[0]).toBeGreaterThan(950);
});

test("a missing file is not asked for again", async () => {
  const { origin, requests } = await serve();
  expect((await errorOf(() => openRaster(`${origin}/none.tif`))).message).toMatch(/none.tif: the server answered 404/);
  expect(requests).toHaveLength(1);
});

test("other bytes than those asked for are refused", async () => {
  const { url } = await serve(({ answer, ordinal }) => answer(ordinal > 1 ? { range: "bytes=999999-1000000" } : {}));
  expect((await errorOf(() => expectPixels(url))).message).toMatch(/other bytes than those asked for/);
});

test("a file whose ETag changes is refused, until it is opened again", async () => {
  let etag = '"1"';
  const { url } = await serve(({ answer }) => answer({ etag }));
  const node = await openRaster(url, { engine: workers });
  await node.getTile(0, 0);
  etag = '"2"';
  const { cause } = await errorOf(() => node.getData());
  expect(cause).toMatchObject({
    code: "SOURCE_CHANGED",
    message: `${url} has changed since it was opened. Open it again`,
  });
  await expectPixels(url, { engine: workers });
});

test("an abort ends the wait for a server", async () => {
  const controller = new AbortController();
  const { url } = await serve(({ answer, ordinal }) => (ordinal > 1 ? controller.abort() : answer()));
  const node = await openRaster(url);
  expect((await errorOf(() => node.getData(undefined, { signal: controller.signal }))).code).toBe("ABORTED");
});

test("a file that is not placed gets the world file beside it, with the same query", async () => {
  const { origin, requests } = await serve();
  const node = await openRaster(`${origin}/bare.tif?key=1`);
  expect([await textOf(node), node.layout.geoTransform]).toEqual(["1 2", [100, 2, 0, 900, 0, -2]]);
  expect(requests.map(({ url }) => url)).toContain("/bare.tfw?key=1");
  expect((await openRaster(`${origin}/bare.tif`, { sideFiles: false })).layout.geoTransform).toBeUndefined();
});

test("a front page in place of a side file is passed over", async () => {
  const { origin } = await serve(({ request, response, answer }) =>
    request.url === "/bare.tif" ? answer() : response.end("<!DOCTYPE html><title>App</title>"),
  );
  expect(await textOf(await openRaster(`${origin}/bare.tif`))).toBe("1 2");
});

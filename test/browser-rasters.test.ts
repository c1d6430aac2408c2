// The browser bundle, built as a user would build it, reads every codec in Chromium's page and workers.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { openRaster } from "rastergraph";
import { expect, test } from "vitest";
import { gdalRasters } from "./support/gdal-rasters.js";
import { temporaryFolder } from "./support/helpers.js";
import { needs, ROOT } from "./support/needs.js";

needs("gdal", "chromium");

const inFolder = temporaryFolder();

const SPECS = [
  ...["DEFLATE", "LZW", "ZSTD", "LERC_ZSTD", "JPEG", "WEBP"].map((codec) => ({
    bands: 3,
    options: `COMPRESS=${codec}`,
  })),
  { bits: 1, options: "COMPRESS=CCITTFAX4" },
  { width: 3000, height: 3000, noise: 0, options: "COMPRESS=DEFLATE BLOCKYSIZE=3000" },
  { driver: "PNG", name: "placed.png", geoTransform: [5, 1, 0, 9, 0, -1], crs: "EPSG:32632" },
  { driver: "AAIGrid", name: "grid.asc", geoTransform: [5, 1, 0, 9, 0, -1], crs: "EPSG:32632" },
];

async function summaryOf(node) {
  const { bands } = await node.getData();
  return [node.layout.crs ?? null, ...bands.map((band) => band.reduce((hash, sample) => (31 * hash + sample) | 0, 0))];
}

const pageFor = (names) => `<!doctype html><script type="module">
  const read = async () => {
    const { createEngine, openRaster } = await import("./index.js");
    const engine = createEngine({ threads: 1, inlinePixels: 0 });
    const results = { byUrl: [], byBlob: [] };
    for (const name of ${JSON.stringify(names)}) {
      results.byUrl.push(await summaryOf(await openRaster(name, { engine })));
      const blob = await (await fetch(name)).blob();
      results.byBlob.push(await summaryOf(await openRaster(blob, { engine: createEngine({ threads: 0 }) })));
    }
    return results;
  };
  ${summaryOf}
  fetch("results", { method: "POST", body: JSON.stringify(await read().catch((error) => error.stack)) });
</script>`;

function serve(page, onResults) {
  return createServer((request, response) => {
    const name = basename(request.url);
    if (name === "results") return onResults(text(request).then(JSON.parse));
    if (name === "") return response.writeHead(200, { "content-type": "text/html" }).end(page);
    const path = inFolder(name);
    if (!existsSync(path)) return response.writeHead(404).end();
    const file = readFileSync(path);
    const [first, last] = request.headers.range?.match(/\d+/g).map(Number) ?? [];
    if (first === undefined) return response.writeHead(200, { "content-type": "text/javascript" }).end(file);
    const body = file.subarray(first, last + 1);
    return response
      .writeHead(206, { "content-range": `bytes ${first}-${first + body.length - 1}/${file.length}` })
      .end(body);
  }).listen(0, "127.0.0.1");
}

test("a browser reads what Node does, by URL in a worker and by Blob in the page", async ({ onTestFinished }) => {
  const paths = gdalRasters(inFolder, SPECS);
  const entryPoints = {
    index: join(ROOT, "dist/browser/index.js"),
    worker: join(ROOT, "dist/browser/rastergraph/worker.js"),
  };
  await build({ entryPoints, outdir: inFolder(), bundle: true, splitting: true, format: "esm" });
  const server = serve(pageFor(paths.map((path) => basename(path))), (results) => server.emit("results", results));
  await once(server, "listening");
  const flags = [
    "--headless",
    "--no-sandbox",
    "--disable-background-networking",
    `--user-data-dir=${inFolder("profile")}`,
  ];
  const browser = spawn("chromium", [...flags, `http://127.0.0.1:${server.address().port}/`], {
    stdio: "ignore",
    detached: true,
  });
  onTestFinished(async () => {
    // The whole group, since its helpers would go on writing to the profile.
    process.kill(-browser.pid, "SIGKILL");
    await once(browser, "exit");
    server.close().closeAllConnections();
  });

  const inNode = (inputOf) => Promise.all(paths.map(async (path) => summaryOf(await openRaster(inputOf(path)))));
  const [results] = await once(server, "results");
  expect(await results).toEqual({ byUrl: await inNode(String), byBlob: await inNode(readFileSync) });
});

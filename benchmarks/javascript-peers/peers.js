// node peers.js DIR WORKLOAD: times what a JavaScript user would pick instead, and prints one line of JSON.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { DATA, here, loadSamples, SIDE, timeRounds } from "../support.js";
import { BLUR, meanAndSpreadOf, sampleOfDistricts } from "../workloads/javascript.js";
import { LEVELS } from "../workloads/tracing.js";

/** They are large, so they are no dependencies of the project, and are installed here on first use. */
function load(name) {
  const folder = here("javascript-peers");
  if (!existsSync(join(folder, "node_modules", name))) {
    execSync("npm install --no-package-lock --ignore-scripts --no-audit --no-fund", {
      cwd: folder,
      stdio: ["ignore", 2, 2],
    });
  }
  return import(name).then((module) => module.default ?? module);
}

async function zonal() {
  const geoblaze = await load("geoblaze");
  const run = async () => {
    const raster = await geoblaze.parse(readFileSync(join(DATA, "dem-deflate.tif")));
    const { features } = sampleOfDistricts(JSON.parse(readFileSync(join(DATA, "districts.geojson"), "utf8")));
    const results = [];
    for (const feature of features)
      results.push(...(await geoblaze.stats(raster, feature, { stats: ["mean", "std", "valid"] })));
    return results;
  };
  // Its deviation is that of a population, and ours that of a sample.
  const check = (results) =>
    results.reduce((sum, { mean, std, valid }) => sum + mean + std * Math.sqrt(valid / (valid - 1)), 0);
  return { peer: "geoblaze, on every 20th polygon", run, check, rounds: 1 };
}

/** It closes its rings along the rim of the image, where a contour line just ends. */
function lengthInside(ring) {
  const isOnRim = (point) => point.some((coordinate) => coordinate <= 0.5 || coordinate >= SIDE - 0.5);
  return ring.slice(1).reduce((length, to, index) => {
    const from = ring[index];
    return isOnRim(from) && isOnRim(to) ? length : length + Math.hypot(to[0] - from[0], to[1] - from[1]);
  }, 0);
}

async function contour() {
  const { contours } = await load("d3-contour");
  const dem = loadSamples("dem.f32");
  return {
    peer: "d3-contour",
    run: () => contours().size([SIDE, SIDE]).thresholds(LEVELS)(dem),
    check: (bands) =>
      bands.flatMap(({ coordinates }) => coordinates.flat()).reduce((sum, ring) => sum + lengthInside(ring), 0),
  };
}

async function resizeAndConvolve() {
  const sharp = await load("sharp");
  sharp.cache(false);
  // On glibc it would otherwise use one thread.
  sharp.concurrency(0);
  const [input, output] = [join(DATA, "grey.tif"), join(DATA, "written-by-sharp.tif")];
  const { width } = await sharp(input).metadata();
  return {
    peer: "sharp",
    run: () =>
      sharp(input)
        .resize({ width: width / 2, kernel: "linear" })
        .convolve({ width: 3, height: 3, kernel: BLUR, scale: 16 })
        // The convolution gives floats, and this turns them into bytes again.
        .linear(1, 0.5)
        .toColourspace("b-w")
        .tiff({ compression: "deflate", predictor: "horizontal", tile: true })
        .toFile(output),
    outputBytes: () => statSync(output).size,
    check: () => meanAndSpreadOf(output).finally(() => rmSync(output)),
  };
}

const PEERS = { "zonal-geoblaze": zonal, "contour-d3": contour, "resize-sharp": resizeAndConvolve };

const { peer, rounds, ...prepared } = await PEERS[process.argv[3]]();
console.log(JSON.stringify({ peer, ...(await timeRounds(prepared, rounds)) }));
// geoblaze leaves its threads running.
process.exit();

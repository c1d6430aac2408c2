// Mixed requests, edits and cancellations under a tiny cache, each answer compared with a model in plain arrays.
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  createEngine,
  createWritableImage,
  fromArray,
  Kernel,
  openGeoTiff,
  writeGeoTiff,
  ZONAL_STATS_PROPERTY,
} from "rastergraph";

const [WIDTH, HEIGHT, TILE] = [128, 96, 32];
const SHAPE = { width: WIDTH, height: HEIGHT, tileWidth: TILE, tileHeight: TILE };
const WHOLE = { x: 0, y: 0, width: WIDTH, height: HEIGHT };
/** Room for a few tiles on each thread. */
export const SOAK_CACHE_BYTES = 64 * 1024;
const REQUESTS_AT_ONCE = 6;
const HANG_MILLISECONDS = 60_000;

/** Undefined where the system does not list them. */
export const countOpenFiles = () => (existsSync("/dev/fd") ? readdirSync("/dev/fd").length : undefined);

function* pixelsOf({ x: left, y: top, width, height }) {
  for (let y = top; y < top + height; y++) for (let x = left; x < left + width; x++) yield [x, y];
}

/** The graph is `file * factor + canvas`, then the greatest of each pixel and its neighbours to the left and right. */
function modelOf({ stored, factor, painted }) {
  const sumAt = (index) => stored[index] * factor + painted[index];
  const dilatedAt = (x, y) => {
    const index = y * WIDTH + x;
    return x === 0 || x === WIDTH - 1 ? 0 : Math.max(sumAt(index - 1), sumAt(index), sumAt(index + 1));
  };
  return { sum: (x, y) => sumAt(y * WIDTH + x), dilated: dilatedAt };
}

function checkPixels(raster, rect, expectedAt) {
  for (const [x, y] of pixelsOf(rect)) {
    const [found, expected] = [raster.getSample(x, y), expectedAt(x, y)];
    if (found !== expected) throw new Error(`Pixel (${x}, ${y}) is ${found}, and not ${expected}`);
  }
}

function failIfHanging(promise) {
  let timer;
  const hang = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error("A request hangs")), HANG_MILLISECONDS);
  });
  return Promise.race([promise, hang]).finally(() => clearTimeout(timer));
}

/** `random` gives numbers in [0, 1). `run` can be called again and again, and leaves nothing in flight. */
export async function startSoak(random) {
  const below = (count) => Math.floor(random() * count);
  const pick = (list) => list[below(list.length)];
  const someSamples = (length) => Int32Array.from({ length }, () => 1 + below(1000));
  const someRectangle = () => {
    const [x, y] = [below(WIDTH), below(HEIGHT)];
    return { x, y, width: 1 + below(WIDTH - x), height: 1 + below(HEIGHT - y) };
  };

  const folder = mkdtempSync(join(tmpdir(), "rastergraph-soak-"));
  // The smallest requests stay on the calling thread, and the others go to the workers.
  const engine = createEngine({ threads: 2, cacheBytes: SOAK_CACHE_BYTES, inlinePixels: 8 * TILE * TILE });
  const files = [];
  for (const compress of ["DEFLATE", "LZW"]) {
    const [stored, path] = [someSamples(WIDTH * HEIGHT), join(folder, `${compress}.tif`)];
    await writeGeoTiff(fromArray(stored, SHAPE), path, { compress, tileSize: TILE });
    files.push({ stored, node: await openGeoTiff(path, { engine }) });
  }
  let state = { stored: files[0].stored, factor: 1, painted: someSamples(WIDTH * HEIGHT) };
  const canvas = createWritableImage(state.painted, SHAPE);
  const scaled = files[0].node.apply("MultiplyConst", { constants: [state.factor] }, { engine });
  const sum = scaled.apply("Add", { source1: canvas }, { engine });
  const kernel = new Kernel({ width: 3, height: 1, data: [0, 0, 0] });
  const nodes = { sum, dilated: sum.apply("Dilate", { kernel }, { engine }) };

  const edits = [
    () => {
      state = { ...state, factor: 1 + below(50) };
      scaled.setParameter("constants", [state.factor]);
    },
    () => {
      const { stored, node } = pick(files);
      state = { ...state, stored };
      scaled.setSource(0, node);
    },
    () => {
      const rect = someRectangle();
      const [samples, painted] = [someSamples(rect.width * rect.height), state.painted.slice()];
      for (const [index, [x, y]] of [...pixelsOf(rect)].entries()) painted[y * WIDTH + x] = samples[index];
      state = { ...state, painted };
      canvas.setSamples(rect, samples);
    },
  ];

  let written = 0;
  const requests = [
    async (node, expectedAt, options) => {
      const [column, row] = [below(node.numXTiles), below(node.numYTiles)];
      const raster = await node.getTile(column, row, options);
      checkPixels(raster, { x: column * TILE, y: row * TILE, width: TILE, height: TILE }, expectedAt);
      // It is ours, so this must not reach the cache.
      raster.bands[0].fill(-1);
    },
    async (node, expectedAt, options) => {
      const rect = someRectangle();
      checkPixels(await node.getData(rect, options), rect, expectedAt);
    },
    async (node, expectedAt, options) => {
      const stats = await node
        .apply("ZonalStats", { stats: ["SUM"] }, { engine })
        .getProperty(ZONAL_STATS_PROPERTY, options);
      const [found, expected] = [
        stats.results()[0].value,
        [...pixelsOf(WHOLE)].reduce((total, [x, y]) => total + expectedAt(x, y), 0),
      ];
      if (found !== expected) throw new Error(`The sum is ${found}, and not ${expected}`);
    },
    async (node, expectedAt, options) => {
      const path = join(folder, `written-${written++}.tif`);
      await writeGeoTiff(node, path, { tileSize: TILE, ...options });
      checkPixels(await (await openGeoTiff(path, { engine })).getData(), WHOLE, expectedAt);
      rmSync(path);
    },
  ];

  const counts = { answered: 0, cancelled: 0, edits: 0 };
  async function takeStep() {
    if (random() < 0.25) {
      counts.edits++;
      return pick(edits)();
    }
    const controller = new AbortController();
    if (random() < 0.3) setTimeout(() => controller.abort(), below(8));
    const name = pick(Object.keys(nodes));
    try {
      // Whatever is edited meanwhile, the answer is that of the graph as it is now.
      await failIfHanging(pick(requests)(nodes[name], modelOf(state)[name], { signal: controller.signal }));
      counts.answered++;
    } catch (error) {
      if (!controller.signal.aborted || error.name !== "AbortError") throw error;
      counts.cancelled++;
    }
  }

  return {
    engine,
    counts,
    strayFiles: () => readdirSync(folder).length - files.length,
    run: (steps) => {
      let taken = 0;
      const keepStepping = async () => {
        while (taken++ < steps) await takeStep();
      };
      return Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, keepStepping));
    },
    close: () => engine.close().finally(() => rmSync(folder, { recursive: true })),
  };
}

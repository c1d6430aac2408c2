import fc from "fast-check";
import { create, createEngine, fromArray, Range, ROI, ZONAL_STATS_PROPERTY } from "rastergraph";
import { afterAll, describe, expect, test } from "vitest";
import { collection, expectClose, polygon, seededRandom } from "./support/helpers.js";

const engines = Object.fromEntries(
  ["simd", "scalar"].map((backend) => [
    backend,
    [0, 1, 3].map((threads) => createEngine({ backend, threads, inlinePixels: 0 })),
  ]),
);
afterAll(() =>
  Promise.all(
    Object.values(engines)
      .flat()
      .map((engine) => engine.close()),
  ),
);

const resultsOf = async (args, options) =>
  (await create("ZonalStats", args).getProperty(ZONAL_STATS_PROPERTY, options)).results();
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

/** The definitions, over a plain list of [value, weight]. */
function naive(statistic, given) {
  const pixels = given.toSorted(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0));
  const total = sum(pixels.map(([, weight]) => weight));
  const classes = new Map();
  for (const [value, weight] of pixels) classes.set(value, (classes.get(value) ?? 0) + weight);
  if (statistic === "COUNT") return total;
  if (statistic === "VARIETY") return classes.size;
  if (pixels.length === 0) return Number.NaN;
  const mean = sum(pixels.map(([value, weight]) => value * weight)) / total;
  if (statistic === "MIN") return pixels[0][0];
  if (statistic === "MAX") return pixels.at(-1)[0];
  if (statistic === "SUM") return mean * total;
  if (statistic === "MEAN") return mean;
  if (statistic === "MODE") return [...classes].reduce((best, each) => (each[1] > best[1] + 1e-9 ? each : best))[0];
  if (statistic === "SDEV") {
    const divisor = total - sum(pixels.map(([, weight]) => weight ** 2)) / total;
    return pixels.length < 2
      ? Number.NaN
      : Math.sqrt(sum(pixels.map(([value, weight]) => weight * (value - mean) ** 2)) / divisor);
  }
  const share = statistic === "MEDIAN" ? 0.5 : Number(statistic.slice(1)) / 100;
  if (pixels.every(([, weight]) => weight === pixels[0][1])) {
    const rank = share * (pixels.length - 1);
    const [low, high] = [pixels[Math.floor(rank)][0], pixels[Math.ceil(rank)][0]];
    return low === high ? low : low + (rank % 1) * (high - low);
  }
  const firstPast = (mark) => {
    let passed = 0;
    return pixels.find(([, weight]) => {
      passed += weight;
      return passed > mark * total;
    })[0];
  };
  return (firstPast(share - 1e-11) + firstPast(share + 1e-11)) / 2;
}

function holdsPoint(rings, x, y) {
  const edges = rings.flatMap((ring) => ring.map((from, i) => [from, ring[(i + 1) % ring.length]]));
  return (
    edges.filter(([[x0, y0], [x1, y1]]) => y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)).length %
      2 ===
    1
  );
}

/** The area of a simple ring within a pixel, by cutting it along each of the four sides. */
function areaInPixel(ring, x, y) {
  const sides = [([px]) => px, ([px]) => 1 - px, ([, py]) => py, ([, py]) => 1 - py];
  const cut = (points, depth) =>
    points.flatMap((from, i) => {
      const to = points[(i + 1) % points.length];
      const t = depth(from) / (depth(from) - depth(to));
      const crossing =
        depth(from) < 0 !== depth(to) < 0 ? [from.map((value, axis) => value + t * (to[axis] - value))] : [];
      return depth(from) < 0 ? crossing : [from, ...crossing];
    });
  const inside = sides.reduce(
    cut,
    ring.map(([px, py]) => [px - x, py - y]),
  );
  return (
    Math.abs(
      sum(
        inside.map(([x0, y0], i) => x0 * inside[(i + 1) % inside.length][1] - y0 * inside[(i + 1) % inside.length][0]),
      ),
    ) / 2
  );
}

/** A star with up to 700 points, in either winding, perhaps with a hole, anywhere near the bounds. */
function randomRings(random, { minX, minY, width, height }) {
  const [x, y] = [minX + width * (1.4 * random() - 0.2), minY + height * (1.4 * random() - 0.2)];
  const radius = 0.1 + 25 * random() ** 2;
  const star = (least, most) => {
    const [count, direction] = [6 + Math.floor(700 * random() ** 6), random() < 0.5 ? 1 : -1];
    return Array.from({ length: count }, (_, i) => {
      const [angle, reach] = [
        (direction * 2 * Math.PI * (i + 0.3 * random())) / count,
        radius * (least + (most - least) * random()),
      ];
      return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    });
  };
  return random() < 0.5 ? [star(0.6, 1)] : [star(0.6, 1), star(0.1, 0.4)];
}

function shareOf(rule, [shell, hole], x, y) {
  if (rule === "CENTER") return holdsPoint(hole ? [shell, hole] : [shell], x + 0.5, y + 0.5) ? 1 : 0;
  const area = areaInPixel(shell, x, y) - (hole ? areaInPixel(hole, x, y) : 0);
  if (area < 1e-11) return 0;
  return rule === "TOUCHED" || area > 1 - 1e-11 ? 1 : area;
}

const tiling = fc.record({ tileWidth: fc.integer({ min: 1, max: 45 }), tileHeight: fc.integer({ min: 1, max: 45 }) });
const scenes = fc.record({
  seed: fc.nat(),
  bounds: fc.record({
    minX: fc.integer({ min: -50, max: 50 }),
    minY: fc.integer({ min: -50, max: 50 }),
    width: fc.integer({ min: 1, max: 70 }),
    height: fc.integer({ min: 1, max: 30 }),
  }),
  dataType: fc.constantFrom("uint8", "int8", "uint16", "int16", "uint32", "int32", "float32", "float64"),
  zoning: fc.constantFrom("image", "CENTER", "TOUCHED", "EXACT"),
  tilings: fc.tuple(tiling, tiling),
  backend: fc.constantFrom("simd", "scalar"),
  uses: fc.record({ roi: fc.boolean(), weights: fc.boolean(), noData: fc.boolean(), range: fc.boolean() }),
});

test("any image, tiling, zones and thread count agree with a naive loop", async () => {
  const stats = ["COUNT", "MIN", "MAX", "SUM", "MEAN", "SDEV", "MEDIAN", "P10", "MODE", "VARIETY"];
  const check = async ({ seed, bounds, dataType, zoning, tilings, backend, uses }) => {
    const random = seededRandom(seed);
    const fill = (sample) => Array.from({ length: bounds.width * bounds.height }, (_, i) => sample(i));
    const upTo = (count) => Math.floor(count * random());
    const isFloat = dataType.startsWith("float");
    const values = fill(
      () => (!isFloat ? upTo(40) : random() < 0.03 ? Number.NaN : upTo(160) / 4) - (dataType[0] === "u" ? 0 : 9),
    );
    const [zoneIds, weights, inRoi] = [
      fill((i) => (random() < 0.1 ? upTo(4) : (i >> 5) % 4)),
      fill(() => upTo(4) / 2),
      fill(() => Math.min(1, upTo(5))),
    ];
    const shapes = Array.from({ length: 4 }, () => randomRings(random, bounds));
    const helper = (samples, type) => fromArray(samples, { ...bounds, ...tilings[1], dataType: type });
    const args = {
      stats,
      ...(zoning === "image"
        ? { zoneImage: helper(zoneIds, "int16") }
        : { zones: collection(...shapes.map((rings) => polygon(...rings))), coverage: zoning }),
      roi: uses.roi ? new ROI(helper(inRoi, "uint8"), 1) : undefined,
      weightImage: uses.weights ? helper(weights, "float32") : undefined,
      ranges: uses.range ? [Range.create(2, false, 25, true)] : undefined,
    };
    const [results, ...others] = await Promise.all(
      engines[backend].map(async (engine) => {
        const dataImage = fromArray(values, {
          ...bounds,
          ...tilings[0],
          dataType,
          noData: uses.noData ? 3 : undefined,
          engine,
        });
        const node = create("ZonalStats", { ...args, dataImage }).on("warning", () => {});
        return (await node.getProperty(ZONAL_STATS_PROPERTY)).results();
      }),
    );
    for (const other of others) expect(other).toEqual(results);

    for (const [zone, rings] of shapes.entries()) {
      const shareAt = (i) =>
        zoning === "image"
          ? +(zoneIds[i] === zone)
          : shareOf(zoning, rings, bounds.minX + (i % bounds.width), bounds.minY + Math.floor(i / bounds.width));
      const offered = fill((i) => [values[i], shareAt(i), i]).filter(
        ([, share, i]) => share > 0 && (!uses.roi || inRoi[i]),
      );
      const valid = offered.filter(([value]) => !Number.isNaN(value) && !(uses.noData && value === 3));
      const accepted = valid
        .map(([value, share, i]) => [value, share * (uses.weights ? weights[i] : 1)])
        .filter(([value, weight]) => weight > 0 && (!uses.range || (value > 2 && value <= 25)));
      const own = results.filter((result) => result.zone === zone);
      expect(own).toHaveLength(zoning === "image" && offered.length === 0 ? 0 : stats.length);
      for (const { statistic, value, numOffered, numAccepted, numNoData } of own) {
        expect([numOffered, numAccepted, numNoData]).toEqual([
          offered.length,
          accepted.length,
          offered.length - valid.length,
        ]);
        expectClose(value, naive(statistic, accepted), 1e-8, `${statistic} of zone ${zone}`);
      }
    }
  };
  await fc.assert(fc.asyncProperty(scenes, check), { seed: 1, numRuns: 150, endOnFailure: true });
});

test("exact coverage of rings that cross themselves agrees with dense sampling", async () => {
  const image = create("Constant", { width: 6, height: 6, bandValues: 1 }, { tileWidth: 4, tileHeight: 2 });
  const fine = fromArray(new Uint8Array(1200 ** 2), {
    width: 1200,
    height: 1200,
    geoTransform: [0, 1 / 200, 0, 0, 0, 1 / 200],
  });
  const random = seededRandom(2);
  for (let round = 0; round < 10; round++) {
    const ring = Array.from({ length: 12 }, () => [8 * random() - 1, 8 * random() - 1]);
    const [{ value }] = await resultsOf({
      dataImage: image,
      zones: collection(polygon(ring)),
      coverage: "EXACT",
      stats: "COUNT",
    });
    const [sampled] = await resultsOf({ dataImage: fine, zones: collection(polygon(ring)), stats: "COUNT" });
    expect(Math.abs(value - sampled.value / 200 ** 2)).toBeLessThan(0.01);
  }
});

describe("quantiles of more values than are kept in memory", () => {
  const bounds = { width: 1200, height: 1000 };
  const random = seededRandom(3);
  const special = [0, 0, 0, 1e300, -1 / 0, 1 / 0, Number.NaN];
  const values = Float64Array.from({ length: 1_200_000 }, () =>
    random() < 0.05 ? special[Math.floor(7 * random())] : Math.exp(30 * random()) - 5,
  );
  const weights = Float32Array.from(values, () => 1 + Math.floor(3 * random()));
  const engine = engines.simd[2];

  test.each([
    [1, false],
    [3, true],
    [40_000, false],
  ])("are exact in %d zone(s); weighted: %s", async (zoneCount, isWeighted) => {
    const zoneIds = Int32Array.from(values, (_, i) => Math.floor(i / 10) % zoneCount);
    const progress = [];
    const results = await resultsOf(
      {
        dataImage: fromArray(values, { ...bounds, engine }),
        zoneImage: fromArray(zoneIds, bounds),
        weightImage: isWeighted ? fromArray(weights, bounds) : undefined,
        stats: ["P20", "MEDIAN"],
      },
      { onProgress: (fraction) => progress.push(fraction) },
    );
    expect([progress.at(-1), progress.toSorted((a, b) => a - b)]).toEqual([1, progress]);
    const pixels = Array.from({ length: zoneCount }, () => []);
    for (const [i, value] of values.entries())
      if (!Number.isNaN(value)) pixels[zoneIds[i]].push([value, isWeighted ? weights[i] : 1]);
    expect(results).toHaveLength(2 * zoneCount);
    for (const { zone, statistic, value } of results)
      expectClose(value, naive(statistic, pixels[zone]), 1e-14, `${statistic} of ${zone}`);
  });

  test("APPROX_MEDIAN takes one pass, is within 0.1%, and does not depend on the tiling", async () => {
    const medianBy = async (statistic, tileWidth) =>
      (
        await resultsOf({
          dataImage: fromArray(values, { ...bounds, tileWidth, tileHeight: 1000, engine }),
          stats: statistic,
        })
      )[0].value;
    const before = engine.stats().tilesComputed;
    const approximate = await medianBy("APPROX_MEDIAN", 100);
    expect(engine.stats().tilesComputed - before).toBe(12);
    expect(await medianBy("APPROX_MEDIAN", 777)).toBe(approximate);
    expectClose(approximate, await medianBy("MEDIAN", 100), 2 ** -10);
  });
});

// Every area operator against its definition, written out pixel by pixel, on every back end and any tiling.
import fc from "fast-check";
import { fromArray, ROI } from "rastergraph";
import { expect, test } from "vitest";
import { everyEngine, expectClose, INTEGER_LIMITS, seededRandom } from "./support/helpers.js";

const engines = everyEngine();
const NO_DATA = 77;

const LIMITS = { bit: [0, 1], ...INTEGER_LIMITS };

function toSample(type, value) {
  if (!LIMITS[type]) return type === "float32" ? Math.fround(value) : value;
  return Math.min(LIMITS[type][1], Math.max(LIMITS[type][0], Math.floor(value + 0.5)));
}

const between = (min, max) => fc.integer({ min, max });

/** NaN in `bands` is no-data. Samples come from both ends of their type, where sums overflow. */
const images = fc
  .record({
    width: between(7, 40),
    height: between(7, 12),
    minX: between(-9, 9),
    minY: between(-9, 9),
    dataType: fc.constantFrom(...Object.keys(LIMITS), "float32", "float64"),
    numBands: between(1, 2),
    gaps: fc.constantFrom(0, 0, 0.03, 0.6),
    declaresGaps: fc.boolean(),
    seed: fc.nat(),
  })
  .map(({ gaps, declaresGaps, seed, ...layout }) => {
    const random = seededRandom(seed);
    const limits = LIMITS[layout.dataType];
    const sample = () => {
      if (layout.dataType === "bit") return Math.round(random());
      if (random() < gaps) return Number.NaN;
      const offset = Math.floor(random() * 30);
      return limits ? [limits[0] + offset, limits[1] - offset, offset][Math.floor(random() * 3)] : (offset - 15) / -4;
    };
    const fill = (make) => Array.from({ length: layout.width * layout.height }, make);
    const noData = gaps > 0 && layout.dataType !== "bit" && (limits || declaresGaps) ? NO_DATA : undefined;
    const bands = Array.from({ length: layout.numBands }, () => fill(sample));
    return { layout: { ...layout, noData }, bands, inside: fill(() => Number(random() < 0.7)) };
  });

const kernelsOf = (weight) =>
  fc.tuple(between(1, 7), between(1, 7)).chain(([width, height]) => {
    const line = (length) => fc.array(weight, { minLength: length, maxLength: length });
    const separable = fc
      .tuple(line(height), line(width))
      .map(([ys, xs]) => ys.flatMap((y) => xs.map((x) => x * y + 0)));
    const flat = weight.map((value) => new Array(width * height).fill(value));
    return fc.record({
      width: fc.constant(width),
      height: fc.constant(height),
      xOrigin: between(0, width - 1),
      yOrigin: between(0, height - 1),
      data: fc.oneof(line(width * height), separable, flat),
    });
  });

const kernels = kernelsOf(fc.constantFrom(0, 1, -1, 3, 0.25, -2.5, 300));
const masks = kernelsOf(fc.constantFrom(0, 1, 1));
const isUsed = ({ data }) => data.some((weight) => weight !== 0);

/** `turn` is -1 for a kernel that is turned by 180°. */
function cellsOf({ width, xOrigin, yOrigin, data }, turn) {
  return data.map((weight, i) => ({
    dx: turn * ((i % width) - xOrigin),
    dy: turn * (Math.floor(i / width) - yOrigin),
    weight,
  }));
}

const box = (width, height, xOrigin, yOrigin) => ({
  width,
  height,
  xOrigin,
  yOrigin,
  data: new Array(width * height).fill(1),
});
const sum = (values) => values.reduce((a, b) => a + b, 0);
const valid = (values) => values.filter((value) => !Number.isNaN(value));
const used = (cells) => cells.filter(({ weight }) => weight !== 0);
const response = (cells, at) => sum(used(cells).map(({ dx, dy, weight }) => at(dx, dy) * weight));
const unlessGap = (at, value) => (Number.isNaN(at(0, 0)) ? Number.NaN : value);

function quantile(values, share) {
  const sorted = valid(values).sort((a, b) => a - b);
  const rank = share * (sorted.length - 1);
  return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
}

const variance = (values) =>
  sum(values.map((value) => (value - sum(values) / values.length) ** 2)) / (values.length - 1);
const countOf = (values, wanted) => values.filter((value) => value === wanted).length;

const STATISTICS = {
  MIN: (values) => Math.min(...values),
  MAX: (values) => Math.max(...values),
  RANGE: (values) => Math.max(...values) - Math.min(...values),
  SUM: sum,
  COUNT: (values) => values.length,
  MEAN: (values) => sum(values) / values.length,
  VARIANCE: variance,
  SDEV: (values) => Math.sqrt(variance(values)),
  MEDIAN: (values) => quantile(values, 0.5),
  P25: (values) => quantile(values, 0.25),
  MODE: (values) => values.toSorted((a, b) => countOf(values, b) - countOf(values, a) || a - b)[0],
  VARIETY: (values) => new Set(values).size,
};

const maskings = { maskSource: fc.boolean(), maskDest: fc.boolean(), nilValue: fc.constantFrom(1, Number.NaN) };

function morphology(turn, extreme) {
  return {
    parameters: ({ dataType }) => fc.record({ kernel: dataType === "bit" ? masks : kernels }),
    cells: ({ kernel }) => cellsOf(kernel, turn),
    pixel: ({ at, cells, dataType }) => {
      if (dataType !== "bit")
        return unlessGap(at, extreme(...valid(cells.map(({ dx, dy, weight }) => at(dx, dy) - turn * weight))));
      return extreme(extreme === Math.max ? at(0, 0) : 1, ...used(cells).map(({ dx, dy }) => at(dx, dy)));
    },
  };
}

const DEFINITIONS = {
  Dilate: morphology(-1, Math.max),
  Erode: morphology(1, Math.min),
  Convolve: {
    parameters: () => fc.record({ kernel: kernels }),
    cells: ({ kernel }) => cellsOf(kernel, -1),
    pixel: ({ at, cells }) => unlessGap(at, response(cells, at)),
  },
  BoxFilter: {
    parameters: () =>
      masks.map(({ width, height, xOrigin, yOrigin }) => ({ width, height, xKey: xOrigin, yKey: yOrigin })),
    cells: ({ width, height, xKey, yKey }) => cellsOf(box(width, height, xKey, yKey), -1),
    pixel: ({ at, cells }) => response(cells, at) / cells.length,
  },
  GradientMagnitude: {
    parameters: () =>
      fc.tuple(kernels, kernels).map((pair) => {
        const [mask1, mask2] = pair.map((mask) => ({ ...mask, xOrigin: mask.width >> 1, yOrigin: mask.height >> 1 }));
        return { mask1, mask2 };
      }),
    cells: ({ mask1, mask2 }) => [...cellsOf(mask1, 1), ...cellsOf(mask2, 1)],
    pixel: ({ at }, { mask1, mask2 }) =>
      unlessGap(at, Math.sqrt(sum([mask1, mask2].map((mask) => response(cellsOf(mask, 1), at) ** 2)))),
  },
  MedianFilter: {
    parameters: () =>
      fc.record({
        maskShape: fc.constantFrom("SQUARE", "PLUS", "X", "SQUARE_SEPARABLE").map((shape) => `MEDIAN_MASK_${shape}`),
        maskSize: fc.constantFrom(1, 3, 5, 7),
      }),
    cells: ({ maskSize }) => cellsOf(box(maskSize, maskSize, maskSize >> 1, maskSize >> 1), 1),
    pixel: ({ at, cells }, { maskShape }) => {
      const median = (isIn) =>
        quantile(
          cells.filter(isIn).map(({ dx, dy }) => at(dx, dy)),
          0.5,
        );
      if (Number.isNaN(at(0, 0))) return Number.NaN;
      if (maskShape.endsWith("SQUARE")) return median(() => true);
      if (maskShape.endsWith("PLUS")) return median(({ dx, dy }) => dx * dy === 0);
      if (maskShape.endsWith("X")) return median(({ dx, dy }) => dx * dx === dy * dy);
      return quantile(
        cells.filter(({ dx }) => dx === 0).map((row) => median(({ dy }) => dy === row.dy)),
        0.5,
      );
    },
  },
  KernelStats: {
    takesRoi: true,
    parameters: ({ numBands }) =>
      fc.record({
        stats: fc.shuffledSubarray(Object.keys(STATISTICS), { minLength: 1, maxLength: 4 }),
        kernel: masks.filter(isUsed),
        band: between(0, numBands - 1),
        ignoreNaN: fc.boolean(),
        ...maskings,
      }),
    cells: ({ kernel }) => cellsOf(kernel, -1),
    pixel: ({ at, inRoi, cells, band }, { stats, maskSource, maskDest, ignoreNaN, nilValue }) => {
      const all = used(cells).flatMap(({ dx, dy }) => (maskSource && !inRoi(dx, dy) ? [] : [at(dx, dy)]));
      const isNil = (maskDest && !inRoi(0, 0)) || valid(all).length === 0 || (!ignoreNaN && all.includes(Number.NaN));
      return isNil ? nilValue : STATISTICS[stats[band]](valid(all));
    },
  },
  MaskedConvolve: {
    takesRoi: true,
    parameters: () =>
      fc.record({
        kernel: kernels.filter(({ data }) => data.filter((weight) => weight !== 0).length >= 2),
        minCells: fc.constantFrom("ANY", "ALL", 2),
        nodata: fc.constantFrom([], [1], [0, 3]),
        strictNodata: fc.boolean(),
        ...maskings,
      }),
    cells: ({ kernel }) => cellsOf(kernel, -1),
    pixel: ({ at, inRoi, cells }, { maskSource, maskDest, nilValue, minCells, nodata, strictNodata }) => {
      const offered = used(cells).filter(({ dx, dy }) => !maskSource || inRoi(dx, dy));
      const usable = offered.filter(({ dx, dy }) => ![Number.NaN, ...nodata].includes(at(dx, dy)));
      const needed = Math.max(
        { ANY: 1, ALL: used(cells).length }[minCells] ?? minCells,
        strictNodata ? offered.length : 0,
      );
      return (maskDest && !inRoi(0, 0)) || usable.length < needed ? nilValue : response(usable, at);
    },
  },
};

/** Where a position beyond an axis of `size` pixels takes its sample from. */
const FOLDS = {
  COPY: (i, size) => Math.min(size - 1, Math.max(0, i)),
  REFLECT: (i, size) => (i < 0 ? -1 - i : i >= size ? 2 * size - 1 - i : i),
  WRAP: (i, size) => (i + size) % size,
};

const extenders = fc.constantFrom(undefined, "ZERO", ...Object.keys(FOLDS), { constants: [1] });

function expectedPixel(definition, { image, parameters, borderExtender }, x, y, band) {
  const { width, height, dataType } = image.layout;
  const isInside = (dx, dy) => x + dx >= 0 && x + dx < width && y + dy >= 0 && y + dy < height;
  const cells = definition.cells(parameters);
  if (!borderExtender && !cells.every(({ dx, dy }) => isInside(dx, dy))) return 0;
  const fold = FOLDS[borderExtender] ?? ((i) => i);
  const at = (dx, dy) => {
    if (!FOLDS[borderExtender] && !isInside(dx, dy)) return borderExtender.constants?.[0] ?? 0;
    return image.bands[parameters.band ?? band][fold(y + dy, height) * width + fold(x + dx, width)];
  };
  const inRoi = (dx, dy) => isInside(dx, dy) && image.inside[(y + dy) * width + x + dx] === 1;
  return definition.pixel({ at, inRoi, cells, dataType, band }, parameters);
}

/** Computes on each engine with a tiling of its own, and returns the first result once all have the same bits. */
async function computeEverywhere(name, { image, parameters, borderExtender, tiles }, takesRoi) {
  const { layout, bands, inside } = image;
  const stored = bands.map((band) => band.map((value) => (Number.isNaN(value) ? (layout.noData ?? value) : value)));
  const roi = takesRoi && { roi: new ROI(fromArray(inside, { ...layout, numBands: 1, noData: undefined }), 1) };
  const rasters = [];
  for (const [index, { engine }] of engines.entries()) {
    const [tileWidth, tileHeight] = tiles[index];
    const source = fromArray(stored, { ...layout, tileWidth, tileHeight });
    rasters.push(await source.apply(name, { ...parameters, ...roi }, { borderExtender, engine }).getData());
  }
  const bitsOf = (raster) => raster.bands.map((band) => Buffer.from(band.buffer).toString("hex"));
  for (const raster of rasters.slice(1)) expect(bitsOf(raster)).toEqual(bitsOf(rasters[0]));
  return rasters[0];
}

const casesOf = (parametersFor) =>
  images.chain((image) =>
    fc.record({
      image: fc.constant(image),
      parameters: parametersFor(image.layout),
      borderExtender: extenders,
      tiles: fc.tuple(...engines.map(() => fc.tuple(between(4, 45), between(3, 13)))),
    }),
  );

const RUNS = { seed: 3, numRuns: Number(process.env.PROPERTY_RUNS ?? 40), endOnFailure: true };

test.each(Object.keys(DEFINITIONS))("%s follows its definition, with the same bits everywhere", async (name) => {
  const definition = DEFINITIONS[name];
  const check = async (testCase) => {
    const raster = await computeEverywhere(name, testCase, definition.takesRoi);
    const { minX, minY, width, dataType } = raster;
    const tolerance = { float32: 2e-7, float64: 1e-12 }[dataType] ?? 0;
    raster.bands.forEach((samples, band) => {
      samples.forEach((sample, i) => {
        const [x, y] = [i % width, Math.floor(i / width)];
        const got = raster.isValid(minX + x, minY + y, band) ? sample : Number.NaN;
        const want = toSample(dataType, expectedPixel(definition, testCase, x, y, band));
        expectClose(got, want, tolerance, `pixel (${x}, ${y}) of band ${band}`);
      });
    });
  };
  await fc.assert(fc.asyncProperty(casesOf(definition.parameters), check), RUNS);
});

test.each(["Slope", "Aspect", "Hillshade"])("%s has the same bits everywhere", async (name) => {
  const parameters = fc.record({
    computeEdges: fc.boolean(),
    algorithm: fc.constantFrom("HORN", "ZEVENBERGEN_THORNE"),
  });
  const geographic = { crs: "EPSG:4326", geoTransform: [5, 0.001, 0, 60, 0, -0.001] };
  const check = async (testCase, isGeographic) => {
    const layout = { ...testCase.image.layout, ...(isGeographic && geographic) };
    await computeEverywhere(name, { ...testCase, image: { ...testCase.image, layout } });
  };
  await fc.assert(
    fc.asyncProperty(
      casesOf(() => parameters),
      fc.boolean(),
      check,
    ),
    { ...RUNS, numRuns: RUNS.numRuns / 4 },
  );
});

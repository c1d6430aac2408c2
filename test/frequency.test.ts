import fc from "fast-check";
import { COMPLEX_PROPERTY, create, DFTDescriptor, fromArray } from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, everyEngine, grid, seededRandom, textOf } from "./support/helpers.js";

const engines = everyEngine();

function noise({ width, height, seed = 1, numBands = 1, dataType = "float64", ...options }) {
  const random = seededRandom(seed);
  const bands = Array.from({ length: numBands }, () => Array.from({ length: width * height }, () => 2 * random() - 1));
  return fromArray(bands, { width, height, dataType, ...options });
}

const images = (longestSide, numBands) =>
  fc.record({
    width: fc.integer({ min: 1, max: longestSide }),
    height: fc.integer({ min: 1, max: longestSide }),
    minX: fc.integer({ min: -9, max: 9 }),
    minY: fc.integer({ min: -9, max: 9 }),
    tileWidth: fc.integer({ min: 3, max: 40 }),
    tileHeight: fc.integer({ min: 3, max: 40 }),
    numBands: fc.constantFrom(...numBands),
    dataType: fc.constantFrom("float32", "float64"),
    seed: fc.nat(),
    engine: fc.constantFrom(...engines.map(({ engine }) => engine)),
  });

const forAll = (arbitraries, check) => fc.assert(fc.asyncProperty(...arbitraries, check), { seed: 5, numRuns: 40 });

const PRECISION = { float32: 2e-6, float64: 1e-13 };

/** Relative to the largest wanted sample. */
function expectBandsClose(got, want, dataType) {
  expect(got.map(({ length }) => length)).toEqual(want.map(({ length }) => length));
  const largest = (samples) => samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const gap = largest(want.map((band, b) => largest(band.map((sample, i) => sample - got[b][i]))));
  expect(gap).toBeLessThanOrEqual(PRECISION[dataType] * Math.max(1, largest(want.map(largest))));
}

/** For each pixel of the result, at (u, v), the sum over the source of `term(index, x, y, u, v)`. */
function naiveSum(source, { width, height }, term) {
  return Array.from({ length: width * height }, (_, k) => {
    let sum = 0;
    for (let i = 0; i < source.width * source.height; i++) {
      sum += term(i, i % source.width, Math.floor(i / source.width), k % width, Math.floor(k / width));
    }
    return sum;
  });
}

const energyOf = ({ bands }) => bands.reduce((sum, band) => band.reduce((total, v) => total + v * v, sum), 0);

describe("the Fourier transforms", () => {
  test("equal the naive sum, in either direction and for every nature and scaling", () =>
    forAll(
      [
        images(20, [2, 4]),
        fc.constantFrom("DFT", "IDFT"),
        fc.constantFrom("REAL_TO_COMPLEX", "COMPLEX_TO_COMPLEX", "COMPLEX_TO_REAL"),
        fc.constantFrom("SCALING_NONE", "SCALING_UNITARY", "SCALING_DIMENSIONS"),
      ],
      async (options, name, dataNature, scalingType) => {
        const source = await noise(options).getData();
        const result = await noise(options).apply(name, { dataNature, scalingType }).getData();
        const { width, height } = result;
        const scale =
          (width * height) ** { SCALING_NONE: 0, SCALING_UNITARY: -0.5, SCALING_DIMENSIONS: -1 }[scalingType];
        const pairs = source.bands.flatMap((band, b) => {
          if (dataNature === "REAL_TO_COMPLEX") return [[band, band.map(() => 0)]];
          return b % 2 === 0 ? [[band, source.bands[b + 1]]] : [];
        });
        const partOf = ([re, im], quarterTurns) =>
          naiveSum(source, result, (i, x, y, u, v) => {
            const turns = ((x * u) % width) / width + ((y * v) % height) / height;
            const angle = 2 * Math.PI * ((name === "DFT" ? -turns : turns) - quarterTurns / 4);
            return scale * (re[i] * Math.cos(angle) - im[i] * Math.sin(angle));
          });
        const parts = dataNature === "COMPLEX_TO_REAL" ? [0] : [0, 1];
        const want = pairs.flatMap((pair) => parts.map((part) => partOf(pair, part)));
        expectBandsClose(result.bands, want, options.dataType);
      },
    ));

  test.each([
    ["DFT", "IDFT"],
    ["DCT", "IDCT"],
  ])("%s is undone by %s", (forward, inverse) =>
    forAll([images(150, [1, 3])], async (options) => {
      const source = await noise(options).getData();
      const rect = { x: source.minX, y: source.minY, width: source.width, height: source.height };
      const back = await noise(options).apply(forward).apply(inverse).getData(rect);
      expectBandsClose(back.bands, source.bands, options.dataType);
    }),
  );

  test.each([
    ["DFT", { scalingType: DFTDescriptor.SCALING_UNITARY }],
    ["DCT", {}],
  ])("Parseval's identity holds for %s", (name, parameters) =>
    forAll([images(150, [1, 2])], async (options) => {
      const [source, spectrum] = [noise(options), noise(options).apply(name, parameters)];
      const ratio = energyOf(await spectrum.getData()) / energyOf(await source.getData());
      expect(Math.abs(ratio - 1)).toBeLessThan(PRECISION[options.dataType]);
    }),
  );

  test("DCT equals the naive sum", () =>
    forAll([images(20, [1])], async (options) => {
      const [source, result] = [await noise(options).getData(), await noise(options).apply("DCT").getData()];
      const wave = (n, k, length) => Math.sqrt((k ? 2 : 1) / length) * Math.cos((Math.PI * (n + 0.5) * k) / length);
      const term = (i, x, y, u, v) => source.bands[0][i] * wave(x, u, result.width) * wave(y, v, result.height);
      expectBandsClose(result.bands, [naiveSum(source, result, term)], options.dataType);
    }));

  test.each([
    [300, 260],
    [70000, 2],
    [1, 70000],
  ])("every engine gives the same bits for %i x %i, whole or in part", async (width, height) => {
    const spectra = engines.map(({ engine }) => noise({ width, height, dataType: "float32", engine }).apply("DFT"));
    const [first, ...others] = await Promise.all(spectra.map((spectrum) => spectrum.getData()));
    const bytesOf = ({ bands }) => Buffer.concat(bands.map((band) => Buffer.from(band.buffer)));
    for (const other of others) expect(bytesOf(other).equals(bytesOf(first))).toBe(true);
    const [x, y] = [Math.max(0, first.width - 19), first.height - 2];
    const rect = { x, y, width: Math.min(first.width, 18), height: 2 };
    const part = await spectra[0].apply("Conjugate").getData(rect);
    expect(part.getSample(x, y + 1, 1)).toBe(-first.getSample(x, y + 1, 1));
  });

  test("sides grow to powers of two, in one tile at the source's origin", () => {
    const spectrum = noise({ width: 600, height: 1, minX: -3, minY: 7, dataType: "uint8" }).apply("DFT");
    expect(spectrum.layout).toEqual({
      ...{ minX: -3, minY: 7, width: 1024, height: 1, tileWidth: 1024, tileHeight: 1 },
      ...{ numBands: 2, dataType: "float32" },
    });
  });

  test("a float64 hint computes in double precision", async () => {
    const source = grid("16777216 1", { dataType: "int32" });
    expect(await textOf(source.apply("DFT", {}, { dataType: "float64" }))).toBe("16777217 16777215");
  });

  test("no-data counts as 0", async () => {
    expect(await textOf(grid("1 N / NaN 3").apply("DFT"))).toBe("4 -2 / -2 4");
  });

  test("a filtered image is back in its place on the map", () => {
    const place = { geoTransform: [10, 2, 0, 50, 0, -2], crs: "EPSG:32632" };
    expect(grid("1 2 / 3 4", place).apply("DFT").apply("IDFT").layout).toMatchObject(place);
  });

  test("COMPLEX says which results are pairs of bands", async () => {
    const spectrum = grid("1 2").apply("DFT");
    const nodes = ["Conjugate", "PeriodicShift", "IDFT", "Magnitude", "Phase"].map((name) => spectrum.apply(name));
    const answers = await Promise.all([spectrum, ...nodes].map((node) => node.getProperty(COMPLEX_PROPERTY)));
    expect(answers).toEqual([true, true, true, false, false, false]);
  });
});

describe("complex arithmetic", () => {
  const complex = (bands, options) => fromArray(bands, { width: bands[0].length, height: 1, ...options });
  const bandsOf = async (node) => (await node.getData()).bands.map((band) => Array.from(band, (v) => v + 0));
  const z = complex([
    [3, 0, -1],
    [4, -2, 0],
  ]);

  test.each([
    ["Magnitude", [[5, 2, 1]]],
    ["MagnitudeSquared", [[25, 4, 1]]],
    ["Phase", [[Math.atan2(4, 3), -Math.PI / 2, Math.PI]]],
  ])("%s", async (name, want) => {
    expect(await bandsOf(z.apply(name))).toEqual(want);
  });

  test("Conjugate negates every second band", async () => {
    expect(await bandsOf(complex([[1], [2], [3], [-4]]).apply("Conjugate"))).toEqual([[1], [-2], [3], [4]]);
  });

  test("the magnitude of large float32 parts does not overflow", async () => {
    const large = complex([[3 * 2 ** 100], [4 * 2 ** 100]], { dataType: "float32" });
    expect(await bandsOf(large.apply("Magnitude"))).toEqual([[5 * 2 ** 100]]);
  });

  test("an integer phase spans the samples from 0 up", async () => {
    const angles = complex(
      [
        [0, 1, 0, -1],
        [-1, 0, 1, 0],
      ],
      { dataType: "int16" },
    );
    expect(await textOf(angles.apply("Phase"))).toBe("8192 16384 24575 32767");
  });

  test("one pair multiplies every pair of the other source, where both lie", async () => {
    const two = complex(
      [
        [1, 1],
        [2, 2],
        [0, 0],
        [1, 1],
      ],
      { minX: 2, dataType: "int16" },
    );
    const product = create("MultiplyComplex", { source0: z, source1: two });
    expect(product.layout).toMatchObject({ minX: 2, width: 1, dataType: "float64" });
    expect(await bandsOf(product)).toEqual([[-1], [-2], [0], [-1]]);
  });

  test("division undoes multiplication, and by zero gives no-data", async () => {
    const factor = complex([
      [1, 0, 2],
      [2, 0, -2],
    ]);
    const back = z.apply("MultiplyComplex", { source1: factor }).apply("DivideComplex", { source1: factor });
    expect([await textOf(back, 0), await textOf(back, 1)]).toEqual(["3 N -1", "4 N 0"]);
  });

  test("PolarToComplex undoes Magnitude and Phase", async () => {
    const back = create("PolarToComplex", { source0: z.apply("Magnitude"), source1: z.apply("Phase") });
    expectBandsClose(await bandsOf(back), await bandsOf(z), "float64");
  });

  test("no-data in either part is no-data", async () => {
    const holed = complex(
      [
        [3, -9, 3],
        [4, 4, -9],
      ],
      { dataType: "int16", noData: -9 },
    );
    expect(await textOf(holed.apply("Magnitude"))).toBe("5 N N");
  });

  test.each([
    [() => grid("1").apply("Magnitude"), /pairs of bands.*found 1/],
    [() => grid("1").apply("IDFT"), /pairs of bands/],
    [() => z.apply("MultiplyComplex", { source1: grid("1") }), /pairs of bands/],
    [() => z.apply("MultiplyComplex", { source1: complex([[1], [1]], { minX: 9 }) }), /share no pixel/],
  ])("a wrong source is refused: %#", async (call, message) => {
    expect((await errorOf(call)).message).toMatch(message);
  });
});

import { execFileSync } from "node:child_process";
import { fromArray, openGeoTiff, writeGeoTiff } from "rastergraph";
import { beforeAll, describe, expect, test } from "vitest";
import { errorOf, grid, seededRandom, temporaryFolder, textOf } from "./support/helpers.js";
import { needs, shared } from "./support/needs.js";

const inTemporary = temporaryFolder();

/** A plane of 5 x 5 pixels, from the height at each place on the map. */
function plane(geoTransform, heightAt, crs = undefined) {
  const [x0, xx, xy, y0, yx, yy] = geoTransform;
  const heights = Array.from({ length: 25 }, (_, i) => {
    const [column, row] = [(i % 5) + 0.5, Math.floor(i / 5) + 0.5];
    return heightAt(x0 + column * xx + row * xy, y0 + column * yx + row * yy);
  });
  return fromArray(heights, { width: 5, height: 5, geoTransform, crs });
}

const middleOf = async (dem, name, parameters = {}) => (await dem.apply(name, parameters).getData()).getSample(2, 2);

test.each([
  ["north-up", [0, 10, 0, 0, 0, -10]],
  ["south-up", [0, 10, 0, 0, 0, 10]],
  ["oblong", [0, 10, 0, 0, 0, -35]],
  ["turned", [0, 8, 6, 0, 6, -8]],
])("a plane has the same slope, aspect and shade on a grid that is %s", async (_, geoTransform) => {
  const dem = plane(geoTransform, (x, y) => 0.3 * x - 0.4 * y);
  expect(await middleOf(dem, "Slope", { unit: "PERCENT" })).toBeCloseTo(50, 4);
  expect(await middleOf(dem, "Slope")).toBe(Math.fround((Math.atan(0.5) * 180) / Math.PI));
  expect(await middleOf(dem, "Aspect")).toBeCloseTo(360 - 36.8699, 3);
  expect(await middleOf(dem, "Hillshade", { azimuth: 360 - 36.8699, altitude: 90 - 26.565 })).toBe(255);
});

// The lengths of a degree on WGS 84, in metres.
test.each([
  [0, 111319.5, 110574.3],
  [-45, 78846.8, 111131.8],
  [60, 55800.0, 111412.3],
])("a geographic grid is measured in metres at latitude %d", async (latitude, east, north) => {
  const geoTransform = [10, 0.001, 0, latitude + 0.0025, 0, -0.001];
  const dem = plane(geoTransform, (x, y) => (x - 10) * east + (y - latitude) * north, "EPSG:4258");
  expect(await middleOf(dem, "Slope", { unit: "PERCENT" })).toBeCloseTo(100 * Math.SQRT2, 3);
  expect(await middleOf(dem, "Aspect")).toBeCloseTo(225, 3);
  expect(await middleOf(dem, "Slope", { unit: "PERCENT", scale: 1000 })).toBeCloseTo(Math.hypot(east, north) / 10, 2);
});

test("the rim and the neighbours of no-data have no result, unless edges are computed or extended", async () => {
  const dem = grid("0 1 2 3 4 / 0 1 2 3 4 / 0 1 2 3 N");
  const slope = (parameters, hints = {}) => textOf(dem.apply("Slope", { unit: "PERCENT", ...parameters }, hints));
  const fourWay = { algorithm: "ZEVENBERGEN_THORNE" };
  expect(await slope({ zFactor: 2 })).toBe("N N N N N / N 200 200 N N / N N N N N");
  expect(await slope({ ...fourWay, computeEdges: true })).toBe(
    "50 100 100 100 50 / 100 100 100 100 100 / 50 100 100 50 N",
  );
  expect(await slope(fourWay, { borderExtender: "COPY" })).toBe("50 100 100 100 50 / 50 100 100 N N / 50 100 100 N N");
});

test("the band is chosen, and bad parameters are refused", async () => {
  const dem = fromArray([new Float32Array(9), Float32Array.of(0, 1, 2, 0, 1, 2, 0, 1, 2)], { width: 3, height: 3 });
  expect(await textOf(dem.apply("Aspect"))).toBe("N N N / N N N / N N N");
  expect(await textOf(dem.apply("Aspect", { zeroForFlat: true }))).toBe("N N N / N 0 N / N N N");
  expect(await textOf(dem.apply("Aspect", { band: 1 }))).toBe("N N N / N 270 N / N N N");
  expect(() => dem.apply("Slope", { band: 2 })).toThrow(/"band" is 2, but the image has 2/);
  expect(() => dem.apply("Hillshade", { scale: 0 })).toThrow(/above 0/);
  expect(() => dem.apply("Hillshade", { shading: "MULTIDIRECTIONAL", azimuth: 90 })).toThrow(/four suns/);
  const unknown = plane([0, 1, 0, 0, 0, -1], (x) => x, "EPSG:1");
  expect((await errorOf(() => middleOf(unknown, "Slope"))).message).toMatch(/Give "scale"/);
  expect(await middleOf(unknown, "Slope", { scale: 1 })).toBe(45);
});

const FLAGS = [
  ["Slope", {}, ""],
  ["Slope", { unit: "PERCENT", scale: 3, computeEdges: true }, "-p -s 3 -compute_edges"],
  ["Slope", { algorithm: "ZEVENBERGEN_THORNE" }, "-alg ZevenbergenThorne"],
  ["Aspect", {}, ""],
  ["Aspect", { trigonometric: true, computeEdges: true }, "-trigonometric -compute_edges"],
  ["Aspect", { algorithm: "ZEVENBERGEN_THORNE", zeroForFlat: true }, "-alg ZevenbergenThorne -zero_for_flat"],
  ["Hillshade", {}, ""],
  ["Hillshade", { azimuth: 100, altitude: 20, zFactor: 3, computeEdges: true }, "-az 100 -alt 20 -z 3 -compute_edges"],
  ["Hillshade", { algorithm: "ZEVENBERGEN_THORNE", scale: 0.5 }, "-alg ZevenbergenThorne -s 0.5"],
  ["Hillshade", { shading: "COMBINED" }, "-combined"],
  ["Hillshade", { shading: "MULTIDIRECTIONAL", altitude: 30 }, "-multidirectional -alt 30"],
];

/** gdaldem computes in single precision, so a shade that is nearly a half may round the other way. */
async function expectAsGdaldem(path, name, parameters, flags) {
  const output = inTemporary("gdaldem.tif");
  execFileSync("gdaldem", [name.toLowerCase(), path, output, "-q", ...flags.split(" ").filter(Boolean)]);
  const [theirs, ours] = [await openGeoTiff(output), (await openGeoTiff(path)).apply(name, parameters)];
  const [want, got] = [await theirs.getData(), await ours.getData()];
  // Under -zero_for_flat, gdaldem writes 0 for no-data too.
  const samples = got.bands[0].map((sample) => (parameters.zeroForFlat ? Math.max(0, sample) : sample));
  const errors = Array.from(want.bands[0], (sample, i) => Math.abs(sample - samples[i]));
  expect(got.dataType).toBe(want.dataType);
  expect(new Set(want.bands[0]).size).toBeGreaterThan(20);
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(name === "Hillshade" ? 1 : 1e-3);
  expect(errors.filter((error) => error > 1e-3).length).toBeLessThan(errors.length / 1000);
}

describe("agrees with gdaldem", () => {
  needs("gdal");
  const [hills, side] = [inTemporary("hills.tif"), 90];

  beforeAll(() => {
    const random = seededRandom(1);
    const heights = Int16Array.from({ length: side * side }, (_, i) => {
      const height = 200 * Math.sin((i % side) / 7) * Math.cos(i / side / 9) + 20 * random();
      return random() < 0.01 ? -32768 : Math.max(-120, height);
    });
    const place = { geoTransform: [500000, 30, 0, 5000000, 0, -30], crs: "EPSG:32632" };
    return writeGeoTiff(fromArray(heights, { width: side, height: side, noData: -32768, ...place }), hills);
  });

  test.each(FLAGS)("%s %j, on hills with lakes and holes", (...call) => expectAsGdaldem(hills, ...call));

  describe("on real files", () => {
    needs("shared");
    test.each([
      ["olinda", "Slope", {}, ""],
      ["olinda", "Aspect", {}, ""],
      ["olinda", "Hillshade", {}, ""],
      ["luxembourg", "Slope", { scale: 111120 }, "-s 111120"],
      ["luxembourg", "Hillshade", { scale: 111120, zFactor: 5 }, "-s 111120 -z 5"],
    ])("%s: %s", (place, ...call) => expectAsGdaldem(shared(`zonal/${place}/elevation.tif`), ...call));
  });
});

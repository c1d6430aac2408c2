import { execFileSync } from "node:child_process";
import proj4 from "proj4";
import { create, fromArray, openGeoTiff, writeGeoTiff } from "rastergraph";
import { describe, expect, test } from "vitest";
import { errorOf, grid, seededRandom, temporaryFolder, textOf } from "./support/helpers.js";
import { needs } from "./support/needs.js";

const inTemporary = temporaryFolder();

const at = (west, north, size, crs = "EPSG:32632") => ({ geoTransform: [west, size, 0, north, 0, -size], crs });

function image(width, height, sampleAt, options) {
  const samples = Array.from({ length: width * height }, (_, i) => sampleAt(i % width, Math.floor(i / width)));
  return fromArray(samples, { width, height, ...options });
}

describe("onto another grid of the same system", () => {
  const fine = grid("1 1 2 N / 1 5 N N", at(0, 20, 10));
  const coarse = grid("0 0 0", at(0, 20, 20));

  test.each([
    ["NEAREST", "5 N N"],
    ["BILINEAR", "2 N N"],
    ["AVERAGE", "2 2 N"],
    ["MODE", "1 2 N"],
  ])("by %s", async (method, wanted) => {
    const result = fine.apply("Reproject", { like: coarse, method });
    expect(result.layout).toMatchObject({ width: 3, height: 1, ...at(0, 20, 20) });
    expect(await textOf(result)).toBe(wanted);
  });

  test("it is the remedy that the error about grids names", async () => {
    const combine = (source1) => create("PolarToComplex", { source0: coarse, source1 });
    expect((await errorOf(() => combine(fine))).message).toMatch(/apply\("Reproject", \{ like: other \}\)/);
    expect(combine(fine.apply("Reproject", { like: coarse })).width).toBe(3);
  });

  test("a resolution may differ across and down", async () => {
    const result = grid("1 2 / 3 4", at(0, 20, 10)).apply("Reproject", { resolution: [5, 20], method: "AVERAGE" });
    expect([result.layout.geoTransform, await textOf(result)]).toEqual([[0, 5, 0, 20, 0, -20], "2 2 3 3"]);
  });

  test("bytes without a no-data value get a mask where the source ends", async () => {
    const bytes = grid("0 255", { ...at(0, 20, 20), dataType: "uint8" });
    expect(await textOf(bytes.apply("Reproject", { like: coarse }))).toBe("0 255 N");
  });

  test.each(["NEAREST", "BILINEAR", "AVERAGE"])(
    "longitudes from 0 to 360 meet those from -180, by %s",
    async (method) => {
      const [pacific, atlantic] = [0, -180].map((west) => grid("1 2 3 4 5 6", at(west, 30, 60, "EPSG:4326")));
      expect(await textOf(pacific.apply("Reproject", { like: atlantic, method }))).toBe("4 5 6 1 2 3");
    },
  );

  test.each([
    [grid("1"), { resolution: 1 }, /no geoTransform/],
    [fine, {}, /needs "like", "crs" or "resolution"/],
    [fine, { like: grid("1") }, /"like" has no geoTransform/],
    [fine, { like: coarse, resolution: 1 }, /give neither/],
    [fine, { resolution: 0 }, /above 0/],
    [fine, { crs: "EPSG:99999" }, /not a known map system/],
    [fine, { crs: "nonsense" }, /no conversion/],
    [grid("1", { geoTransform: [0, 1, 0, 0, 0, -1] }), { crs: "EPSG:4326" }, /no coordinate system/],
  ])("what has no answer is refused: %#", async (source, parameters, message) => {
    expect((await errorOf(() => source.apply("Reproject", parameters))).message).toMatch(message);
  });
});

describe("to another system", () => {
  const LONGLAT = "+proj=longlat +datum=WGS84";
  const POLAR = "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84";

  test.each([
    ["a continent", at(-20, 75, 0.25, LONGLAT), "+proj=laea +lat_0=52 +lon_0=10 +datum=WGS84"],
    ["the pole", at(-2e6, 2e6, 20_000, POLAR), LONGLAT],
    ["round the pole", at(-180, 90, 1.8, LONGLAT), "+proj=ortho +lat_0=70 +lon_0=170 +R=6378137"],
  ])("%s: every pixel is within an eighth of its exact place", async (_, place, crs) => {
    const [width, height] = [200, place.geoTransform[1] === 1.8 ? 100 : 200];
    const [columns, rows] = [(x) => x, (_x, y) => y].map((axis) =>
      image(width, height, axis, place).apply("Reproject", { crs, method: "BILINEAR" }),
    );
    const [[xs], [ys]] = [(await columns.getData()).bands, (await rows.getData()).bands];
    const { inverse } = proj4(place.crs, crs);
    const [[west, size, , north], [x0, across, , y0, , down]] = [place.geoTransform, columns.layout.geoTransform];
    const errors = [...xs.keys()]
      // Along the rim, the repeated edge hides the place.
      .filter((i) => xs[i] > 0 && xs[i] < width - 1 && ys[i] > 0 && ys[i] < height - 1)
      .map((i) => {
        const [u, v] = inverse([
          x0 + ((i % columns.width) + 0.5) * across,
          y0 + (Math.floor(i / columns.width) + 0.5) * down,
        ]);
        return Math.hypot((u - west) / size - 0.5 - xs[i], (north - v) / size - 0.5 - ys[i]);
      });
    expect(errors.length).toBeGreaterThan(xs.length / 3);
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1 / 8);
  });

  test("an image across the antimeridian stays in one piece", async () => {
    const fiji = image(100, 100, (x) => x, at(770_000, 8_150_000, 1000, "EPSG:32760"));
    const result = fiji.apply("Reproject", { crs: "EPSG:4326" });
    expect(result.width).toBeLessThan(120);
    expect(new Set((await result.getData()).bands[0]).size).toBeGreaterThan(95);
  });

  test.each(["NEAREST", "AVERAGE"])("a global image has no seam at the antimeridian, by %s", async (method) => {
    const world = image(360, 180, (x) => x, at(-180, 90, 1, "EPSG:4326"));
    const like = image(40, 40, () => 0, at(700_000, 8_150_000, 5000, "EPSG:32760"));
    const values = (await world.apply("Reproject", { like, method }).getData()).bands[0];
    expect(values.some(Number.isNaN)).toBe(false);
    expect([values[0], values[39]]).toEqual([358, 0]);
  });
});

describe("beside gdalwarp", () => {
  needs("gdal");

  const random = seededRandom(7);
  const place = { ...at(400_000, 5_200_000, 300), noData: -9999, dataType: "float32" };
  const isHole = (x, y) => Math.hypot(x - 60, y - 50) < 12;
  const SOURCES = {
    // It changes by at most 1 from pixel to pixel.
    hills: image(240, 200, (x, y) => (isHole(x, y) ? -9999 : 10 * Math.sin(x / 14) + 10 * Math.cos(y / 15)), place),
    classes: image(240, 200, (x, y) => (random() < 0.1 ? 9 : (Math.floor(x / 30) + Math.floor(y / 40)) % 4), place),
  };

  /** `-et 0` makes GDAL's transform exact, and the scales keep it from widening its kernels. */
  test.each([
    ["hills", "NEAREST", "near", { crs: "EPSG:4326" }, 0],
    ["hills", "NEAREST", "near", { crs: "EPSG:3857", resolution: 250 }, 0],
    ["hills", "BILINEAR", "bilinear", { crs: "EPSG:3035" }, 0.02],
    ["hills", "BICUBIC", "cubic", { crs: "EPSG:32633", resolution: 200 }, 0.02],
    ["hills", "AVERAGE", "average", { crs: "EPSG:4326", resolution: 0.02 }, 0.1],
    ["hills", "AVERAGE", "average", { resolution: 750 }, 1e-5],
    ["classes", "MODE", "mode", { crs: "EPSG:3035", resolution: 1200 }, 0],
  ])("%s by %s (%s) to %j", async (name, method, gdalMethod, target, tolerance) => {
    const [input, output] = ["in", "out"].map((file) =>
      inTemporary(`${file}-${method}-${Object.values(target).at(-1)}.tif`.replace(":", "")),
    );
    await writeGeoTiff(SOURCES[name], input);
    const { crs, resolution } = target;
    const flags = `-q -et 0 -wo XSCALE=1 -wo YSCALE=1 -r ${gdalMethod}`.split(" ");
    if (crs) flags.push("-t_srs", crs);
    if (resolution) flags.push("-tr", resolution, resolution);
    execFileSync("gdalwarp", [...flags, input, output]);
    const [ours, theirs] = [SOURCES[name].apply("Reproject", { ...target, method }), await openGeoTiff(output)];

    expect([ours.width, ours.height, ours.layout.crs]).toEqual([theirs.width, theirs.height, theirs.layout.crs]);
    ours.layout.geoTransform.forEach((term, index) => {
      expect(Math.abs(term - theirs.layout.geoTransform[index])).toBeLessThan(1e-4 * ours.layout.geoTransform[1]);
    });
    const [[got], [want]] = [(await ours.getData()).bands, (await theirs.getData()).bands];
    const inBoth = [...got.keys()].filter((i) => got[i] !== -9999 && want[i] !== -9999);
    const inOne = got.filter((sample, i) => (sample === -9999) !== (want[i] === -9999));
    const differing = inBoth.filter((i) => Math.abs(got[i] - want[i]) > tolerance);
    expect(inBoth.length).toBeGreaterThan(0.7 * got.length);
    // Ties and the shapes of footprints account for these, and the rim for those that only one side fills.
    expect(differing.length).toBeLessThan(0.015 * inBoth.length);
    expect(inOne.length).toBeLessThan(ours.width + ours.height);
  });
});

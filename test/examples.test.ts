import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { createEngine, fromArray, openRaster, writeGeoTiff } from "rastergraph";
import { expect, test } from "vitest";
import { rastergraph, temporaryFolder, textOf } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const output = temporaryFolder();

const numbersIn = (text, pattern) => [...text.matchAll(pattern)].map(([, value]) => Number(value));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const readJson = (name) => JSON.parse(readFileSync(output(name), "utf8"));

async function firstBandOf(name) {
  const { width, bands } = await (await openRaster(output(name))).getData();
  return { width, samples: Array.from(bands[0]) };
}

const HEIGHTS = JSON.parse(readFileSync(join(ROOT, "node_modules/vega-datasets/data/volcano.json"), "utf8")).values;

/** What each example must have printed and written. */
const CHECKS = {
  "wettest-countries"(printed) {
    const millimetres = numbersIn(printed, /^ +\d+\. .* (\d+) mm$/gm);
    expect(millimetres).toHaveLength(10);
    expect(millimetres).toEqual(millimetres.toSorted((a, b) => b - a));
    expect(printed).toMatch(/Papua New Guinea.*took \d+ ms.*rastergraph zonal/s);
  },

  "ndvi-by-field"(printed) {
    const [summit, terrace, bottom] = numbersIn(printed, /mean NDVI ([\d.]+)/g);
    expect([0 < summit, summit < terrace, terrace < bottom, bottom < 1]).toEqual([true, true, true, true]);
  },

  async "slope-classes-by-district"(printed) {
    const hectares = numbersIn(printed, /│ +([\d.]+) /g);
    expect(hectares).toHaveLength(9);
    expect(sum(hectares)).toBeCloseTo(HEIGHTS.length / 100);
    expect(new Set((await firstBandOf("slope-classes.tif")).samples)).toEqual(new Set([0, 1, 2]));
  },

  "contour-map"() {
    const { features, crs } = readJson("contours.geojson");
    expect(crs.properties.name).toMatch(/2193$/);
    expect(new Set(features.map(({ properties }) => properties.level)).size).toBe(10);
    expect(readFileSync(output("contours.svg"), "utf8").match(/fill="none"/g)).toHaveLength(features.length);
  },

  "flood-to-polygons"(printed) {
    const [, at130] = printed.match(/Below 130 m: ([\d.]+) ha$/m);
    expect(Number(at130)).toBeCloseTo(HEIGHTS.filter((height) => height < 130).length / 100);
    // The ground round the hill, and the crater.
    expect(readJson("flood-155.geojson").features).toHaveLength(2);
  },

  async "reusable-pipeline"() {
    await writeGeoTiff(fromArray([0, 0, 9, 0, 0], { width: 5, height: 1 }), output("peak.tif"));
    const flags = ["--src", output("peak.tif"), "--set", "window=3", "-o", output("anomaly.tif")];
    expect(rastergraph("run", output("anomaly.json"), ...flags)).toMatchObject({ status: 0 });
    expect(await textOf(await openRaster(output("anomaly.tif")))).toBe("0 -3 6 -3 0");
  },

  async "custom-operator"(printed) {
    expect(printed).toMatch(/^Runs on \d+ worker.*Mean ruggedness: \d/s);
    await import("../examples/support/ruggedness.js");
    const engine = createEngine({ threads: 1, inlinePixels: 0 });
    const dem = fromArray([3, 0, 0, 0, 0, 0, 0, 0, 4], { width: 3, height: 3 });
    expect(await textOf(dem.apply("Ruggedness", {}, { engine }))).toBe("0 0 0 / 0 5 0 / 0 0 0");
    await engine.close();
  },

  async "low-pass"() {
    const { samples } = await firstBandOf("low-pass.png");
    const roughness = (half) => mean(half.slice(1).map((sample, i) => Math.abs(sample - half[i])));
    const [above, below] = [samples.slice(0, samples.length / 2), samples.slice(samples.length / 2)];
    expect(roughness(below)).toBeGreaterThan(0);
    expect(roughness(below)).toBeLessThan(roughness(above) / 2);
  },

  async "dithered-hillshade"() {
    const { width, samples } = await firstBandOf("dithered-hillshade.png");
    const [left, right] = [true, false].map((isLeft) => samples.filter((_, i) => i % width < width / 2 === isLeft));
    expect([new Set(left).size, new Set(right).size]).toEqual([2, 2]);
    expect(Math.abs(mean(left) / mean(right) - 1)).toBeLessThan(0.1);
  },
};

const EXAMPLES = readdirSync(join(ROOT, "examples")).flatMap((file) => file.match(/^.*(?=\.js$)/) ?? []);

test("every example has a check", () => {
  expect(Object.keys(CHECKS).toSorted()).toEqual(EXAMPLES.toSorted());
});

test.each(EXAMPLES)("%s", async (name) => {
  const script = join(ROOT, `examples/${name}.js`);
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [script, output()], { cwd: output() });
  expect(stderr).toBe("");
  await CHECKS[name](stdout);
});

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fromBase64, gdalReports } from "./support/gdal-report.js";
import { temporaryFolder } from "./support/helpers.js";
import { needs, ROOT } from "./support/needs.js";

const inTemporary = temporaryFolder();
needs("gdal");

function draw(example) {
  const path = inTemporary(`${example}.png`);
  execFileSync(process.execPath, [join(ROOT, `examples/${example}.js`), path]);
  const [{ width, samples }] = gdalReports(path)[0].bands;
  return { width, samples: fromBase64(samples) };
}

const mean = (samples) => samples.reduce((sum, sample) => sum + sample, 0) / samples.length;

test("the low-pass filter's half is the smoother", () => {
  const { samples } = draw("low-pass");
  const roughness = (half) => mean(half.subarray(1).map((sample, i) => Math.abs(sample - half[i])));
  const [above, below] = [samples.subarray(0, samples.length / 2), samples.subarray(samples.length / 2)];
  expect(roughness(below)).toBeGreaterThan(0);
  expect(roughness(below)).toBeLessThan(roughness(above) / 2);
});

test("both halves of the dithered hillshade have two colours, and are about as light", () => {
  const { width, samples } = draw("dithered-hillshade");
  const [left, right] = [true, false].map((isLeft) => samples.filter((_, i) => i % width < width / 2 === isLeft));
  expect([new Set(left).size, new Set(right).size]).toEqual([2, 2]);
  expect(Math.abs(mean(left) / mean(right) - 1)).toBeLessThan(0.1);
});

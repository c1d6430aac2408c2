import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createEngine, fromArray } from "rastergraph";
import { afterAll, expect } from "vitest";
import { ROOT } from "./needs.js";

export { seededRandom } from "./random.js";

export const CLI = join(ROOT, "dist/node/cli.js");

/** Runs the command. */
export function rastergraph(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return { status, stdout, stderr };
}

/** Gives paths in a folder that is removed after the file's tests. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "rastergraph-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name = "") => join(folder, name);
}

/** An engine for each back end with and without workers. Those with workers use them for every job, however small. */
export function everyEngine() {
  const engines = ["simd", "scalar"].flatMap((backend) =>
    [0, 2].map((threads) => ({
      name: `${backend}, ${threads} threads`,
      engine: createEngine({ backend, threads, inlinePixels: 0 }),
    })),
  );
  afterAll(() => Promise.all(engines.map(({ engine }) => engine.close())));
  return engines;
}

/** An image from rows such as "1 2 / 3 N". N is the no-data value, -9999 unless the options give another. */
export function grid(text, options = {}) {
  const rows = text.split("/").map((row) => row.trim().split(/\s+/));
  const noData = options.noData ?? (rows.flat().includes("N") ? -9999 : undefined);
  const samples = rows.flat().map((word) => (word === "N" ? noData : Number(word)));
  return fromArray(samples, { width: rows[0].length, height: rows.length, dataType: "float32", noData, ...options });
}

/** A band of a node as `grid` takes it. */
export async function textOf(node, band = 0) {
  const raster = await node.getData();
  const sample = (x, y) => (raster.isValid(x, y, band) ? raster.getSample(x, y, band) : "N");
  const row = (y) => Array.from({ length: raster.width }, (_, column) => sample(raster.minX + column, y)).join(" ");
  return Array.from({ length: raster.height }, (_, line) => row(raster.minY + line)).join(" / ");
}

export function box(x0, y0, x1, y1) {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
    [x0, y0],
  ];
}

export const polygon = (...rings) => ({ type: "Polygon", coordinates: rings });

export function collection(...geometries) {
  return {
    type: "FeatureCollection",
    features: geometries.map((geometry) => ({ type: "Feature", properties: {}, geometry })),
  };
}

/** Relative to the wanted value, or to 1 if that is larger. NaN equals NaN. */
export function expectClose(got, want, tolerance, what = "") {
  if (Number.isFinite(want) && Math.abs(got - want) <= tolerance * Math.max(1, Math.abs(want))) return;
  expect(got, what).toBe(want);
}

/** The error that a call throws or rejects with. */
export async function errorOf(call) {
  try {
    await call();
  } catch (error) {
    return error;
  }
  return expect.unreachable("the call did not fail");
}

export const INTEGER_LIMITS = {
  uint8: [0, 255],
  int8: [-128, 127],
  uint16: [0, 65535],
  int16: [-32768, 32767],
  uint32: [0, 2 ** 32 - 1],
  int32: [-(2 ** 31), 2 ** 31 - 1],
};

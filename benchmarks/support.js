import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fromArray } from "rastergraph";

/** Debian's own, which sees the python3-* packages. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
export const DATA = process.env.BENCH_DATA ?? fileURLToPath(new URL("data", import.meta.url));
export const SIDE = 4096;

const ARRAYS = { f32: Float32Array, i32: Int32Array, u8: Uint8Array };

export function loadSamples(name) {
  return new ARRAYS[name.split(".")[1]](readFileSync(join(DATA, name)).buffer);
}

export function loadImage(name) {
  return fromArray(loadSamples(name), { width: SIDE, height: SIDE });
}

/**
 * Each file in workloads/ exports, by name, `{ prepare, leastRatio?, tolerance?, peerScript?, baseline? }`. `prepare`
 * loads the inputs and gives `{ run, check }`: the timed call, and the number to compare with the peer's. The peer is
 * the workload of the same name in `peerScript`, or else our own `baseline` workload. One that writes a file also gives
 * `outputBytes`, and may set `mostSizeRatio`. Any may set `mostPeakBytes`, and a long one fewer `rounds` than three.
 */
export async function loadWorkloads() {
  const folder = new URL("workloads/", import.meta.url);
  const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder))));
  return Object.assign({}, ...modules.map((module) => module.default));
}

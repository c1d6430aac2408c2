import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { clearCache, fromArray } from "rastergraph";

/** Debian's own, which sees the python3-* packages. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const DATA = resolve(process.env.BENCH_DATA ?? here("data"));
export const CLI = here("../dist/node/cli.js");
export const SIDE = 4096;

const ARRAYS = { f32: Float32Array, i32: Int32Array, u8: Uint8Array };

export function loadSamples(name) {
  return new ARRAYS[name.split(".")[1]](readFileSync(join(DATA, name)).buffer);
}

export function loadImage(name) {
  return fromArray(loadSamples(name), { width: SIDE, height: SIDE });
}

/** Takes what a workload's `prepare` gives. */
export async function timeRounds({ run, check, outputBytes, close }, rounds = 3) {
  const times = [];
  let result;
  for (let round = 0; round < rounds; round++) {
    await clearCache();
    const start = performance.now();
    result = await run();
    times.push(performance.now() - start);
  }
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  const measured = { ms: Math.min(...times), times, peakBytes, bytes: outputBytes?.(), check: await check(result) };
  await close?.();
  return measured;
}

/** Writes the common inputs, and those that make_scale_data.py knows by these names, where they are missing. */
export function makeInputs(names) {
  const make = (script, ...args) => {
    console.error(`Writing ${args[0] ?? "the inputs"} to ${DATA}`);
    execFileSync(PYTHON, [here(script), DATA, ...args], { stdio: ["ignore", 2, 2] });
  };
  if (!existsSync(join(DATA, "complete"))) {
    make("make_data.py");
    writeFileSync(join(DATA, "complete"), "");
  }
  for (const name of names) if (!existsSync(join(DATA, name))) make("make_scale_data.py", name);
}

/** Runs a script of this folder, and gives the JSON on its last line. */
export function runScript(script, ...args) {
  // These pin OpenBLAS to an older kernel on some machines, which would slow the peers.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const [command, ...flags] = script.endsWith(".py") ? [PYTHON] : [process.execPath, "--expose-gc"];
  const options = { env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] };
  return JSON.parse(
    execFileSync(command, [...flags, here(script), ...args], options)
      .trim()
      .split("\n")
      .at(-1),
  );
}

/** Runs `rastergraph` in the folder of the inputs. */
export function runCommand(args) {
  const preload = ["--import", new URL("report-peak.js", import.meta.url).href];
  const options = { cwd: DATA, encoding: "utf8", stdio: ["ignore", "ignore", "pipe", "pipe"] };
  const start = performance.now();
  const { status, signal, stderr, output } = spawnSync(process.execPath, [...preload, CLI, ...args], options);
  if (status !== 0) throw new Error(`${args[0]} ended with ${signal ?? status}: ${stderr}`);
  return { ms: performance.now() - start, peakBytes: Number(output[3]) };
}

/**
 * Each file in workloads/ exports workloads by name, and is their group unless they name another `group`. Any may list
 * `inputs` for `makeInputs`. There are three kinds, one for each table:
 *
 * - `{ prepare, leastRatio?, tolerance?, peerScript?, baseline?, alone? }`. `prepare` loads the inputs and gives
 *   `{ run, check, close? }`: the timed call, and the number to compare with the peer's. The peer is the workload of the
 *   same name in `peerScript`, or our own `baseline` workload, or with `alone` none. One that writes a file also gives
 *   `outputBytes`, and may set `mostSizeRatio`. Any may set `mostPeakBytes`, and a long one fewer `rounds` than three.
 * - `{ commands }`: the arguments of a command, and of one ten times as large. A file called `out.*` is temporary.
 * - `{ figures }`, which runs in a process of its own and gives a list of `{ what, value, most? }`.
 */
export async function loadWorkloads() {
  const workloads = {};
  for (const file of readdirSync(here("workloads"))) {
    const { default: own } = await import(new URL(`workloads/${file}`, import.meta.url));
    for (const [name, workload] of Object.entries(own)) {
      workloads[name] = { name, group: file.replace(/\.js$/, ""), ...workload };
    }
  }
  return workloads;
}

// npm run conformance -- DIR [Operator ...]
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { configure } from "rastergraph";
import { useConstantsFrom } from "./decode.js";

/** `inlinePixels: 0` sends even these tiny images to the workers. */
const SETTINGS = ["simd", "scalar"].flatMap((backend) =>
  [0, 2].map((threads) => ({ backend, threads, inlinePixels: 0 })),
);

/**
 * Each file in adapters/ exports, by operator, `{ expects, check }`: the expectations that it knows, and a function
 * that runs a case and throws if the outcome differs.
 */
async function loadAdapters() {
  const folder = new URL("adapters/", import.meta.url);
  const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder))));
  return new Map(modules.flatMap((module) => Object.entries(module.default)));
}

function loadCases(folder) {
  const files = readdirSync(folder).filter((file) => file.endsWith(".json") && file !== "constants.json");
  return files.sort().flatMap((file) => {
    const cases = [JSON.parse(readFileSync(join(folder, file), "utf8"))].flat();
    return cases.map((each) => ({ op: "script" in each ? "Jiffle" : file.slice(0, -".json".length), ...each }));
  });
}

async function runCase(adapters, testCase) {
  const adapter = adapters.get(testCase.op);
  if (!adapter) throw new Error(`the operator ${testCase.op} is unknown`);
  const expectations = Object.keys(testCase.expect ?? {});
  if (expectations.length === 0) throw new Error("it expects nothing");
  const unknown = expectations.find((name) => !adapter.expects.includes(name));
  if (unknown) throw new Error(`the expectation "${unknown}" is unknown`);
  await adapter.check(testCase);
}

const [given, ...operators] = process.argv.slice(2);
if (!given) {
  console.error("Usage: npm run conformance -- DIR [Operator ...]");
  process.exit(2);
}
const folder = resolve(process.env.INIT_CWD ?? ".", given);
useConstantsFrom(folder);
const adapters = await loadAdapters();
const isNamed = (testCase, name) => testCase.op.toLowerCase() === name.toLowerCase();
const cases = loadCases(folder).filter(
  (each) => operators.length === 0 || operators.some((name) => isNamed(each, name)),
);

const failures = new Map();
for (const settings of SETTINGS) {
  configure(settings);
  for (const testCase of cases.filter((each) => !failures.has(each))) {
    await runCase(adapters, testCase).catch((error) => {
      failures.set(testCase, `${testCase.id} (${settings.backend}, ${settings.threads} threads): ${error.message}`);
    });
  }
}
const absent = operators.filter((name) => !cases.some((each) => isNamed(each, name)));
const problems = [...failures.values(), ...absent.map((name) => `${name}: there is no case for it`)];
if (cases.length === 0 && absent.length === 0) problems.push(`there is no case in ${given}`);
for (const problem of problems) console.log(`FAIL ${problem}`);
console.log(`${cases.length - failures.size} passed, ${problems.length} failed`);
process.exitCode = problems.length > 0 ? 1 : 0;

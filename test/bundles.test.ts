import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/needs.js";

/** All that is loaded before an entry's first line runs. */
function staticImportsOf(entry) {
  const [folder, file] = entry.split("/");
  const found = new Set([`./${file}`]);
  for (const specifier of found) {
    if (!specifier.startsWith("./")) continue;
    const text = readFileSync(join(ROOT, "dist", folder, specifier), "utf8");
    for (const [, imported] of text.matchAll(/^(?:import |import .* from |\} from )"([^"]+)";$/gm)) found.add(imported);
  }
  return [...found].filter((specifier) => !specifier.startsWith("node:"));
}

const packagesIn = (entry) =>
  new Set(
    staticImportsOf(entry)
      .filter((name) => name[0] !== ".")
      .map((name) => name.split("/")[0]),
  );
const LIGHT = ["eventemitter3", "flatbush", "immer", "lru-cache"];

test.each([
  ["node/worker.js", LIGHT],
  ["node/cli.js", [...LIGHT, "commander"]],
  ["node/index.js", LIGHT],
  ["node/with-jsts.js", [...LIGHT, "jsts"]],
])("%s starts with only the light libraries, and without the EPSG table", (entry, allowed) => {
  expect(packagesIn(entry)).toEqual(new Set(allowed));
  expect(staticImportsOf(entry).join()).not.toContain("epsg");
});

test("the library loads and computes without WebAssembly", () => {
  const script = `delete globalThis.WebAssembly;
    const { fromArray } = await import("rastergraph");
    const doubled = fromArray([1, 2], { width: 2, height: 1 }).apply("MultiplyConst", { constants: [2] });
    console.log(String((await doubled.getData()).bands[0]));`;
  const flags = ["--input-type=module", "--eval", script];
  expect(execFileSync(process.execPath, flags, { cwd: ROOT, encoding: "utf8", stdio: "pipe" })).toBe("2,4\n");
});

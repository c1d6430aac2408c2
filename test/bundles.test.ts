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

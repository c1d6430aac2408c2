import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), "utf8"));
}

/** The source file behind an import such as "@rastergraph/core", by the paths in tsconfig.json. */
export function sourceOfImport(specifier) {
  const { paths } = readJson("tsconfig.json").compilerOptions;
  const [path] = paths[specifier] ?? [paths["@rastergraph/*"][0].replace("*", specifier.split("/")[1])];
  return join(ROOT, path);
}

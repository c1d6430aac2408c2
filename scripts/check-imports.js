// Fails when an import between packages points up or sideways, or when a module reaches for what is not its to use.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT, readJson } from "./workspace.js";

/** A package may import only from the layers before its own. */
const LAYERS = [
  ["kernel"],
  ["core"],
  ["geometry"],
  ["ops", "jiffle", "io"],
  ["threads", "cluster", "inspector"],
  ["rastergraph"],
  ["cli"],
];
const NODE_ONLY = /^(cli|cluster|inspector)\/|\/node(\/|-worker\.ts$|\.ts$)/;
const JSTS_ADAPTER = /^geometry\/src\/jsts(\.ts$|\/)/;

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));

function problemWith(file, specifier) {
  const [owner] = file.split("/");
  if (specifier.startsWith(".")) {
    return posix.join(posix.dirname(file), specifier).startsWith(`${owner}/`)
      ? undefined
      : "leaves its package by a path";
  }
  if (specifier.startsWith("jsts") && !JSTS_ADAPTER.test(file)) return "is for the jsts adapter alone";
  if (/^node:|^@rastergraph\/.*\/node$/.test(specifier) && !NODE_ONLY.test(file)) return "would not load in a browser";
  if (!specifier.startsWith("@rastergraph/")) return undefined;
  const target = specifier.split("/")[1];
  if (layerOf(target) < 0 || layerOf(target) >= layerOf(owner)) return "does not point down the layers";
  const isDeclared = readJson(`packages/${owner}/package.json`).dependencies?.[`@rastergraph/${target}`];
  return isDeclared ? undefined : "is not in the package's dependencies";
}

const files = readdirSync(join(ROOT, "packages")).flatMap((name) =>
  readdirSync(join(ROOT, "packages", name, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts") && !file.endsWith(".test.ts"))
    .map((file) => `${name}/src/${file.replaceAll("\\", "/")}`),
);
const problems = files.flatMap((file) => {
  const imports = readFileSync(join(ROOT, "packages", file), "utf8").matchAll(/(?:\bfrom |\bimport ?\(?)"([^"\s]+)"/g);
  return [...imports].flatMap(([, specifier]) => {
    const problem = problemWith(file, specifier);
    return problem ? [`packages/${file}: "${specifier}" ${problem}`] : [];
  });
});
console.log(problems.join("\n") || `The imports of ${files.length} files point one way.`);
process.exitCode = problems.length > 0 ? 1 : 0;

// npm run api [-- --breaking]: brings api-report.txt up to date. Removals and changes are recorded only with the flag.
// node scripts/api/report.js --check FOLDER: fails unless the package built in FOLDER matches the report.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { ROOT, readJson } from "../workspace.js";
import { commandLines } from "./command.js";
import { compareReports } from "./compare.js";
import { declarationLines } from "./declarations.js";
import { operatorLines } from "./operators.js";

const REPORT = join(ROOT, "api-report.txt");
const HEADING = "# All that rastergraph promises its users. Written by `npm run api`, and checked by `npm test`.";

async function describePackage(folder) {
  const { name, exports, bin } = readJson("package.json");
  const entries = Object.entries(exports).flatMap(([path, { types = {} }]) =>
    Object.entries(typeof types === "string" ? { default: types } : types).map(([condition, file]) => [
      `"${name}${path.slice(1)}"${condition === "default" ? "" : ` (${condition})`}`,
      join(folder, file),
    ]),
  );
  const library = await import(pathToFileURL(join(folder, exports["."].node.default)));
  const lines = [
    ...declarationLines(folder, Object.fromEntries(entries), library),
    ...operatorLines(library),
    ...commandLines(join(folder, bin[name])),
  ];
  return [...new Set(lines)].sort();
}

const { check, breaking } = parseArgs({ options: { check: { type: "string" }, breaking: { type: "boolean" } } }).values;
const lines = await describePackage(check ?? ROOT);
const recorded = readFileSync(REPORT, "utf8").split(/\r?\n/).slice(1, -1);
const differences = compareReports(recorded, lines);
for (const [kind, found] of Object.entries(differences)) {
  if (found.length > 0) console.log(`${kind.toUpperCase()}\n${found.map((line) => `  ${line}\n`).join("")}`);
}
if (differences.removed.length + differences.changed.length > 0 && !breaking) {
  console.log("This can break users' code. Put it back, or record it with: npm run api -- --breaking");
  process.exitCode = 1;
} else if (check === undefined) {
  writeFileSync(REPORT, `${[HEADING, ...lines].join("\n")}\n`);
} else if (differences.added.length > 0) {
  console.log("These are only additions. If users need them, record them with: npm run api");
  process.exitCode = 1;
}

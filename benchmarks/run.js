// npm run bench -- [--list] [--repeat N] [workload or group ...]: runs them, or all, and prints Markdown tables.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { loadWorkloads, makeInputs } from "./support.js";
import { limitsTable } from "./tables/limits.js";
import { memoryTable } from "./tables/memory.js";
import { ratioTable } from "./tables/ratios.js";

const TABLES = [ratioTable, memoryTable, limitsTable];

const options = { list: { type: "boolean" }, repeat: { type: "string", default: "1" } };
const { values, positionals } = parseArgs({ options, allowPositionals: true });
if (!/^[1-9]\d*$/.test(values.repeat)) {
  console.error(`--repeat takes a whole number from 1; found "${values.repeat}".`);
  process.exit(2);
}

const all = Object.values(await loadWorkloads());
const named = (word) => all.filter(({ name, group }) => name === word || group === word);

const unknown = positionals.find((word) => named(word).length === 0);
if (unknown || values.list) {
  if (unknown) console.error(`There is no workload or group "${unknown}".`);
  for (const group of new Set(all.map((workload) => workload.group))) {
    console.log(
      `${group}: ${named(group)
        .map(({ name }) => name)
        .join(" ")}`,
    );
  }
  process.exit(unknown ? 2 : 0);
}

const chosen = positionals.length > 0 ? [...new Set(positionals.flatMap(named))] : all;
makeInputs(chosen.flatMap(({ inputs = [] }) => inputs));

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`);
for (const { columns, takes, rowsOf } of TABLES) {
  const own = chosen.filter(takes);
  if (own.length === 0) continue;
  console.log();
  printRow(["Workload", ...Object.keys(columns), "Verdict"]);
  printRow(["---", ...Object.values(columns), "---"]);
  for (const workload of own) {
    try {
      for (const cells of rowsOf(workload, Number(values.repeat))) printRow([workload.name, ...cells]);
    } catch (error) {
      // A missed aim is a result. A wrong answer or a crash is a failure, but the other workloads still run.
      printRow([workload.name, ...Object.keys(columns).map(() => "-"), `FAILED: ${error.message.split("\n")[0]}`]);
      process.exitCode = 1;
    }
  }
}

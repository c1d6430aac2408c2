// Writes the version 1 file of each operator that has none, with what it computes. It never replaces one: those stand
// for what users have stored.
import { existsSync, writeFileSync } from "node:fs";
import { listOperators } from "rastergraph";
import { exampleOf, outcomeOf } from "./examples.js";

for (const { name } of listOperators()) {
  const [graph, outcome] = [".json", ".outcome.json"].map((ending) => new URL(`v1/${name}${ending}`, import.meta.url));
  if (existsSync(graph)) continue;
  const node = exampleOf(name);
  writeFileSync(outcome, `${JSON.stringify(await outcomeOf(node))}\n`);
  writeFileSync(graph, `${JSON.stringify(node)}\n`);
}

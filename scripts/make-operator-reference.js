// Writes docs/operators.md, or the file that is named, from the descriptors in dist/. `npm run docs` builds first.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { listOperators } from "rastergraph";
import { ROOT } from "./workspace.js";

const PAGE = "docs/operators.md";

const INTRODUCTION = `<!-- Generated from the descriptors by \`npm run docs\`. Change those, not this page. -->

# Operators

Pass an operator's sources and parameters in one object: \`create("Add", { source0: a, source1: b })\`. In
\`a.apply("Add", { source1: b })\` the receiver is the first source. Names ignore case at run time, and a lone value
stands for a list of one. A third argument holds [hints](engine.md#hints). \`rastergraph ops NAME\` prints the same facts.`;

const source = readFileSync(join(ROOT, "packages/cli/src/operator-wording.ts"), "utf8");
const { code } = transformSync(source, { loader: "ts" });
const { wordingOf } = await import(`data:text/javascript,${encodeURIComponent(code)}`);

/** Text between backticks is code already. */
const escaped = (text) => text.replace(/`[^`]*`|[\\*<|]|\b_|_\b/g, (part) => (part.length > 1 ? part : `\\${part}`));
const inCode = (name) => `\`${name}\``;

function list(title, entries) {
  const item = ({ name, need, sentences }) => `- ${inCode(name)} ${escaped(`(${need}): ${sentences.join(" ")}`)}`;
  return entries.length > 0 ? [`${title}:`, entries.map(item).join("\n")] : [];
}

function section(descriptor) {
  const { sources, parameters, properties } = wordingOf(descriptor);
  return [
    `## ${descriptor.name}`,
    escaped(descriptor.description),
    ...list("Sources", sources),
    ...list("Parameters", parameters),
    ...(properties.length > 0 ? [`Properties: ${properties.map(inCode).join(", ")}.`] : []),
  ];
}

const operators = listOperators();
const index = operators.map(({ name }) => `[${name}](#${name.toLowerCase()})`).join(" ·\n");
const input = `${[INTRODUCTION, index, ...operators.flatMap(section)].join("\n\n")}\n`;
const biome = [join(ROOT, "node_modules/@biomejs/biome/bin/biome"), "format", `--stdin-file-path=${PAGE}`];
writeFileSync(process.argv[2] ?? join(ROOT, PAGE), execFileSync(process.execPath, biome, { cwd: ROOT, input }));

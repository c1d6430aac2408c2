// Runs the manual as a reader would: each page in a folder of its own, block after block.
//
// - `js` blocks are run, under the file name in their first line if they have one. `ts` blocks are type-checked.
// - Of `sh` blocks, the lines that call rastergraph are run.
// - A `text` block right after a block is what that must print.
// - A block that cannot run here starts with a comment such as "Needs a Redis server."
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { CLI, temporaryFolder } from "./support/helpers.js";
import { blocksOf, PAGES } from "./support/manual.js";
import { ROOT } from "./support/needs.js";
import { makeStandIns } from "./support/stand-ins.js";

const temporary = temporaryFolder();

const MARKER = /^(\/\/|#) Needs /;
const REACHES_OUT = /\w:\/\/|rastergraph (worker|inspect|repl)\b/;
/** It promises to work in an empty folder, so it gets no stand-ins. */
const TUTORIAL = "docs/tutorial.md";

const { RASTERGRAPH_CLUSTER: _, ...env } = process.env;

async function run(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd, env, timeout: 60_000 })).stdout;
}

/** An empty project, in which this checkout is installed. */
function projectFor(page) {
  const folder = temporary(page);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/rastergraph"));
  for (const name of ["vega-datasets", "world-atlas", "topojson-client"])
    symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
  return folder;
}

/** The things to run for a block. Each has its text, and gives what it printed. */
function stepsOf({ language, code, line }) {
  if (MARKER.test(code)) return [];
  if (language === "js") {
    const name = code.match(/^\/\/ ([\w-]+\.mjs)\n/)?.[1] ?? `line-${line}.mjs`;
    const start = (folder) => {
      writeFileSync(join(folder, name), code);
      return run(folder, process.execPath, name);
    };
    return [{ text: code, start }];
  }
  if (language !== "sh") return [];
  return Array.from(code.replaceAll("\\\n", "").matchAll(/^(?:npx )?rastergraph (.*)/gm), ([text, args]) => ({
    text,
    start: (folder) => run(folder, "sh", "-c", `"$0" "$1" ${args}`, process.execPath, CLI),
  }));
}

const runnableBlocksOf = (page) => blocksOf(page).filter((block) => stepsOf(block).length > 0);

test.concurrent.each(PAGES.filter((page) => runnableBlocksOf(page).length > 0))("the code of %s runs", async (page) => {
  const folder = projectFor(page);
  for (const block of runnableBlocksOf(page)) {
    const place = `${page}:${block.line}`;
    expect(block.code, `${place} must start with a comment that says what it "Needs"`).not.toMatch(REACHES_OUT);
    let printed = "";
    for (const { text, start } of stepsOf(block)) {
      if (page !== TUTORIAL) await makeStandIns(folder, text);
      printed += await start(folder).catch((error) => expect.unreachable(`${place}: ${error.message}`));
    }
    if (block.output !== undefined) expect(printed, place).toBe(block.output);
  }
});

test("the TypeScript blocks compile", async () => {
  const folder = temporary("typed");
  mkdirSync(folder);
  const files = PAGES.flatMap((page) =>
    blocksOf(page).flatMap(({ language, code, line }) => {
      if (language !== "ts") return [];
      const file = join(folder, `${page.replace(/\W/g, "-")}-${line}.mts`);
      writeFileSync(file, code);
      return [file];
    }),
  );
  expect(files.length).toBeGreaterThan(0);
  // Against the sources, since only a build for packing has declarations.
  const { paths } = JSON.parse(readFileSync(join(ROOT, "tsconfig.json"), "utf8")).compilerOptions;
  const entries = {
    ...paths,
    rastergraph: ["packages/rastergraph/src/node.ts"],
    "rastergraph/cluster": ["packages/rastergraph/src/cluster.ts"],
  };
  const compilerOptions = {
    rootDir: "/",
    typeRoots: [join(ROOT, "node_modules/@types")],
    paths: Object.fromEntries(Object.entries(entries).map(([name, [path]]) => [name, [join(ROOT, path)]])),
  };
  const config = { extends: join(ROOT, "tsconfig.json"), compilerOptions, files };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  expect(await run(folder, process.execPath, tsc).catch((error) => error.stdout || error.message)).toBe("");
});

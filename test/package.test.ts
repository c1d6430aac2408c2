import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { temporaryFolder } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const inTemporary = temporaryFolder();
let packedFiles: string[];

function run(folder, command, ...args) {
  try {
    return execFileSync(command, args, { cwd: inTemporary(folder), encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

// Packing rebuilds dist/, which other tests are running from, so a copy is packed.
beforeAll(() => {
  for (const name of ["package.json", "tsconfig.json", "README.md", "LICENSE", "NOTICE", "scripts", "packages"]) {
    cpSync(join(ROOT, name), inTemporary(`copy/${name}`), {
      recursive: true,
      filter: (path) => !path.endsWith("node_modules"),
    });
  }
  symlinkSync(join(ROOT, "node_modules"), inTemporary("copy/node_modules"));
  const [{ filename, files }] = JSON.parse(run("copy", "npm", "pack", "--json", "--foreground-scripts=false"));
  packedFiles = files.map(({ path }) => path);
  mkdirSync(inTemporary("user"));
  writeFileSync(inTemporary("user/package.json"), '{ "type": "module" }');
  run("user", "npm", "install", "--prefer-offline", inTemporary(`copy/${filename}`));
}, 300_000);

test("the tarball holds the build and its papers, and nothing else", () => {
  expect(packedFiles.filter((path) => !path.startsWith("dist/")).sort()).toEqual([
    "LICENSE",
    "NOTICE",
    "README.md",
    "package.json",
  ]);
});

test("installed elsewhere, it gives the command", () => {
  expect(run("user", "node_modules/.bin/rastergraph", "ops")).toContain("ZonalStats");
});

test("installed elsewhere, its workers run a user's operator", () => {
  copyFileSync(join(ROOT, "test/fixtures/operators.js"), inTemporary("user/operators.js"));
  const script = `import { configure, fromArray, registerOperator } from "rastergraph";
    import { MODULE, ThreadId } from "./operators.js";
    registerOperator(ThreadId, { module: MODULE });
    configure({ threads: 1, inlinePixels: 0 });
    console.log((await fromArray([0], { width: 1, height: 1 }).apply("ThreadId").getData()).getSample(0, 0));`;
  writeFileSync(inTemporary("user/script.js"), script);
  expect(run("user", process.execPath, "script.js")).toBe("1\n");
});

test("installed elsewhere, its types check a consumer's calls", () => {
  copyFileSync(join(ROOT, "test/fixtures/consumer.ts"), inTemporary("user/consumer.ts"));
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(run("user", process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, "consumer.ts")).toBe(
    "",
  );
});

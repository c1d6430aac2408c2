import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { beforeAll, describe, expect, test } from "vitest";
import { compareReports } from "../scripts/api/compare.js";
import { temporaryFolder } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const INSTALL_MILLISECONDS = 900_000;

const inTemporary = temporaryFolder();
let packedFiles: string[];

function run(folder, command, ...args) {
  // What npm and git tell their scripts and hooks would point the commands back at this checkout.
  const isInherited = (name) => /^(npm_config_local_prefix|npm_command|npm_package_|GIT_)/.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isInherited(name)));
  try {
    return execFileSync(command, args, { cwd: inTemporary(folder), env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** The working tree as a repository of its own, without node_modules or dist. */
function makeFreshCheckout() {
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
  for (const name of listed.toString().split("\0")) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), inTemporary(`checkout/${name}`));
  }
  run("checkout", "git", "init", "-q");
  run("checkout", "git", "add", ".");
  run("checkout", "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Test");
}

beforeAll(() => {
  makeFreshCheckout();
  run("checkout", "npm", "start");
  const [{ filename, files }] = JSON.parse(run("checkout", "npm", "pack", "--json", "--foreground-scripts=false"));
  copyFileSync(inTemporary(`checkout/${filename}`), inTemporary("rastergraph.tgz"));
  packedFiles = files.map(({ path }) => path);
}, INSTALL_MILLISECONDS);

test("after npm start, a fresh checkout gives the command to npx, without building again", () => {
  const builtAt = () => statSync(inTemporary("checkout/dist/node/index.js")).mtimeMs;
  const before = builtAt();
  expect(run("checkout", "npx", "--offline", "--cache", inTemporary("npx"), "rastergraph", "ops")).toContain(
    "ZonalStats",
  );
  expect(builtAt()).toBe(before);
});

test("the tarball holds the build and its papers, and no test or test data", () => {
  expect(packedFiles.filter((path) => !path.startsWith("dist/")).sort()).toEqual([
    "LICENSE",
    "NOTICE",
    "README.md",
    "package.json",
  ]);
  expect(
    packedFiles.filter((path) => /\btests?\b|fixtures|conformance|\.(tiff?|geojson|shp|gpkg)$/.test(path)),
  ).toEqual([]);
});

test("publint has nothing to say", async () => {
  const tarball = new Uint8Array(readFileSync(inTemporary("rastergraph.tgz"))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});

test("the package exports what api-report.txt says", () => {
  const args = [join(ROOT, "scripts/api/report.js"), "--check", inTemporary("checkout")];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(stdout + stderr).toBe("");
  expect(status).toBe(0);
});

test("the report tells removals and changes from additions", () => {
  expect(compareReports(["kept", "gone", "size = 1"], ["kept", "size = 2", "fresh = 3"])).toEqual({
    removed: ["gone"],
    changed: ["was size = 1", "now size = 2"],
    added: ["fresh = 3"],
  });
});

describe.each([
  ["tarball", () => inTemporary("rastergraph.tgz")],
  ["git", () => `git+${pathToFileURL(inTemporary("checkout"))}`],
])("installed elsewhere from %s", (folder, specifier) => {
  const copyFixture = (name) => copyFileSync(join(ROOT, "test/fixtures", name), inTemporary(`${folder}/${name}`));
  const runScript = (script) => {
    writeFileSync(inTemporary(`${folder}/script.js`), script);
    return run(folder, process.execPath, "script.js");
  };

  beforeAll(() => {
    mkdirSync(inTemporary(folder));
    writeFileSync(inTemporary(`${folder}/package.json`), '{ "type": "module" }');
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", specifier());
  }, INSTALL_MILLISECONDS);

  test("it gives the command", () => {
    expect(run(folder, "node_modules/.bin/rastergraph", "ops")).toContain("ZonalStats");
  });

  test("its workers run a user's operator", () => {
    copyFixture("operators.js");
    const script = `import { configure, fromArray, registerOperator } from "rastergraph";
      import { MODULE, ThreadId } from "./operators.js";
      registerOperator(ThreadId, { module: MODULE });
      configure({ threads: 1, inlinePixels: 0 });
      console.log((await fromArray([0], { width: 1, height: 1 }).apply("ThreadId").getData()).getSample(0, 0));`;
    expect(runScript(script)).toBe("1\n");
  });

  test("its types check a consumer's calls, and themselves", () => {
    copyFixture("consumer.ts");
    const flags = ["--noEmit", "--strict", "--skipLibCheck", "false", "--module", "nodenext", "--target", "es2022"];
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    expect(run(folder, process.execPath, tsc, ...flags, "consumer.ts")).toBe("");
  });

  test("its types for browsers refuse what needs Node", () => {
    const script = `import { fromArray, toGeoTiff, writeGeoTiff } from "rastergraph";
      const node = fromArray([0], { width: 1, height: 1 }).apply("AddConst", { constants: [1] });
      export const blob: Blob = await toGeoTiff(node);
      // @ts-expect-error
      await writeGeoTiff(node, "out.tif");`;
    writeFileSync(inTemporary(`${folder}/page.ts`), script);
    const flags = [
      "--noEmit",
      "--strict",
      "--module",
      "preserve",
      "--target",
      "es2022",
      "--customConditions",
      "browser",
    ];
    expect(run(folder, process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, "page.ts")).toBe("");
  });

  test("without bullmq and ioredis, the cluster entry says what to install", () => {
    expect(existsSync(inTemporary(`${folder}/node_modules/ioredis`))).toBe(false);
    const script = `import { startWorker } from "rastergraph/cluster";
      await startWorker("redis://127.0.0.1:1", { roots: ["."] }).catch((error) => console.log(error.code, error.message));`;
    expect(runScript(script)).toMatch(/^MISSING_DEPENDENCY .*npm install bullmq ioredis/);
  });
});

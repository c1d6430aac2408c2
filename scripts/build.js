// Bundles the private packages into dist/. With --types it writes their declarations too.
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { build } from "esbuild";
import { buildForBrowsers } from "./build-browser.js";
import { buildInspectorPage } from "./build-inspector.js";
import { ROOT, readJson, sourceOfImport } from "./workspace.js";

const { version, dependencies, peerDependencies } = readJson("package.json");
const ENTRIES = "packages/rastergraph/src";

async function bundle(platform, entryPoints, unbundled = []) {
  const outdir = join(ROOT, "dist", platform);
  rmSync(outdir, { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    platform,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    external: [...Object.keys({ ...dependencies, ...peerDependencies }), ...unbundled],
    define: { PACKAGE_VERSION: JSON.stringify(version) },
    logLevel: "warning",
  });
}

/** Users do not have the workspace's package names, so imports between declarations become relative. */
function writeTypes() {
  const outDir = join(ROOT, "dist/types");
  rmSync(outDir, { recursive: true, force: true });
  const flags = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--outDir", outDir];
  execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags], {
    cwd: ROOT,
    stdio: "inherit",
  });
  for (const name of readdirSync(outDir, { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
    const file = join(outDir, name);
    const relink = (_, specifier) => {
      const target = join(outDir, relative(join(ROOT, "packages"), sourceOfImport(specifier)));
      return `"./${relative(dirname(file), target).replaceAll("\\", "/").replace(/\.ts$/, ".js")}"`;
    };
    writeFileSync(file, readFileSync(file, "utf8").replace(/"(@rastergraph\/[^"]+)"/g, relink));
  }
}

const NODE_ENTRIES = {
  index: `${ENTRIES}/node.ts`,
  "with-jsts": `${ENTRIES}/node-with-jsts.ts`,
  worker: `${ENTRIES}/node-worker.ts`,
  cluster: `${ENTRIES}/cluster.ts`,
  cli: "packages/cli/src/main.ts",
};
// Node reads the table synchronously, which it cannot do with a chunk.
await bundle("node", NODE_ENTRIES, ["*/epsg.json"]);
copyFileSync(join(ROOT, "packages/geometry/src/crs/epsg.json"), join(ROOT, "dist/node/epsg.json"));
await Promise.all([buildForBrowsers(), buildInspectorPage()]);
if (process.argv.includes("--types")) writeTypes();

// Builds the inspector's page, with its libraries in it.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { writeLicences } from "./licences.js";
import { ROOT } from "./workspace.js";

export async function buildInspectorPage() {
  const outdir = join(ROOT, "dist/inspector");
  rmSync(outdir, { recursive: true, force: true });
  const result = await build({
    absWorkingDir: ROOT,
    entryPoints: ["index.html", "main.ts", "style.css"].map((name) => `packages/inspector/src/page/${name}`),
    outdir,
    loader: { ".html": "copy" },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    logLevel: "warning",
  });
  writeLicences(outdir, [result]);
}

// Builds dist/browser so that a user's bundler needs no configuration for it.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { writeLicences } from "./licences.js";
import { ROOT, readJson } from "./workspace.js";

const { version, dependencies } = readJson("package.json");
const OUT = join(ROOT, "dist/browser");

/** These would fetch their WebAssembly, from places that a bundler does not fill or a content policy forbids. */
const WITH_WASM = ["@jsquash/webp", "sql.js", "zstddec"];

const PATCHES = [
  {
    file: /zstddec\.modern\.js$/,
    from: /fetch\(`data:application\/wasm;base64,\$\{wasm\}`\)/,
    to: "Promise.resolve(new Response(Uint8Array.from(atob(wasm), (letter) => letter.charCodeAt(0))))",
  },
  // It is given the bytes, but bundlers would still look for the file.
  { file: /webp_dec\.js$/, from: /new URL\("webp_dec\.wasm",import\.meta\.url\)\.href/, to: '"webp_dec.wasm"' },
];

const patches = {
  name: "patches",
  setup({ onLoad }) {
    for (const { file, from, to } of PATCHES) {
      onLoad({ filter: file }, ({ path }) => {
        const text = readFileSync(path, "utf8");
        if (!from.test(text)) throw new Error(`${path} no longer has ${from}`);
        return { contents: text.replace(from, to) };
      });
    }
  },
};

/** esbuild would export each key under its name, which Vite's default targets refuse. Text also parses faster. */
const jsonAsText = {
  name: "json-as-text",
  setup({ onLoad }) {
    onLoad({ filter: /(epsg|esri-codes)\.json$/ }, ({ path }) => {
      const compact = JSON.stringify(JSON.parse(readFileSync(path, "utf8")));
      return { contents: `export default JSON.parse(${JSON.stringify(compact)});` };
    });
  },
};

/** Geometries are made on the calling thread, so a worker can do without jsts. */
const withoutJsts = {
  name: "without-jsts",
  setup({ onLoad }) {
    onLoad({ filter: /jsts[/\\]classes\.ts$/ }, () => ({ contents: "export let importedJstsClass;" }));
  },
};

const COMMON = {
  absWorkingDir: ROOT,
  outdir: OUT,
  platform: "browser",
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wasm": "binary" },
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  metafile: true,
  logLevel: "warning",
};

export async function buildForBrowsers() {
  rmSync(OUT, { recursive: true, force: true });
  const page = build({
    ...COMMON,
    entryPoints: { index: "packages/rastergraph/src/browser.ts" },
    splitting: true,
    external: Object.keys(dependencies).filter((name) => !WITH_WASM.includes(name)),
    plugins: [patches, jsonAsText],
  });
  // One file without imports: Vite cannot split a worker's code by default, nor convert its CommonJS while serving.
  const worker = build({
    ...COMMON,
    entryPoints: { "rastergraph/worker": "packages/rastergraph/src/browser-worker.ts" },
    plugins: [patches, jsonAsText, withoutJsts],
  });
  writeLicences(OUT, await Promise.all([page, worker]));
}

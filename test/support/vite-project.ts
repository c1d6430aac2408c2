import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build, createLogger, createServer, preview } from "vite";
import { afterAll } from "vitest";
import { temporaryFolder } from "./helpers.js";
import { ROOT, shared } from "./needs.js";

export interface Mode {
  readonly server: "build" | "dev";
  readonly isolated: boolean;
  readonly wasm: boolean;
}

function headersOf({ isolated, wasm }: Mode) {
  return {
    "Content-Security-Policy": `default-src 'self'; script-src 'self'${wasm ? " 'wasm-unsafe-eval'" : ""}`,
    ...(isolated && { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" }),
  };
}

/** The package is copied, since Vite treats a linked one as the user's own source. */
function install(root) {
  const modules = join(root, "node_modules");
  for (const path of ["package.json", "dist/browser"]) {
    cpSync(join(ROOT, path), join(modules, "rastergraph", path), { recursive: true });
  }
  for (const name of Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies)) {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  }
  writeFileSync(join(root, "package.json"), '{ "type": "module" }');
}

/**
 * A user's project with the example and the page of samples, and the real files under /shared. Vite is told of its
 * pages, its headers and where to listen, and nothing about the library.
 */
export function viteProject() {
  const root = temporaryFolder()();
  const complaints: string[] = [];
  const complain = (message) => complaints.push(message);
  const customLogger = { ...createLogger("silent"), warn: complain, warnOnce: complain, error: complain };
  const config = { root, configFile: false, customLogger } as const;
  const servers = [];
  afterAll(() => Promise.all(servers.map((server) => server.close())));

  async function prepare() {
    install(root);
    for (const folder of ["examples/browser", "test/fixtures/browser"]) {
      cpSync(join(ROOT, folder), root, { recursive: true, filter: (path) => !/(node_modules|dist)$/.test(path) });
    }
    for (const folder of ["geotiff", "zonal"]) {
      mkdirSync(join(root, "public/shared"), { recursive: true });
      symlinkSync(shared(folder), join(root, "public/shared", folder));
    }
    const input = ["index.html", "samples.html"].map((page) => join(root, page));
    await build({ ...config, build: { rollupOptions: { input } } });
  }

  /** Gives the address of the example. */
  async function serve(mode: Mode) {
    const options = { host: "127.0.0.1", port: 0, headers: headersOf(mode) };
    const server =
      mode.server === "build"
        ? await preview({ ...config, preview: options })
        : await (await createServer({ ...config, server: options })).listen();
    servers.push(server);
    return server.resolvedUrls.local[0];
  }

  return { prepare, serve, complaints };
}

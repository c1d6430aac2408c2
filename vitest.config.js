import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { sourceOfImport } from "./scripts/workspace.js";

const local = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  plugins: [
    {
      name: "workspace",
      resolveId: (id) => (id.startsWith("@rastergraph/") ? sourceOfImport(id) : null),
      enforce: "pre",
    },
  ],
  resolve: {
    alias: [
      // Workers can only run the built bundle, so tests of the public surface use it too.
      { find: /^rastergraph$/, replacement: local("dist/node/index.js") },
      { find: /^rastergraph\/cluster$/, replacement: local("dist/node/cluster.js") },
    ],
  },
  test: {
    include: ["packages/*/src/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: "test/support/build.js",
    server: { deps: { external: [/\/dist\/node\//, /\/test\/fixtures\//] } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { beforeEach } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path in the folder of real files, which lies beside the checkout. */
export const shared = (path = "") => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Debian's own, which sees the python3-* packages. */
export const PYTHON = "/usr/bin/python3";

const runs = (command, ...args) => spawnSync(command, args).status === 0;

const PROBES = {
  shared: () => existsSync(shared("README.md")),
  gdal: () => runs("gdalinfo", "--version") && runs(PYTHON, "-c", "import osgeo, numpy"),
  redis: () => runs("redis-server", "--version"),
  chromium: () => runs("chromium", "--version"),
};

const found = new Map();

export function has(thing: keyof typeof PROBES) {
  if (!found.has(thing)) found.set(thing, PROBES[thing]());
  return found.get(thing);
}

/** Skips the tests of the enclosing block, with the reason, where something is missing. Under CI they fail. */
export function needs(...things: (keyof typeof PROBES)[]) {
  beforeEach(({ skip }) => {
    const missing = things.filter((thing) => !has(thing));
    if (missing.length === 0) return;
    const reason = `needs ${missing.map((thing) => (thing === "shared" ? "../shared" : thing)).join(" and ")}`;
    if (process.env.CI === "true") throw new Error(reason);
    skip(reason);
  });
}

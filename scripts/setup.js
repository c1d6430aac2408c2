// Makes a fresh checkout runnable with only Node and npm: installs what the lockfile names, if needed, then builds.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./workspace.js";

const PNPM = "npx --yes pnpm@10.34.10";

const [wanted, installed] = ["pnpm-lock.yaml", "node_modules/.pnpm/lock.yaml"].map((path) => join(ROOT, path));
if (!existsSync(installed) || readFileSync(wanted, "utf8") !== readFileSync(installed, "utf8")) {
  // Its report goes to standard error, so that standard output holds only what the user asked for.
  const flags = "--frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false";
  execSync(`${PNPM} install ${flags}`, { cwd: ROOT, stdio: ["ignore", 2, 2] });
}
await import("./build.js");

// npm runs this before it packs the package or installs it from git, and at every `npx rastergraph` in a checkout.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readJson } from "./workspace.js";

const isBuiltForNpx =
  process.env.npm_command === "exec" && existsSync(join(ROOT, readJson("package.json").bin.rastergraph));
if (!isBuiltForNpx) execFileSync(process.execPath, [join(ROOT, "scripts/build.js"), "--types"], { stdio: "inherit" });

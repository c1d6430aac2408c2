import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rastergraph, temporaryFolder } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const temporary = temporaryFolder();

test("docs/operators.md is what the descriptors give", () => {
  execFileSync(process.execPath, [join(ROOT, "scripts/make-operator-reference.js"), temporary("operators.md")]);
  const [committed, current] = [join(ROOT, "docs/operators.md"), temporary("operators.md")].map((path) =>
    readFileSync(path, "utf8"),
  );
  expect(committed, "A descriptor has changed. Run `npm run docs`, and commit the page").toBe(current);
});

test("ops describes the operators of a module too", () => {
  const module = join(ROOT, "test/fixtures/normalized-difference.js");
  expect(rastergraph("ops", "--module", module).stdout).toMatch(/^NormalizedDifference +\(a - b\)/m);
  expect(rastergraph("ops", "normalizeddifference", "--module", module).stdout).toContain(
    "  dark (default 0)\n      The greatest sum that counts as dark.\n      Takes a number.\n",
  );
});

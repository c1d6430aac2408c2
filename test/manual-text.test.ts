import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { rastergraph } from "./support/helpers.js";
import { blocksOf, PAGES, proseOf, readPage } from "./support/manual.js";
import { ROOT } from "./support/needs.js";

const matchesOf = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);

const linksOf = (page) =>
  matchesOf(proseOf(page).replace(/`[^`]*`/g, ""), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
    const [path, anchor] = link.split("#");
    return { link, anchor, target: path === "" ? page : join(dirname(page), path) };
  });

/** As GitHub makes them. */
const anchorsOf = (page) =>
  matchesOf(proseOf(page), /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(
    linksOf(page)
      .filter(isBroken)
      .map(({ link }) => link),
  ).toEqual([]);
});

test("the README links to every page", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  expect(PAGES.filter((page) => page !== "README.md" && !linked.includes(page))).toEqual([]);
});

test("every command has an example", () => {
  const commands = matchesOf(rastergraph("--help").stdout, /^ {2}(\w+) \[options\]/gm);
  const shown = blocksOf("docs/command.md").flatMap(({ code }) => matchesOf(code, /^rastergraph (\w+)/gm));
  expect(new Set(shown)).toEqual(new Set(commands));
});

test("the error codes in the manual are those of ErrorCode, and so are those that are thrown", () => {
  const declared = matchesOf(readFileSync(join(ROOT, "packages/core/src/errors.ts"), "utf8"), /^ {2}\| "(\w+)"/gm);
  const firstCells = matchesOf(readPage("docs/engine.md").split("## Errors")[1], /^\|([^|]*)/gm);
  expect(matchesOf(firstCells.join(), /`(\w+)`/g).toSorted()).toEqual(declared.toSorted());

  // The command and the inspector's server have codes of their own, which no caller of the library sees.
  const sources = readdirSync(join(ROOT, "packages"))
    .filter((name) => name !== "cli" && name !== "inspector")
    .map((name) => join(ROOT, "packages", name, "src"))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => path.endsWith(".ts"));
  const thrown = sources.flatMap((path) => matchesOf(readFileSync(path, "utf8"), /new \w+Error\(\s*"([A-Z_]+)"/g));
  expect(thrown).toContain("CYCLE");
  expect(thrown.filter((code) => !declared.includes(code))).toEqual([]);
});

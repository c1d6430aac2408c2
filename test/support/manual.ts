import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./needs.js";

/** Relative to the root. */
export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

export const readPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

export const proseOf = (page: string) => readPage(page).replace(FENCED, "");

/** A page's code blocks. `output` is a `text` block that follows with nothing in between. */
export function blocksOf(page: string) {
  const text = readPage(page);
  return Array.from(text.matchAll(FENCED), ({ 0: whole, 1: language, 2: code, index }) => ({
    language,
    code,
    line: text.slice(0, index).split("\n").length,
    output: text.slice(index + whole.length).match(/^\s*```text\n(.*?)```/s)?.[1],
  }));
}

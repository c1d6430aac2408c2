import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "./support/helpers.js";
import { ROOT } from "./support/needs.js";

const inTemporary = temporaryFolder();
const CASES = join(ROOT, "test/conformance");

function conformance(...args) {
  const { status, stdout } = spawnSync(process.execPath, [join(CASES, "runner/main.js"), ...args], {
    encoding: "utf8",
  });
  return { status, stdout, summary: stdout.trim().split("\n").at(-1) };
}

test("every reference case passes", () => {
  const { status, stdout, summary } = conformance(CASES);
  expect(summary, stdout).toMatch(/^[1-9]\d* passed, 0 failed$/);
  expect(status).toBe(0);
});

test("a wrong value, an unknown operator and an unknown expectation each fail once", () => {
  const [good] = JSON.parse(readFileSync(join(CASES, "ZonalStats.json"), "utf8"));
  const wrong = structuredClone(good);
  wrong.expect.results[0].value += 1e-5;
  const unknownOperator = { ...good, op: "Sharpen", expect: { error: true } };
  const unknownExpectation = { ...good, expect: { ...good.expect, colour: "red" } };
  const notRefused = { ...good, expect: { error: true } };
  mkdirSync(inTemporary("cases"));
  writeFileSync(
    inTemporary("cases/Mixed.json"),
    JSON.stringify([good, wrong, unknownOperator, unknownExpectation, notRefused]),
  );
  expect(conformance(inTemporary("cases"))).toMatchObject({ status: 1, summary: "1 passed, 4 failed" });
});

test("operators can be picked, and one without cases is a failure", () => {
  expect(conformance(CASES, "range")).toMatchObject({ status: 0, summary: "13 passed, 0 failed" });
  expect(conformance(CASES, "Sharpen")).toMatchObject({ status: 1, summary: "0 passed, 1 failed" });
});

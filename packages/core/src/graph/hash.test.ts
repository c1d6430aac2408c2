import { expect, test } from "vitest";
import { digestOf } from "./hash.js";

test.each(["", "a", "ab", "abc"])("every word of an array counts, after the text %j", (before) => {
  const words = new Int32Array(1030);
  const hashes = new Set([digestOf([before, words]).hash]);
  for (let i = 0; i < words.length; i++) hashes.add(digestOf([before, words.slice().fill(1, i, i + 1)]).hash);
  expect(hashes.size).toBe(words.length + 1);
});

import { expect, test } from "vitest";
import { Scratch } from "./scratch.js";
import { defineRoutine, i32 } from "./wasm/index.js";

const addFirsts = defineRoutine({
  name: "addFirsts",
  parameters: { a: "in", b: "in", sum: "out" },
  body: ({ a, b, sum }) => [i32.store(sum, i32.add(i32.load(a), i32.load(b)))],
});

test("a released block is reused, and a kept one is not", () => {
  const scratch = new Scratch(true);
  const mark = scratch.mark();
  const [kept, dropped] = [scratch.allocate("int32", 100), scratch.allocate("int32", 100)];
  scratch.release(mark, [kept.subarray(50)]);
  expect(scratch.allocate("int32", 100).byteOffset).toBe(dropped.byteOffset);
  expect(scratch.allocate("int32", 100).byteOffset).not.toBe(kept.byteOffset);
});

test("a routine gets its arguments even when staging one of them replaces the memory", () => {
  const scratch = new Scratch(true);
  const [small, sum] = [scratch.allocate("int32", 1).fill(2), scratch.allocate("int32", 1)];
  const huge = new Int32Array(scratch.capacity).fill(40, 0, 1);
  scratch.call(addFirsts, small, huge, sum);
  expect([small[0], sum[0]]).toEqual([2, 42]);
});

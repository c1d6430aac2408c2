import { expect, test } from "vitest";
import { discard } from "./discard.js";
import { Growable } from "./growable.js";

test("discard frees a large array, but not memory that others may be using", () => {
  const [own, viewed] = [new Float64Array(2 ** 14), new Float64Array(2 ** 15)];
  const shared = new Float64Array(new SharedArrayBuffer(2 ** 17));
  for (const array of [own, viewed.subarray(2 ** 14), shared]) discard(array);
  expect([own.length, viewed.length, shared.length]).toEqual([0, 2 ** 15, 2 ** 14]);
});

test.each([3, 2 ** 20])("%i items that were taken from a list stay as they are when it is filled again", (count) => {
  const list = new Growable("int32");
  for (let i = 0; i < count; i++) list.push(i);
  const taken = list.take();
  list.push(-1);
  expect([taken.length, taken[0], taken.at(-1)]).toEqual([count, 0, count - 1]);
  expect([...list.take()]).toEqual([-1]);
});

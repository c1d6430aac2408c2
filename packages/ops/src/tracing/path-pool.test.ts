import { expect, test } from "vitest";
import { PathPool } from "./path-pool.js";

const AWKWARD = [0, -0, 7, -7, 8, 0.5, 15, 16, 2 ** 32, 2 ** 53, 2 ** 53 + 2, 1e-300, -1e300, -0.25, 3, 4, 4, 5.5];

test("paths come back bit for bit, however they were joined and whatever used their blocks before", () => {
  const pool = new PathPool();
  const numbers = Float64Array.from(AWKWARD.flatMap((a) => AWKWARD.flatMap((b) => [a, b, b, a])));
  const kept = pool.start();
  pool.append(kept, numbers);
  for (let cut = 0; cut <= numbers.length; cut += 54) {
    const [head, tail] = [pool.start(), pool.start()];
    pool.append(tail, numbers.subarray(cut));
    pool.append(head, numbers.subarray(0, cut));
    pool.join(head, tail);
    pool.append(head, numbers);
    expect([...pool.moveTo(new Float64Array(head.length), head)]).toEqual([...numbers, ...numbers]);
  }
  expect([...pool.moveTo(new Float64Array(kept.length), kept)]).toEqual([...numbers]);
});

test("a freed block is used again", () => {
  const pool = new PathPool();
  const path = pool.start();
  pool.moveTo(new Float64Array(0), path);
  expect(pool.start().first).toBe(path.first);
});

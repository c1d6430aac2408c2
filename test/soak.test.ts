import { expect, onTestFinished, test } from "vitest";
import { seededRandom } from "./support/helpers.js";
import { countOpenFiles, SOAK_CACHE_BYTES, startSoak } from "./support/soak.js";

test("mixed requests, edits and cancellations under a tiny cache give right answers, and leave nothing behind", async () => {
  const soak = await startSoak(seededRandom(1));
  onTestFinished(soak.close);
  const openFiles = countOpenFiles();
  await soak.run(1000);
  expect(soak.counts.answered).toBeGreaterThan(450);
  expect(soak.counts.cancelled).toBeGreaterThan(10);
  expect(soak.engine.stats().cacheBytes).toBeLessThanOrEqual(SOAK_CACHE_BYTES);
  expect(soak.strayFiles()).toBe(0);
  // Its threads hold descriptors, and one that an abort ended may take a moment to let go of them.
  await soak.engine.close();
  await expect.poll(countOpenFiles, { timeout: 10_000 }).toBe(openFiles);
});

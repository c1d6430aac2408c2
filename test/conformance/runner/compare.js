import assert from "node:assert/strict";
import { RasterGraphError } from "rastergraph";
import { toNumber } from "./decode.js";

export function assertWithin(got, recorded, allowed, what) {
  const want = toNumber(recorded);
  const agrees = Number.isFinite(want) ? Math.abs(got - want) <= allowed : Object.is(got, want);
  assert.ok(typeof got === "number" && agrees, `${what} is ${got}, not ${want}`);
}

export function assertClose(got, recorded, tolerance, what) {
  assertWithin(got, recorded, tolerance * Math.max(1, Math.abs(toNumber(recorded))), what);
}

/** The run must be refused on purpose: a crash, or a name that the library does not know, is no refusal. */
export async function assertRefused(run) {
  await assert.rejects(
    async () => run(),
    (error) => error instanceof RasterGraphError && !error.code.startsWith("UNKNOWN_"),
    "it was not refused with a RasterGraphError",
  );
}

/** An adapter for cases that expect either an `error` or what `compare` checks in the outcome of `run`. */
export function adapter(expects, run, compare) {
  return {
    expects: ["error", ...expects],
    check: async (testCase) => {
      if (testCase.expect.error) await assertRefused(() => run(testCase));
      else await compare(await run(testCase), testCase);
    },
  };
}

/** `scale` replaces each sample's own magnitude in the tolerance, for transforms. */
export function assertImage(raster, { expect: { image, dontCare = image.dontCare }, tolerance }, scale) {
  const { bands, dontCare: _, ...layout } = image;
  const { minX, minY, width, height, dataType } = raster;
  assert.deepEqual({ minX, minY, width, height, dataType }, layout);
  assert.equal(raster.bands.length, bands.length, "the number of bands differs");
  const skipped = new Set(dontCare);
  bands.forEach((samples, band) => {
    samples.forEach((want, pixel) => {
      if (skipped.has(pixel)) return;
      const magnitude = dataType.startsWith("float") ? Math.max(1, scale ?? Math.abs(toNumber(want))) : 1;
      assertWithin(raster.bands[band][pixel], want, tolerance * magnitude, `pixel ${pixel} of band ${band}`);
    });
  });
}

/** Results in any order, matched by `keyOf`. Counts are exact. */
export function assertResults(results, { expect, tolerance }, keyOf) {
  const byKey = new Map(results.map((result) => [keyOf(result), result]));
  assert.equal(byKey.size, results.length, "a result is listed twice");
  assert.deepEqual([...byKey.keys()].sort(), expect.results.map(keyOf).sort());
  for (const want of expect.results) {
    const got = byKey.get(keyOf(want));
    assertClose(got.value, want.value, tolerance, keyOf(want));
    for (const count of Object.keys(want).filter((name) => name.startsWith("num"))) {
      assertWithin(got[count], want[count], 0, `${count} of ${keyOf(want)}`);
    }
  }
}

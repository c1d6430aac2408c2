import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { STAGED_SAMPLES } from "../copy.js";
import { DATA_TYPES, isFloat, limitsOf, newSamples, toShared } from "../data-type.js";
import { Scratch } from "../scratch.js";
import { sumByLabel } from "./label-sums.js";
import { maskSamples } from "./no-data.js";
import { findRuns } from "./runs.js";
import { sumSpans } from "./span-sums.js";
import { gatherSpans, intersectSpans } from "./spans.js";
import { deviationsOf, totalsOf } from "./sums.js";

const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });
const samplesOf = (types) =>
  fc.constantFrom(...types).chain((type) =>
    fc
      .array(fc.constantFrom(0, 1, 1, 1, ...limitsOf(type)), { minLength: 1, maxLength: 90, size: "max" })
      .map((list) => {
        const samples = newSamples(type, list.length);
        samples.set(list);
        return { type, samples };
      }),
  );
const spansUpTo = (length) =>
  fc.uniqueArray(fc.nat(length), { size: "medium" }).map((cuts) => Int32Array.from(cuts.slice(cuts.length % 2)).sort());
const pixelsOf = (spans) =>
  [...spans].flatMap((start, i) => (i % 2 ? [] : Array.from({ length: spans[i + 1] - start }, (_, n) => start + n)));

describe.each([true, false])("with SIMD %s", (simd) => {
  const scratch = new Scratch(simd);

  test("maskSamples masks exactly the given value", () => {
    check(
      fc.property(samplesOf(DATA_TYPES), ({ type, samples }) => {
        const mask = new Uint8Array(samples.length);
        const masked = maskSamples(scratch, type, samples, samples[0], samples[0], mask);
        expect([...mask]).toEqual([...samples].map((value) => (value === samples[0] ? 0 : 1)));
        expect(masked).toBe(mask.filter((valid) => !valid).length);
      }),
    );
  });

  test("findRuns finds every change of value", () => {
    check(
      fc.property(samplesOf(DATA_TYPES.filter((type) => !isFloat(type))), ({ type, samples }) => {
        const starts = [...samples.keys()].filter((i) => samples[i] !== samples[i - 1]);
        expect([...findRuns(scratch, type, samples)]).toEqual([...starts, samples.length]);
      }),
    );
  });

  test("gatherSpans picks the samples under the spans", () => {
    const cases = samplesOf(DATA_TYPES).chain((image) => fc.tuple(fc.constant(image), spansUpTo(image.samples.length)));
    check(
      fc.property(cases, ([{ type, samples }, spans]) => {
        expect([...gatherSpans(scratch, type, samples, spans)]).toEqual(pixelsOf(spans).map((i) => samples[i]));
      }),
    );
  });

  test("intersectSpans keeps the pixels of both", () => {
    check(
      fc.property(spansUpTo(60), spansUpTo(60), (a, b) => {
        expect(pixelsOf(intersectSpans(a, b, new Int32Array(a.length + b.length)))).toEqual(
          pixelsOf(a).filter((i) => pixelsOf(b).includes(i)),
        );
      }),
    );
  });

  test("totals and deviations of 1 to 101", () => {
    const values = Float64Array.from({ length: 101 }, (_, i) => ((i * 37) % 101) + 1);
    expect(totalsOf(scratch, values)).toEqual({ sum: 5151, min: 1, max: 101 });
    expect(deviationsOf(scratch, values, 50)).toEqual({ sum: 101, squares: 85951 });
  });
});

describe("sumSpans", () => {
  const scratch = new Scratch(true);

  const ALL = { withExtremes: true, withScatter: true };

  test.each(DATA_TYPES)("equals sums of the gathered %s values", (type) => {
    const values = fc.array(fc.nat(type === "bit" ? 1 : 100), { minLength: 60, maxLength: 60 });
    check(
      fc.property(values, spansUpTo(60), fc.boolean(), fc.boolean(), (list, spans, withExtremes, withScatter) => {
        const samples = newSamples(type, 60);
        samples.set(list);
        const picked = pixelsOf(spans).map((pixel) => list[pixel]);
        fc.pre(picked.length > 0);
        const total = (term) => picked.reduce((sum, value) => sum + term(value - picked[0], value), 0);
        const [min, max] = withExtremes ? [Math.min(...picked), Math.max(...picked)] : [Number.NaN, Number.NaN];
        const deviations = { centre: picked[0], sum: total((gap) => gap), squares: total((gap) => gap * gap) };
        expect(sumSpans(scratch, type, samples, spans, { withExtremes, withScatter })).toEqual({
          count: picked.length,
          totals: { sum: total((_, value) => value), min, max },
          deviations: withScatter ? deviations : undefined,
        });
      }),
    );
  });

  test("gives way to two passes for a NaN, and for a first sample far from the rest", () => {
    const sums = (first) =>
      sumSpans(scratch, "float64", new Float64Array(999).fill(first, 0, 1), Int32Array.of(0, 999), ALL);
    expect([sums(Number.NaN), sums(1e9), sums(0)?.count]).toEqual([undefined, undefined, 999]);
  });
});

describe("sumByLabel", () => {
  const scratch = new Scratch(true);
  const sumsOf = (dataType, labels, values) => {
    scratch.reset();
    const bands = [{ dataType: "float32", samples: values }];
    return sumByLabel(scratch, { dataType, samples: labels }, bands, { withExtremes: true, withScatter: true });
  };

  test.each(DATA_TYPES.filter((type) => !isFloat(type)))("equals sums taken one by one, for %s labels", (type) => {
    const runs = fc.array(
      fc.tuple(fc.constantFrom(0, 1, ...limitsOf(type)), fc.constantFrom(1, 2, 7, 33, STAGED_SAMPLES - 9)),
      { minLength: 1, maxLength: 6 },
    );
    const property = fc.property(runs, (list) => {
      const labels = toShared(
        newSamples(
          type,
          list.reduce((sum, [, length]) => sum + length, 0),
        ),
      );
      const values = Float32Array.from(labels, (_, i) => i % 11);
      const expected = new Map();
      let pixel = 0;
      for (const [label, length] of list) {
        labels.fill(label, pixel);
        const deviations = { centre: values[pixel], sum: 0, squares: 0 };
        if (!expected.has(label)) expected.set(label, [{ count: 0, totals: { sum: 0, min: 99, max: 0 }, deviations }]);
        const [own] = expected.get(label);
        for (const value of values.subarray(pixel, pixel + length)) {
          own.count++;
          own.totals = {
            sum: own.totals.sum + value,
            min: Math.min(own.totals.min, value),
            max: Math.max(own.totals.max, value),
          };
          own.deviations.sum += value - own.deviations.centre;
          own.deviations.squares += (value - own.deviations.centre) ** 2;
        }
        pixel += length;
      }
      expect([...sumsOf(type, labels, values)]).toEqual([...expected]);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("takes 4,096 labels, and gives way to more, and to a NaN", () => {
    const sizeOf = (length, value) =>
      sumsOf(
        "int32",
        Int32Array.from({ length }, (_, i) => i << 13),
        new Float32Array(length).fill(value),
      )?.size;
    expect([sizeOf(4096, 1), sizeOf(4097, 1), sizeOf(3, Number.NaN)]).toEqual([4096, undefined, undefined]);
  });
});

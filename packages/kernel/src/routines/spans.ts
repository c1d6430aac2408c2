import { bytesPerSample, type DataType, type SampleArray } from "../data-type.js";
import type { Scratch } from "../scratch.js";
import { defineRoutine, i32, repeatUpTo, repeatWhile, routinesBy, v128 } from "../wasm/index.js";
import { addressOf, loadPairAsFloat64 } from "./lanes.js";

/** Some pixels of a tile, as ascending pairs of row-major indices: start, end, start, end… Ends are exclusive. */
export type Spans = Int32Array;

export function countPixels(spans: Spans): number {
  let count = 0;
  for (let i = 0; i < spans.length; i += 2) count += spans[i + 1] - spans[i];
  return count;
}

/**
 * The pixels that are in both lists. The second is searched, so it may be much longer than the first. `result` needs
 * room for both together.
 */
export function intersectSpans(spans: Spans, others: Spans, result: Int32Array): Spans {
  let length = 0;
  let other = 0;
  for (let i = 0; i < spans.length; i += 2) {
    const start = spans[i];
    const end = spans[i + 1];
    other = firstSpanEndingAfter(others, other, start);
    for (let j = other; j < others.length && others[j] < end; j += 2) {
      result[length++] = Math.max(start, others[j]);
      result[length++] = Math.min(end, others[j + 1]);
    }
  }
  return result.subarray(0, length);
}

function firstSpanEndingAfter(spans: Spans, from: number, pixel: number): number {
  let low = from / 2;
  let high = spans.length / 2;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[2 * middle + 1] > pixel) high = middle;
    else low = middle + 1;
  }
  return 2 * low;
}

/** The samples under the spans, one after the other, as doubles. */
export function gatherSpans(scratch: Scratch, type: DataType, samples: SampleArray, spans: Spans): Float64Array {
  const values = scratch.allocate("float64", countPixels(spans));
  if (scratch.simd) {
    scratch.call(gatherRoutine(type), samples, spans, spans.length, values);
    return values;
  }
  let length = 0;
  for (let i = 0; i < spans.length; i += 2) {
    for (let pixel = spans[i], end = spans[i + 1]; pixel < end; pixel++) values[length++] = samples[pixel];
  }
  return values;
}

const gatherRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `gather_${type}`,
    parameters: { samples: "in", spans: "in", length: "i32", values: "out" },
    body: ({ samples, spans, length, values }, local) => {
      const [index, span, from, end] = [local("i32"), local("i32"), local("i32"), local("i32")];
      const pairBytes = 2 * bytesPerSample(type);
      return [
        repeatUpTo(index, length, 2, [
          span.set(addressOf(spans, index, "int32")),
          from.set(addressOf(samples, i32.load(span), type)),
          end.set(addressOf(values, i32.sub(i32.load(span, 4), i32.load(span)), "float64")),
          // Eight at a time. What spills past the span is overwritten by the next one, or lands in the slack.
          repeatWhile(i32.lt_s(values, end), [
            ...[0, 1, 2, 3].map((n) => v128.store(values, loadPairAsFloat64(type, from, n * pairBytes), 16 * n)),
            from.advance(4 * pairBytes),
            values.advance(64),
          ]),
          values.set(end),
        ]),
      ];
    },
  }),
);

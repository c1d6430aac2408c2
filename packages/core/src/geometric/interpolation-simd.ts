import {
  addressOf,
  bytesPerSample,
  type Code,
  type DataType,
  defineRoutine,
  f32,
  f32x4,
  f64,
  f64x2,
  i8x16,
  i32,
  i32x4,
  type Local,
  loadPairAsFloat64,
  type Operand,
  repeatUpTo,
  routinesBy,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import type { PlaneType } from "./plane.js";
import { TO_NEAREST } from "./positions.js";
import { invariants, locals, pairAt, setPair, TO_LOW_BITS, within } from "./vectors.js";

const { add, sub, mul, floor } = f64x2;

const bytesFrom = (...ranges: [first: number, count: number][]): number[] =>
  ranges.flatMap(([first, count]) => Array.from({ length: count }, (_, byte) => first + byte));

const LOW_WORDS = bytesFrom([0, 4], [8, 4], [0, 8]);
const FIRST_LANES = bytesFrom([0, 8], [16, 8]);
const SECOND_LANES = bytesFrom([8, 8], [24, 8]);

/** Gives 1 if a position may lie nowhere. */
export const nearestRoutine = defineRoutine({
  name: "find_nearest",
  parameters: { xs: "in", ys: "in", length: "i32", left: "f64", top: "f64", width: "f64", indices: "out" },
  result: "i32",
  body: ({ xs, ys, length, indices, ...window }, local) => {
    const { setUp, keep } = invariants(local);
    const [left, top, width] = [window.left, window.top, window.width].map(keep);
    const [toNearest, none, toLowBits] = [TO_NEAREST, -1, TO_LOW_BITS].map(keep);
    const [i, index, seen] = [local("i32"), local("v128"), local("v128")];
    const nearest = (positions: Code, first: Code): Code => sub(floor(add(pairAt(positions, i), toNearest)), first);
    return [
      ...setUp,
      repeatUpTo(i, length, 2, [
        // pmax keeps its first operand where the second is NaN.
        index.set(add(toLowBits, f64x2.pmax(none, add(mul(nearest(ys, top), width), nearest(xs, left))))),
        index.set(i8x16.shuffle(index, index, LOW_WORDS)),
        seen.set(v128.or(seen, index)),
        v128.store64_lane(0, addressOf(indices, i, "int32"), index),
      ]),
      i32.ne(i32.and(i32x4.bitmask(seen), 3), 0),
    ];
  },
});

function moveOf(type: DataType): [load: typeof i32.load, store: typeof i32.store, none: Operand] {
  if (type === "float32") return [f32.load, f32.store, f32.const(Number.NaN)];
  if (type === "float64") return [f64.load, f64.store, f64.const(Number.NaN)];
  const bytes = bytesPerSample(type);
  if (bytes === 4) return [i32.load, i32.store, 0];
  return bytes === 2 ? [i32.load16_u, i32.store16, 0] : [i32.load8_u, i32.store8, 0];
}

export const gatherRoutine = routinesBy((type: DataType) =>
  defineRoutine({
    name: `gather_${type}`,
    parameters: { samples: "in", indices: "in", length: "i32", out: "out" },
    body: ({ samples, indices, length, out }, local) => {
      const [load, store, none] = moveOf(type);
      const [end, index] = locals(local, "i32", 2);
      return [
        end.set(addressOf(indices, length, "int32")),
        repeatUpTo(indices, end, 4, [
          index.set(i32.load(indices)),
          when(i32.lt_s(index, 0), [store(out, none)], [store(out, load(addressOf(samples, index, type)))]),
          out.advance(bytesPerSample(type)),
        ]),
      ];
    },
  }),
);

/**
 * Blends from a plane of one type into samples of another. It lists, in `skipped`, the pairs of pixels that met the
 * plane's edge or a gap, and gives their number.
 */
export const blendRoutine = routinesBy((key: `${"BILINEAR" | "BICUBIC"} ${PlaneType} ${PlaneType}`) => {
  const [method, from, to] = key.split(" ") as [string, PlaneType, PlaneType];
  const [taps, before, bytes] = [method === "BILINEAR" ? 2 : 4, method === "BILINEAR" ? 0 : 1, bytesPerSample(from)];
  return defineRoutine({
    name: `blend_${method.toLowerCase()}_${from}_to_${to}`,
    parameters: {
      values: "in",
      left: "f64",
      top: "f64",
      width: "f64",
      height: "f64",
      xs: "in",
      ys: "in",
      length: "i32",
      out: "out",
      skipped: "out",
    },
    result: "i32",
    body: ({ values, xs, ys, length, out, skipped, ...plane }, local) => {
      const { setUp, keep } = invariants(local);
      const plus = (value: Code, more: number): Local => keep(f64.add(value, f64.const(more)));
      const [left, top, width] = [plus(plane.left, before), plus(plane.top, before), keep(plane.width)];
      const [columns, rows] = [plus(plane.width, 1 - taps), plus(plane.height, 1 - taps)];
      const [zero, half, two, three, four, five, toLowBits] = [0, 0.5, 2, 3, 4, 5, TO_LOW_BITS].map(keep);
      const [x, y, column, row, isInterior, index, one, other, result] = locals(local, "v128", 9);
      const [inRow, ofRows] = [locals(local, "v128", taps), locals(local, "v128", taps)];
      const [i, count, stride, ...addresses] = locals(local, "i32", 5);

      const linear = ([a, b]: Local[], t: Code): Code => add(a, mul(t, sub(b, a)));
      const cubic = ([a, b, c, d]: Local[], t: Code): Code => {
        const third = mul(t, sub(add(mul(three, sub(b, c)), d), a));
        const second = mul(t, add(sub(add(sub(mul(two, a), mul(five, b)), mul(four, c)), d), third));
        return add(b, mul(mul(half, t), add(sub(c, a), second)));
      };
      const curve = taps === 2 ? linear : cubic;
      /** Each pixel's two neighbours come in one load. */
      const loadTaps = (first: number): Code[] => [
        one.set(loadPairAsFloat64(from, addresses[0], first * bytes)),
        other.set(loadPairAsFloat64(from, addresses[1], first * bytes)),
        inRow[first].set(i8x16.shuffle(one, other, FIRST_LANES)),
        inRow[first + 1].set(i8x16.shuffle(one, other, SECOND_LANES)),
      ];
      const isDone = v128.and(isInterior, f64x2.eq(result, result));
      const liesNowhere = f64x2.ne(x, x);
      return [
        ...setUp,
        stride.set(i32.mul(i32.trunc_sat_f64_s(plane.width), bytes)),
        // A position off the interior reads from the first pixel on, which must not lead past a plane of few rows.
        stride.set(select(f64.lt(plane.height, f64.const(taps)), 0, stride)),
        repeatUpTo(i, length, 2, [
          column.set(floor(pairAt(xs, i))),
          row.set(floor(pairAt(ys, i))),
          x.set(sub(pairAt(xs, i), column)),
          y.set(sub(pairAt(ys, i), row)),
          column.set(sub(column, left)),
          row.set(sub(row, top)),
          isInterior.set(v128.and(within(column, zero, columns), within(row, zero, rows))),
          index.set(v128.and(isInterior, add(add(mul(row, width), column), toLowBits))),
          ...addresses.map((address, pixel) =>
            address.set(addressOf(values, i32x4.extract_lane(2 * pixel, index), from)),
          ),
          ...ofRows.flatMap((value) => [
            ...(taps === 2 ? [0] : [0, 2]).flatMap(loadTaps),
            value.set(curve(inRow, x)),
            ...addresses.map((address) => address.advance(stride)),
          ]),
          result.set(curve(ofRows, y)),
          to === "float64"
            ? setPair(out, i, result)
            : v128.store64_lane(0, addressOf(out, i, to), f32x4.demote_f64x2_zero(result)),
          when(i32.eqz(i32x4.all_true(v128.or(isDone, liesNowhere))), [
            i32.store(addressOf(skipped, count, "int32"), i),
            count.advance(1),
          ]),
        ]),
        count,
      ];
    },
  });
});

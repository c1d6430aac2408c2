// The loops of source-row.ts and interpolation.ts, two pixels at a time. They do the same sums in the same order, so
// both back ends give the same bits.
import {
  addressOf,
  type Code,
  defineRoutine,
  f64,
  f64x2,
  i8x16,
  i32,
  i32x4,
  i64,
  type Local,
  repeatUpTo,
  routinesBy,
  select,
  type ValueType,
  v128,
} from "@rastergraph/kernel";

/** A little over a half, so that a position between two pixels takes the later one however it was rounded. */
export const TO_NEAREST = 0.5 + 1e-7;

const { add, sub, mul, floor, splat } = f64x2;

/** Vectors that are set once, by `setUp`, before a loop. */
function constants(local: (type: ValueType) => Local): { setUp: Code[]; keep(value: Code | number): Local } {
  const setUp: Code[] = [];
  const keep = (value: Code | number): Local => {
    const kept = local("v128");
    setUp.push(kept.set(typeof value === "number" ? splat(f64.const(value)) : value));
    return kept;
  };
  return { setUp, keep };
}

const pairAt = (array: Code, index: Code): Code => v128.load(addressOf(array, index, "float64"));

export const clipRoutine = defineRoutine({
  name: "clip_positions",
  parameters: { xs: "out", ys: "in", length: "i32", left: "f64", top: "f64", right: "f64", bottom: "f64" },
  body: ({ xs, ys, length, ...edges }, local) => {
    const { setUp, keep } = constants(local);
    const [left, top, right, bottom] = [edges.left, edges.top, edges.right, edges.bottom].map((edge) =>
      keep(splat(edge)),
    );
    const [toNearest, nowhere] = [keep(TO_NEAREST), keep(Number.NaN)];
    const [i, x, y] = [local("i32"), local("v128"), local("v128")];
    const within = (value: Code, first: Code, end: Code): Code =>
      v128.and(f64x2.ge(value, first), f64x2.lt(value, end));
    const isInside = v128.and(within(x, left, right), within(y, top, bottom));
    return [
      ...setUp,
      repeatUpTo(i, length, 2, [
        x.set(add(pairAt(xs, i), toNearest)),
        y.set(add(pairAt(ys, i), toNearest)),
        v128.store(addressOf(xs, i, "float64"), v128.bitselect(pairAt(xs, i), nowhere, isInside)),
      ]),
    ];
  },
});

export const nearestRoutine = defineRoutine({
  name: "find_nearest",
  parameters: { xs: "in", ys: "in", length: "i32", left: "f64", top: "f64", width: "f64", indices: "out" },
  body: ({ xs, ys, length, indices, ...window }, local) => {
    const { setUp, keep } = constants(local);
    const [left, top, width] = [window.left, window.top, window.width].map((value) => keep(splat(value)));
    const [toNearest, none] = [keep(TO_NEAREST), keep(-1)];
    const i = local("i32");
    const nearest = (positions: Code, first: Code): Code => sub(floor(add(pairAt(positions, i), toNearest)), first);
    // pmax keeps its first operand where the second is NaN.
    const index = f64x2.pmax(none, add(mul(nearest(ys, top), width), nearest(xs, left)));
    return [
      ...setUp,
      repeatUpTo(i, length, 2, [
        v128.store64_lane(0, addressOf(indices, i, "int32"), i32x4.trunc_sat_f64x2_s_zero(index)),
      ]),
    ];
  },
});

const MOVES: Readonly<Record<number, readonly [load: typeof i32.load, store: typeof i32.store]>> = {
  1: [i32.load8_u, i32.store8],
  2: [i32.load16_u, i32.store16],
  4: [i32.load, i32.store],
  8: [i64.load, i64.store],
};

export const gatherRoutine = routinesBy((bytes: number) =>
  defineRoutine({
    name: `gather_${bytes}`,
    parameters: { samples: "in", indices: "in", length: "i32", out: "out" },
    body: ({ samples, indices, length, out }, local) => {
      const [load, store] = MOVES[bytes];
      const [i, index] = [local("i32"), local("i32")];
      const at = (array: Code, position: Code): Code => i32.add(array, i32.shl(position, Math.log2(bytes)));
      const isNone = i32.lt_s(index, 0);
      const sample = load(at(samples, select(isNone, 0, index)));
      return [
        repeatUpTo(i, length, 1, [
          index.set(i32.load(addressOf(indices, i, "int32"))),
          store(at(out, i), select(isNone, bytes === 8 ? i64.const(0) : 0, sample)),
        ]),
      ];
    },
  }),
);

/** The low halves of two vectors. */
const LOW_HALVES = [0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23];

/** Gives 1 if a position met a gap, and so is still to be mended. */
export const blendRoutine = routinesBy((method: "BILINEAR" | "BICUBIC") =>
  defineRoutine({
    name: `blend_${method.toLowerCase()}`,
    parameters: {
      values: "in",
      left: "f64",
      top: "f64",
      width: "i32",
      height: "i32",
      xs: "in",
      ys: "in",
      length: "i32",
      out: "out",
    },
    result: "i32",
    body: ({ values, width, height, xs, ys, length, out, ...origin }, local) => {
      const { setUp, keep } = constants(local);
      // Whole-number vectors hold the columns of both pixels, then their rows.
      const byAxis = (across: Code | number, down: Code | number): Code =>
        i8x16.shuffle(i32x4.splat(across), i32x4.splat(down), LOW_HALVES);
      const [left, top] = [keep(splat(origin.left)), keep(splat(origin.top))];
      const [first, last] = [keep(byAxis(0, 0)), keep(byAxis(i32.sub(width, 1), i32.sub(height, 1)))];
      const [strides, bases] = [keep(byAxis(8, i32.shl(width, 3))), keep(byAxis(0, values))];
      const [half, two, three, four, five] = [0.5, 2, 3, 4, 5].map(keep);
      const steps = (method === "BILINEAR" ? [0, 1] : [-1, 0, 1, 2]).map((step) => keep(byAxis(step, step)));
      const vectors = (count: number): Local[] => Array.from({ length: count }, () => local("v128"));
      const [x, y, column, row, cell, offsets, result, gaps] = vectors(8);
      const [inRow, ofRows] = [vectors(steps.length), vectors(steps.length)];
      const addresses = steps.map(() => [0, 1, 2, 3].map(() => local("i32")));
      const i = local("i32");

      const tap = (across: number, down: number): Code => {
        const [one, other] = [0, 1].map((pixel) => i32.add(addresses[down][2 + pixel], addresses[across][pixel]));
        return v128.load64_lane(1, other, v128.load64_zero(one));
      };
      const linear = ([a, b]: Local[], t: Code): Code => add(a, mul(t, sub(b, a)));
      const cubic = ([a, b, c, d]: Local[], t: Code): Code => {
        const third = mul(t, sub(add(mul(three, sub(b, c)), d), a));
        const second = mul(t, add(sub(add(sub(mul(two, a), mul(five, b)), mul(four, c)), d), third));
        return add(b, mul(mul(half, t), add(sub(c, a), second)));
      };
      const curve = method === "BILINEAR" ? linear : cubic;
      const toWhole = i32x4.trunc_sat_f64x2_s_zero;
      return [
        ...setUp,
        repeatUpTo(i, length, 2, [
          x.set(pairAt(xs, i)),
          y.set(pairAt(ys, i)),
          column.set(floor(x)),
          row.set(floor(y)),
          x.set(sub(x, column)),
          y.set(sub(y, row)),
          cell.set(i8x16.shuffle(toWhole(sub(column, left)), toWhole(sub(row, top)), LOW_HALVES)),
          ...steps.flatMap((step, k) => [
            offsets.set(
              i32x4.add(bases, i32x4.mul(strides, i32x4.min_s(last, i32x4.max_s(first, i32x4.add(cell, step))))),
            ),
            ...addresses[k].map((address, lane) => address.set(i32x4.extract_lane(lane, offsets))),
          ]),
          ...ofRows.flatMap((value, down) => [
            ...inRow.map((sample, across) => sample.set(tap(across, down))),
            value.set(curve(inRow, x)),
          ]),
          result.set(curve(ofRows, y)),
          v128.store(addressOf(out, i, "float64"), result),
          gaps.set(v128.or(gaps, v128.and(f64x2.ne(result, result), f64x2.eq(x, x)))),
        ]),
        v128.any_true(gaps),
      ];
    },
  }),
);

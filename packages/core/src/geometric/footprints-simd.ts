import {
  addressOf,
  type Code,
  defineRoutine,
  f32,
  f64,
  f64x2,
  i32,
  i64x2,
  type Local,
  repeatUpTo,
  routinesBy,
  select,
  v128,
  when,
} from "@rastergraph/kernel";
import type { PlaneType } from "./plane.js";
import { invariants, locals, pairAt, setPair } from "./vectors.js";

/** Rounding must not give a footprint a sliver of the next pixel. */
export const SLIVER = 1e-6;
export const LEAST_HALF_SIDE = 1e-4;

export const edgesRoutine = defineRoutine({
  name: "find_edges",
  parameters: { positions: "in", width: "i32", height: "i32", starts: "out", ends: "out" },
  body: ({ positions, width, height, starts, ends }, local) => {
    const { add, sub, mul, abs, pmin } = f64x2;
    const { setUp, keep } = invariants(local);
    const [half, infinity, sliver, least] = [0.5, Number.POSITIVE_INFINITY, SLIVER, LEAST_HALF_SIDE].map(keep);
    const [row, i, out, rowEnd, stride] = locals(local, "i32", 5);
    const [here, across, down, halfSide, edge, whole] = locals(local, "v128", 6);
    const findStep = (step: Local, distance: Code | number): Code[] => {
      const [back, forth] = [i32.sub(i, distance), i32.add(i, distance)].map((at) =>
        abs(sub(here, pairAt(positions, at))),
      );
      // pmin keeps its first operand where the second is NaN.
      return [step.set(pmin(pmin(infinity, back), forth)), step.set(v128.and(step, f64x2.lt(step, infinity)))];
    };
    const storeSnapped = (edges: Code, value: Code): Code[] => [
      edge.set(value),
      whole.set(f64x2.nearest(edge)),
      setPair(edges, out, v128.bitselect(whole, edge, f64x2.lt(abs(sub(edge, whole)), sliver))),
    ];
    return [
      ...setUp,
      stride.set(i32.add(width, 2)),
      repeatUpTo(row, height, 1, [
        i.set(i32.add(i32.mul(i32.add(row, 1), stride), 1)),
        out.set(i32.mul(row, width)),
        rowEnd.set(i32.add(out, width)),
        repeatUpTo(out, rowEnd, 2, [
          here.set(pairAt(positions, i)),
          ...findStep(across, 1),
          ...findStep(down, stride),
          halfSide.set(f64x2.pmax(least, mul(half, f64x2.sqrt(add(mul(across, across), mul(down, down)))))),
          ...storeSnapped(starts, sub(add(here, half), halfSide)),
          ...storeSnapped(ends, add(add(here, half), halfSide)),
          i.advance(2),
        ]),
      ]),
    ];
  },
});

/** The vectors here hold an x and a y. */
export const averageRoutine = routinesBy((type: PlaneType) =>
  defineRoutine({
    name: `average_${type}`,
    parameters: {
      values: "in",
      x: "f64",
      y: "f64",
      width: "i32",
      height: "i32",
      lefts: "in",
      tops: "in",
      rights: "in",
      bottoms: "in",
      length: "i32",
      out: "out",
    },
    body: ({ values, x, y, width, height, lefts, tops, rights, bottoms, length, out }, local) => {
      const [i, row, endRow, firstColumn, endColumn, address, rowEnd] = locals(local, "i32", 7);
      const [origin, limit, start, end, first, last] = locals(local, "v128", 6);
      const [sum, area, value, share, rowShare, edgeX, edgeY] = locals(local, "f64", 7);
      const point = (across: Code, down: Code): Code => f64x2.replace_lane(1, f64x2.splat(across), down);
      const pointAt = (across: Code, down: Code): Code =>
        v128.load64_lane(1, addressOf(down, i, "float64"), v128.load64_zero(addressOf(across, i, "float64")));
      const pixelOf = (corner: Code, axis: number): Code =>
        i32.trunc_sat_f64_s(f64x2.extract_lane(axis, f64x2.sub(corner, origin)));
      const next = (edge: Code): Code => f64.add(edge, f64.const(1));
      const shareFrom = (edge: Code, axis: number): Code => {
        const [from, to] = [start, end].map((corner) => f64x2.extract_lane(axis, corner));
        return f64.sub(select(f64.lt(next(edge), to), next(edge), to), select(f64.gt(edge, from), edge, from));
      };
      const overlaps = i32.eq(i64x2.bitmask(v128.and(f64x2.gt(end, origin), f64x2.lt(start, limit))), 3);
      return [
        origin.set(point(x, y)),
        limit.set(f64x2.add(origin, point(f64.convert_i32_s(width), f64.convert_i32_s(height)))),
        repeatUpTo(i, length, 1, [
          ...[sum, area].map((total) => total.set(f64.const(0))),
          start.set(pointAt(lefts, tops)),
          end.set(pointAt(rights, bottoms)),
          when(overlaps, [
            first.set(f64x2.pmax(origin, f64x2.floor(start))),
            last.set(f64x2.pmin(limit, f64x2.ceil(end))),
            ...[firstColumn, row].map((pixel, axis) => pixel.set(pixelOf(first, axis))),
            ...[endColumn, endRow].map((pixel, axis) => pixel.set(pixelOf(last, axis))),
            edgeY.set(f64x2.extract_lane(1, first)),
            repeatUpTo(row, endRow, 1, [
              rowShare.set(shareFrom(edgeY, 1)),
              edgeX.set(f64x2.extract_lane(0, first)),
              address.set(addressOf(values, i32.add(i32.mul(row, width), firstColumn), type)),
              rowEnd.set(addressOf(address, i32.sub(endColumn, firstColumn), type)),
              repeatUpTo(address, rowEnd, type === "float32" ? 4 : 8, [
                value.set(type === "float32" ? f64.promote_f32(f32.load(address)) : f64.load(address)),
                when(f64.eq(value, value), [
                  share.set(f64.mul(rowShare, shareFrom(edgeX, 0))),
                  sum.set(f64.add(sum, f64.mul(value, share))),
                  area.set(f64.add(area, share)),
                ]),
                edgeX.set(next(edgeX)),
              ]),
              edgeY.set(next(edgeY)),
            ]),
          ]),
          f64.store(addressOf(out, i, "float64"), f64.div(sum, area)),
        ]),
      ];
    },
  }),
);

// The average where all footprints of a column share their sides, and those of a row their top and bottom. The shares
// are then worked out once for each column and row. The sums are those of the general average, in the same order.
import {
  addressOf,
  bytesPerSample,
  defineRoutine,
  f64x2,
  i32,
  repeatUpTo,
  routinesBy,
  type Scratch,
  v128,
} from "@rastergraph/kernel";
import { type Footprints, shareOf } from "./footprints.js";
import type { Plane, PlaneType } from "./plane.js";
import { locals, pairAt, setPair } from "./vectors.js";

/** The source pixels under footprints along one axis. A group of footprints has theirs side by side, in lanes. */
interface Taps {
  /** Where each group's taps end. */
  readonly ends: Int32Array;
  /** In bytes, from the plane's edge. */
  readonly offsets: Int32Array;
  /** NaN in a lane whose footprint has no more pixels. */
  readonly shares: Float64Array;
}

interface Axis {
  readonly starts: Float64Array;
  readonly stops: Float64Array;
  /** The plane's first pixel, and how many it has. */
  readonly origin: number;
  readonly length: number;
  readonly strideBytes: number;
}

function tapsAlong(scratch: Scratch, { starts, stops, origin, length, strideBytes }: Axis, lanes: number): Taps {
  const firstOf = (i: number): number => Math.max(0, Math.floor(starts[i]) - origin);
  const countOf = (i: number): number =>
    i < starts.length ? Math.max(0, Math.min(length, Math.ceil(stops[i]) - origin) - firstOf(i)) || 0 : 0;
  const ends = scratch.allocate("int32", Math.ceil(starts.length / lanes));
  let total = 0;
  for (let group = 0; group < ends.length; group++) {
    let most = 0;
    for (let lane = 0; lane < lanes; lane++) most = Math.max(most, countOf(group * lanes + lane));
    total += most * lanes;
    ends[group] = total;
  }
  const offsets = scratch.allocate("int32", total).fill(0);
  const shares = scratch.allocate("float64", total).fill(Number.NaN);
  for (let i = 0; i < starts.length; i++) {
    const first = firstOf(i);
    const end = first + countOf(i);
    let tap = (i < lanes ? 0 : ends[Math.floor(i / lanes) - 1]) + (i % lanes);
    for (let pixel = first; pixel < end; pixel++, tap += lanes) {
      offsets[tap] = pixel * strideBytes;
      shares[tap] = shareOf(origin + pixel, starts[i], stops[i]);
    }
  }
  return { ends, offsets, shares };
}

/** Takes the footprints of the result's first row and first column. Needs the SIMD back end. */
export function averageUpright(
  scratch: Scratch,
  plane: Plane,
  { lefts, rights }: Footprints,
  { tops, bottoms }: Footprints,
  out: Float64Array,
): void {
  const { x, y, width, height, type, values } = plane;
  const bytes = bytesPerSample(type);
  const across = tapsAlong(scratch, { starts: lefts, stops: rights, origin: x, length: width, strideBytes: bytes }, 2);
  const down = tapsAlong(
    scratch,
    { starts: tops, stops: bottoms, origin: y, length: height, strideBytes: width * bytes },
    1,
  );
  const tables = [across, down].flatMap(({ ends, offsets, shares }) => [ends, offsets, shares]);
  scratch.call(uprightRoutine(type), values, ...tables, lefts.length, tops.length, out);
}

/** Two columns at a time. What spills past an odd row is overwritten by the next. */
const uprightRoutine = routinesBy((type: PlaneType) =>
  defineRoutine({
    name: `upright_average_${type}`,
    parameters: {
      values: "in",
      columnEnds: "in",
      columnOffsets: "in",
      columnShares: "in",
      rowEnds: "in",
      rowOffsets: "in",
      rowShares: "in",
      width: "i32",
      height: "i32",
      out: "out",
    },
    body: (
      { values, columnEnds, columnOffsets, columnShares, rowEnds, rowOffsets, rowShares, width, height, out },
      local,
    ) => {
      const [row, firstRowTap, rowTap, endRowTap, column, firstTap, tap, endTap, line] = locals(local, "i32", 9);
      const [sum, area, rowShare, share, term, isValid] = locals(local, "v128", 6);
      const [left, right] = [0, 4].map((lane) => i32.add(line, i32.load(addressOf(columnOffsets, tap, "int32"), lane)));
      const pair =
        type === "float32"
          ? f64x2.promote_low_f32x4(v128.load32_lane(1, right, v128.load32_zero(left)))
          : v128.load64_lane(1, right, v128.load64_zero(left));
      const addTaps = repeatUpTo(tap, endTap, 2, [
        share.set(f64x2.mul(rowShare, pairAt(columnShares, tap))),
        term.set(f64x2.mul(pair, share)),
        isValid.set(f64x2.eq(term, term)),
        sum.set(f64x2.add(sum, v128.and(term, isValid))),
        area.set(f64x2.add(area, v128.and(share, isValid))),
      ]);
      return [
        repeatUpTo(row, height, 1, [
          endRowTap.set(i32.load(addressOf(rowEnds, row, "int32"))),
          ...[column, firstTap].map((index) => index.set(0)),
          repeatUpTo(column, width, 2, [
            endTap.set(i32.load(addressOf(columnEnds, i32.shr_u(column, 1), "int32"))),
            ...[sum, area].map((total) => total.set(v128.const(new Float64Array(2)))),
            rowTap.set(firstRowTap),
            repeatUpTo(rowTap, endRowTap, 1, [
              line.set(i32.add(values, i32.load(addressOf(rowOffsets, rowTap, "int32")))),
              rowShare.set(v128.load64_splat(addressOf(rowShares, rowTap, "float64"))),
              tap.set(firstTap),
              addTaps,
            ]),
            setPair(out, column, f64x2.div(sum, area)),
            firstTap.set(endTap),
          ]),
          out.set(addressOf(out, width, "float64")),
          firstRowTap.set(endRowTap),
        ]),
      ];
    },
  }),
);

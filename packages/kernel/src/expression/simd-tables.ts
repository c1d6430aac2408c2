// Reading and searching tables in SIMD.
import { bytesPerSample, type DataType, isFloat } from "../data-type.js";
import { addressOf, loadInteger } from "../routines/lanes.js";
import {
  type Code,
  i8x16,
  i32,
  i32x4,
  type Local,
  type Operand,
  repeatUpTo,
  repeatWhile,
  type ValueType,
  v128,
  when,
} from "../wasm/index.js";
import { fromIntegers, gatherQuad, lowWords, type Quad, type QuadLoop, shapeOf, splat, toLowBits } from "./quads.js";
import { isNarrow as fitsNarrow } from "./samples.js";

export interface TableLoop extends QuadLoop {
  readonly eachQuad: Code[];
  local(type: ValueType): Local;
  /** Computes a value before the loop. */
  before(type: ValueType, value: Code): Local;
}

export interface SimdTable {
  readonly address: Local;
  readonly length: Local;
  /** The length of a table that is short enough to stay in registers. */
  readonly shortLength: number | undefined;
}

/** Up to this many breaks, comparing beats a binary search, each step of which reads memory lane by lane. */
const MOST_BREAKS_SCANNED = 48;

function entriesAt({ address }: SimdTable, indices: Code, isNarrow: boolean): Quad {
  return gatherQuad((index) => addressOf(address, index, isNarrow ? "float32" : "float64"), indices, isNarrow);
}

/** Samples of one byte, and NaN, differ only in the top two bytes of a float32. Each is then read by one swizzle. */
function shortEntriesAt(loop: TableLoop, { address }: SimdTable, indices: Code): Quad {
  const planeOf = (byte: number): Code => {
    const lanes = Array.from({ length: 16 }, (_, lane) => lane);
    const plane = lanes.reduce(
      (vector, lane) => v128.load8_lane(lane, address, vector, 4 * lane + byte),
      i8x16.splat(0),
    );
    return i32x4.shl(i8x16.swizzle(loop.before("v128", plane), indices), 24);
  };
  return [v128.or(planeOf(3), i32x4.shr_u(planeOf(2), 8))];
}

/** Indices as integer lanes. Narrow ones may be any whole numbers: NaN and negatives come out beyond any table. */
export function indexLanes(loop: QuadLoop, indices: Quad): Code {
  const integers = toLowBits(loop, indices);
  if (indices.length > 1) return integers;
  return i32x4.sub(integers, loop.hoist("bits of 0", toLowBits(loop, [splat(loop, 0, true)])));
}

/** The entries at integer lanes. Those beyond the table give its last entry. */
export function gatherEntries(loop: TableLoop, table: SimdTable, indices: Code, type: DataType): Quad {
  const within = loop.keep(i32x4.min_u(indices, loop.before("v128", i32x4.splat(i32.sub(table.length, 1)))));
  const isOfFewBytes = table.shortLength !== undefined && bytesPerSample(type) === 1;
  return isOfFewBytes ? shortEntriesAt(loop, table, within) : entriesAt(table, within, fitsNarrow(type));
}

/** Samples of any type at wide indices. Those beyond the array give its last sample. */
export function pickSamples(loop: TableLoop, { address, length }: SimdTable, indices: Quad, type: DataType): Quad {
  const last = loop.before("v128", i32x4.splat(i32.sub(length, 1)));
  const integers = loop.keep(i32x4.min_u(toLowBits(loop, indices), last));
  const addressAt = (index: Code): Code => addressOf(address, index, type);
  if (isFloat(type)) return gatherQuad(addressAt, integers, type === "float32");
  const lanes = [0, 1, 2, 3].reduce(
    (vector, lane) =>
      i32x4.replace_lane(lane, vector, loadInteger(type, addressAt(i32x4.extract_lane(lane, integers)))),
    integers,
  );
  return fromIntegers(loop.keep(lanes), fitsNarrow(type), type === "uint32");
}

/** -1 in the lanes whose value is at or above its break, and 0 in the others. */
function reaches(values: Quad, breaks: Quad): Code {
  return lowWords(values.map((vector, half) => shapeOf(values).le(breaks[half], vector)));
}

function splatEntry({ address }: SimdTable, index: Operand, isNarrow: boolean): Code {
  if (isNarrow) return v128.load32_splat(addressOf(address, index, "float32"));
  return v128.load64_splat(addressOf(address, index, "float64"));
}

function bisect(loop: TableLoop, table: SimdTable, values: Quad, passed: Local): Code[] {
  const [probes, left, half] = [loop.local("v128"), loop.local("i32"), loop.local("i32")];
  const isReached = reaches(values, entriesAt(table, probes, values.length === 1));
  return [
    left.set(table.length),
    repeatWhile(left, [
      half.set(i32.shr_u(i32.add(left, 1), 1)),
      probes.set(i32x4.add(passed, i32x4.splat(i32.sub(half, 1)))),
      passed.set(i32x4.add(passed, v128.and(i32x4.splat(half), isReached))),
      left.set(i32.shr_u(left, 1)),
    ]),
  ];
}

/** Adds in a tree, so that the processor need not wait for one sum before it starts the next. */
function sumOf(vectors: readonly Code[]): Code {
  if (vectors.length < 2) return vectors[0] ?? i32x4.splat(0);
  const half = vectors.length >> 1;
  return i32x4.add(sumOf(vectors.slice(0, half)), sumOf(vectors.slice(half)));
}

/** Counts the ascending breaks at or below each value, in integer lanes. */
export function countBreaks(loop: TableLoop, table: SimdTable, values: Quad): Code {
  const isNarrow = values.length === 1;
  const reachesOne = (next: Code): Code => reaches(values, [next, next]);
  if (table.shortLength !== undefined) {
    const breaks = Array.from({ length: table.shortLength }, (_, i) =>
      loop.before("v128", splatEntry(table, i, isNarrow)),
    );
    return loop.keep(i32x4.neg(sumOf(breaks.map(reachesOne))));
  }
  const [passed, index] = [loop.local("v128"), loop.local("i32")];
  const scanOne = passed.set(i32x4.sub(passed, reachesOne(splatEntry(table, index, isNarrow))));
  const scan = [index.set(0), repeatUpTo(index, table.length, 1, [scanOne])];
  const isScanned = i32.le_s(table.length, MOST_BREAKS_SCANNED);
  loop.eachQuad.push(passed.set(i32x4.splat(0)), when(isScanned, scan, bisect(loop, table, values, passed)));
  return passed;
}

// The encoder's tables, input and output lie in one allocation, so its routines reach them all from one address.
import { type Code, i32, type Operand, type Scratch, viewSamples } from "@rastergraph/kernel";
import { FARTHEST_MATCH, LONGEST_MATCH, SHORTEST_MATCH, SYMBOL_COUNT } from "./symbols.js";

/** The input is parsed this many bytes at a time. Prices change, and blocks end, only between segments. */
export const SEGMENT_BYTES = 2 ** 14;

/** The last bytes of a segment may begin a match that shows only in the next, so they can be left for that one. */
export const CARRIED_BYTES = 32;

/** The links that are kept from before a segment. */
export const HISTORY = FARTHEST_MATCH + CARRIED_BYTES;

export const SLOT_BITS = 17;

/** A step is some literals and then a match: their count, and its length | distance << 16, or 0 if there is none. */
export const STEP_BYTES = 8;
export const MOST_STEPS = 2 ** 15;
export const MOST_STEPS_IN_SEGMENT = Math.ceil((SEGMENT_BYTES + CARRIED_BYTES) / SHORTEST_MATCH) + 1;

/** A ring, which holds more than a segment. */
export const TOTALS_LENGTH = 2 * SEGMENT_BYTES;

/** Routines read up to a match and a vector beyond the ends of the input. Zeros there keep the stream repeatable. */
const MARGIN = 320;

const TABLES = {
  /** What the routines carry from one segment to the next. See `Progress`. */
  progress: ["int32", 3],
  /** For each byte value, its part in a key, with its weight in the low five bits. */
  keyParts: ["int32", 256],
  /** For each slot, the last key that fell into it, and where. */
  slots: ["int32", 2 ** SLOT_BITS],
  /** For each position, how far back its key last ended, or 0. */
  links: ["uint16", HISTORY + SEGMENT_BYTES],
  /** For each position, the price of all bytes up to it as literals. It wraps around. */
  totals: ["uint16", TOTALS_LENGTH],
  prices: ["uint8", SYMBOL_COUNT],
  symbolOfLength: ["uint16", LONGEST_MATCH + 1],
  steps: ["int32", (MOST_STEPS * STEP_BYTES) / 4],
  counts: ["int32", SYMBOL_COUNT],
  /** Bits << 8 | their number: for each symbol, and for each length of a match with its extra bits. */
  codes: ["int32", SYMBOL_COUNT],
  lengthCodes: ["int32", LONGEST_MATCH + 1],
} as const;

export enum Progress {
  Key,
  /** The first byte that is in no step yet. */
  Parsed,
  StepCount,
}

type TableName = keyof typeof TABLES;
type Tables = { readonly [Name in TableName]: ReturnType<typeof viewSamples<(typeof TABLES)[Name][0]>> };

const NAMES = Object.keys(TABLES) as TableName[];
const shiftOf = (name: TableName): number => ({ uint8: 0, uint16: 1, int32: 2 })[TABLES[name][0]];

export const OFFSETS = {} as Record<TableName, number>;
export const INPUT_OFFSET = NAMES.reduce((offset, name) => {
  OFFSETS[name] = offset;
  return offset + MARGIN * Math.ceil((TABLES[name][1] << shiftOf(name)) / MARGIN + 1);
}, 0);

export interface Workspace extends Tables {
  readonly scratch: Scratch;
  /** All of it, as the routines take it. */
  readonly memory: Uint8Array;
  readonly input: Uint8Array;
  readonly output: Uint8Array;
}

export function allocateWorkspace(scratch: Scratch, bytes: Uint8Array, mostOutput: number): Workspace {
  const outputOffset = INPUT_OFFSET + bytes.length + MARGIN;
  const memory = scratch.allocate("uint8", outputOffset + mostOutput);
  const view = (name: TableName) =>
    viewSamples(TABLES[name][0], memory.buffer, memory.byteOffset + OFFSETS[name], TABLES[name][1]);
  const tables = Object.fromEntries(NAMES.map((name) => [name, view(name)])) as Tables;
  const input = memory.subarray(INPUT_OFFSET, INPUT_OFFSET + bytes.length);
  input.set(bytes);
  memory.fill(0, INPUT_OFFSET - MARGIN, INPUT_OFFSET);
  memory.fill(0, INPUT_OFFSET + bytes.length, outputOffset);
  return { ...tables, scratch, memory, input, output: memory.subarray(outputOffset) };
}

interface TableAccess {
  get(index: Operand): Code;
  set(index: Operand, value: Operand): Code;
}

/** The tables, for a routine that was given the workspace's memory. */
export function tablesAt(memory: Code): Record<TableName, TableAccess> {
  const access = (name: TableName): TableAccess => {
    const shift = shiftOf(name);
    const [load, store] = [[i32.load8_u, i32.load16_u, i32.load][shift], [i32.store8, i32.store16, i32.store][shift]];
    const address = (index: Operand): Code => i32.add(memory, i32.shl(index, shift));
    return {
      get: (index) => load(address(index), OFFSETS[name]),
      set: (index, value) => store(address(index), value, OFFSETS[name]),
    };
  };
  return Object.fromEntries(NAMES.map((name) => [name, access(name)])) as Record<TableName, TableAccess>;
}

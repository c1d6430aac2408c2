import { TAGS } from "../../packages/io/src/tiff/tags.js";

const [ASCII, LONG, DOUBLE] = [2, 4, 12];

function encodeValues(tag, values) {
  if (typeof values === "string") return { type: ASCII, count: values.length + 1, bytes: Buffer.from(`${values}\0`) };
  const numbers = (/^Model|Double/.test(tag) ? Float64Array : Uint32Array).from([values].flat());
  return {
    type: numbers instanceof Float64Array ? DOUBLE : LONG,
    count: numbers.length,
    bytes: Buffer.from(numbers.buffer),
  };
}

/** A little-endian TIFF of the given tags, be they right or wrong, and strips. Its one directory is at byte 8. */
export function tiffOf(tags, strips: Uint8Array[], nextDirectory = 0) {
  const placed = (start) => {
    const StripOffsets = strips.map((_, index) =>
      strips.slice(0, index).reduce((at, { length }) => at + length, start),
    );
    const all = { BitsPerSample: 8, StripOffsets, StripByteCounts: strips.map(({ length }) => length), ...tags };
    const fields = Object.entries(all).filter(([, values]) => values !== undefined);
    const head = Buffer.alloc(14 + 12 * fields.length);
    head.write("II*\0\x08");
    head.writeUInt16LE(fields.length, 8);
    head.writeUInt32LE(nextDirectory, head.length - 4);
    const parts = [head];
    for (const [index, [tag, values]] of fields.entries()) {
      const { type, count, bytes } = encodeValues(tag, values);
      const entry = head.subarray(10 + 12 * index);
      entry.writeUInt16LE(TAGS[tag]);
      entry.writeUInt16LE(type, 2);
      entry.writeUInt32LE(count, 4);
      entry.writeUInt32LE(Buffer.concat(parts).length, 8);
      if (bytes.length <= 4) entry.fill(0, 8, 12).set(bytes, 8);
      else parts.push(bytes);
    }
    return Buffer.concat(parts);
  };
  return Buffer.concat([placed(placed(0).length), ...strips]);
}

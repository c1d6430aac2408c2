// Eight pixels to a byte, the leftmost in the top bit. Each row starts a new byte.
import type { SampleArray } from "@rastergraph/kernel";
import type { Rectangle } from "../image/rectangle.js";

/** Packs `part` of row-major samples that cover `whole`. */
export function packBitRows(samples: SampleArray, whole: Rectangle, part: Rectangle): Uint8Array {
  const rowBytes = Math.ceil(part.width / 8);
  const packed = new Uint8Array(rowBytes * part.height);
  for (let row = 0; row < part.height; row++) {
    const from = (part.y - whole.y + row) * whole.width + part.x - whole.x;
    for (let column = 0; column < part.width; column++) {
      if (samples[from + column] !== 0) packed[row * rowBytes + (column >> 3)] |= 0x80 >> (column & 7);
    }
  }
  return packed;
}

export function unpackBitRows(packed: Uint8Array, samples: SampleArray, whole: Rectangle, part: Rectangle): void {
  const rowBytes = Math.ceil(part.width / 8);
  for (let row = 0; row < part.height; row++) {
    const to = (part.y - whole.y + row) * whole.width + part.x - whole.x;
    for (let column = 0; column < part.width; column++) {
      samples[to + column] = (packed[row * rowBytes + (column >> 3)] >> (7 - (column & 7))) & 1;
    }
  }
}

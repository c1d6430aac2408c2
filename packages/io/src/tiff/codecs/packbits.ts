// A header byte n is followed by n + 1 bytes to copy if it is under 128, or by one byte to repeat 257 - n times.
const NOTHING = 128;

/** Returns the part of `output` that it filled. */
export function decodePackBits(encoded: Uint8Array, output: Uint8Array): Uint8Array {
  let written = 0;
  for (let read = 0; read + 1 < encoded.length && written < output.length; ) {
    const header = encoded[read++];
    if (header < NOTHING) {
      const end = Math.min(read + header + 1, encoded.length);
      while (read < end) output[written++] = encoded[read++];
    } else if (header > NOTHING) {
      output.fill(encoded[read++], written, written + 257 - header);
      written += 257 - header;
    }
  }
  return output.subarray(0, written);
}

/** How many bytes the runs take that are there in full, and how many they give. */
export function measurePackBits(encoded: Uint8Array): { taken: number; given: number } {
  let taken = 0;
  let given = 0;
  while (taken < encoded.length) {
    const header = encoded[taken];
    const runBytes = header < NOTHING ? header + 2 : header > NOTHING ? 2 : 1;
    if (taken + runBytes > encoded.length) break;
    taken += runBytes;
    given += header < NOTHING ? header + 1 : header > NOTHING ? 257 - header : 0;
  }
  return { taken, given };
}

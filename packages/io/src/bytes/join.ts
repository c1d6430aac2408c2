import { type Allocator, HEAP } from "@rastergraph/core";

export function totalLength(pieces: readonly { readonly length: number }[]): number {
  return pieces.reduce((total, { length }) => total + length, 0);
}

/** A lone piece is returned as it is. */
export function joinBytes(pieces: readonly Uint8Array[], allocator: Allocator = HEAP): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const joined = allocator.allocate("uint8", totalLength(pieces));
  let filled = 0;
  for (const piece of pieces) {
    joined.set(piece, filled);
    filled += piece.length;
  }
  return joined;
}

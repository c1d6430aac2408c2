import type { Scratch } from "@rastergraph/kernel";
import { host } from "../../host.js";
import { inflateBlock, LONGEST_STREAM, refuseExcess } from "./inflate.js";

/**
 * Inflates a zlib stream to at most `mostBytes`. Under SIMD it is our own inflate, which is faster than Node's zlib on
 * raster data and writes into reused memory, where zlib allocates anew for every block.
 */
export function decodeDeflate(encoded: Uint8Array, mostBytes: number, scratch: Scratch): Uint8Array {
  if (scratch.simd && encoded.length <= LONGEST_STREAM) return inflateBlock(encoded, mostBytes, scratch);
  const inflated = host().inflate(encoded, mostBytes);
  return inflated.length <= mostBytes ? inflated : refuseExcess(mostBytes);
}

import type { Scratch } from "@rastergraph/kernel";
import { host } from "../../host.js";
import { decodeLzw } from "./lzw.js";

export interface Codec {
  readonly takesPredictor: boolean;
  /** Gives at most `mostBytes`. The result may be the input itself, and must not be written to. */
  decode(encoded: Uint8Array, mostBytes: number, scratch: Scratch): Uint8Array;
}

const deflate: Codec = { takesPredictor: true, decode: (encoded, mostBytes) => host().inflate(encoded, mostBytes) };

/** By the value of the Compression tag. */
export const CODECS: Readonly<Record<number, Codec | undefined>> = {
  1: { takesPredictor: false, decode: (encoded, mostBytes) => encoded.subarray(0, mostBytes) },
  5: { takesPredictor: true, decode: decodeLzw },
  8: deflate,
  32946: deflate,
};

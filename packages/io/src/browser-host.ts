import { Deflate, type DeflateOptions, unzlibSync, zlibSync } from "fflate";
import { joinBytes } from "./bytes/join.js";
import type { Host } from "./host.js";

const withLevel = (level: number): DeflateOptions => ({ level: level as DeflateOptions["level"] });

function deflatePart(bytes: Uint8Array, level: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  const stream = new Deflate(withLevel(level), (piece) => pieces.push(piece));
  stream.push(bytes);
  stream.flush(true);
  return joinBytes(pieces);
}

export const browserHost: Host = {
  fetch: (url, request) => fetch(url, request),
  // A byte to spare shows a stream that holds too much.
  inflate: (compressed, mostBytes) => unzlibSync(compressed, { out: new Uint8Array(mostBytes + 1) }),
  output: { deflate: (bytes, level) => zlibSync(bytes, withLevel(level)), deflatePart },
};

import { constants, deflateRawSync, deflateSync } from "node:zlib";

export function deflate(bytes: Uint8Array, level: number): Uint8Array {
  // zlib gives a view of a larger buffer, all of which would be copied between threads.
  return new Uint8Array(deflateSync(bytes, { level, memLevel: constants.Z_MAX_MEMLEVEL, chunkSize: 2 ** 16 }));
}

export function deflatePart(bytes: Uint8Array, level: number): Uint8Array {
  return deflateRawSync(bytes, { level, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 2 ** 20 });
}

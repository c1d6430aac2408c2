import { ZSTDDecoder } from "zstddec";
import { joinBytes } from "../../bytes/join.js";
import { hasWebAssembly } from "../../web-assembly.js";
import { checkZstdWindow } from "./streams.js";

type DecodeZstd = (encoded: Uint8Array, mostBytes: number) => Uint8Array;

async function loadWithoutWebAssembly(): Promise<DecodeZstd> {
  const { Decompress } = await import("fzstd");
  return (encoded, mostBytes) => {
    checkZstdWindow(encoded.subarray(0, 16));
    const pieces: Uint8Array[] = [];
    let length = 0;
    new Decompress((piece) => {
      length += piece.length;
      if (length > mostBytes) throw new Error(`its ZSTD data inflates to more than ${mostBytes} bytes`);
      pieces.push(piece);
    }).push(encoded, true);
    return joinBytes(pieces);
  };
}

export async function loadZstd(): Promise<DecodeZstd> {
  if (!hasWebAssembly()) return loadWithoutWebAssembly();
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return (encoded, mostBytes) => {
    // The library takes an error code for a length, and so gives nothing.
    const bytes = decoder.decode(encoded, mostBytes);
    if (bytes.length > 0 && bytes.length <= mostBytes) return bytes;
    throw new Error(`its ZSTD data is invalid, or inflates to more than ${mostBytes} bytes`);
  };
}

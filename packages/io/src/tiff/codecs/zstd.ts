import { ZSTDDecoder } from "zstddec";

export async function loadZstd(): Promise<(encoded: Uint8Array, mostBytes: number) => Uint8Array> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return (encoded, mostBytes) => {
    // The library takes an error code for a length, and so gives nothing.
    const bytes = decoder.decode(encoded, mostBytes);
    if (bytes.length > 0 && bytes.length <= mostBytes) return bytes;
    throw new Error(`its ZSTD data is invalid, or inflates to more than ${mostBytes} bytes`);
  };
}

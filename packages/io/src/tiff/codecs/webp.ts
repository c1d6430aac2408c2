import createDecoder from "@jsquash/webp/codec/dec/webp_dec.js";
import type { Decode } from "../../blocks/codecs.js";
import { viewOf } from "../../bytes/opened-file.js";
import { host } from "../../host.js";
import { needWebAssembly } from "../../web-assembly.js";

interface Decoder {
  decode(encoded: Uint8Array): { data: Uint8ClampedArray } | null;
}

let loading: Promise<Decoder> | undefined;

/** From the first chunk, whichever of the three kinds it is. */
function sizeOf(encoded: Uint8Array): [width: number, height: number] {
  const view = viewOf(encoded);
  const kind = encoded.length < 25 ? "" : String.fromCharCode(...encoded.subarray(12, 16));
  if (kind === "VP8L") return [0, 14].map((shift) => 1 + ((view.getUint32(21, true) >> shift) & 0x3fff)) as never;
  if (encoded.length < 31) throw new Error("it is not WebP");
  if (kind === "VP8 ") return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (kind === "VP8X") return [1 + (view.getUint32(24, true) & 0xffffff), 1 + (view.getUint32(27, true) & 0xffffff)];
  throw new Error("it is not WebP");
}

async function loadDecoder(): Promise<Decoder> {
  needWebAssembly("WebP");
  const create = createDecoder as unknown as (options: { wasmBinary?: Uint8Array }) => Promise<Decoder>;
  return create({ wasmBinary: await host().readPackageFile?.("@jsquash/webp/codec/dec/webp_dec.wasm") });
}

export async function loadWebp(): Promise<Decode> {
  loading ??= loadDecoder();
  const decoder = await loading;
  return (encoded, { format, samplesPerPixel }, scratch) => {
    const [width, height] = sizeOf(encoded);
    if (width !== format.tileWidth || height > format.tileHeight || samplesPerPixel < 3 || samplesPerPixel > 4) {
      throw new Error(`its WebP data claims ${width} x ${height} pixels, for ${samplesPerPixel} band(s)`);
    }
    const rgba = decoder.decode(encoded)?.data;
    if (!rgba) throw new Error("its WebP data is invalid");
    const bytes = scratch.allocate("uint8", width * height * samplesPerPixel);
    for (let from = 0, to = 0; to < bytes.length; from += 4) {
      for (let band = 0; band < samplesPerPixel; band++) bytes[to++] = rgba[from + band];
    }
    return bytes;
  };
}

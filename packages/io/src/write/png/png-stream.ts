import { adler32 } from "../../bytes/adler32.js";
import { crc32 } from "../../bytes/crc32.js";
import { type OutputFile, outputHost } from "../output-host.js";

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BITS_PER_SAMPLE = 8;
const RGBA = 6;

function chunk(type: string, data: Uint8Array = new Uint8Array()): Uint8Array {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  view.setUint32(data.length + 8, crc32(bytes.subarray(4, data.length + 8)));
  return bytes;
}

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
const LAST_EMPTY_BLOCK = [0x03, 0x00];
/** Higher levels take several times as long on colours, for a few per cent. */
const LEVEL = 3;

/** Writes an RGBA PNG from top to bottom, and holds none of it. */
export class PngStream {
  #checksum = 1;

  constructor(
    private readonly file: OutputFile,
    width: number,
    height: number,
  ) {
    const header = new Uint8Array(13);
    new DataView(header.buffer).setUint32(0, width);
    new DataView(header.buffer).setUint32(4, height);
    header.set([BITS_PER_SAMPLE, RGBA], 8);
    for (const bytes of [SIGNATURE, chunk("IHDR", header), chunk("IDAT", ZLIB_HEADER)]) file.write(bytes);
  }

  /** Each row starts with the byte that names its filter. */
  addRows(rows: Uint8Array): void {
    this.#checksum = adler32(rows, this.#checksum);
    this.file.write(chunk("IDAT", outputHost().deflatePart(rows, LEVEL)));
  }

  finish(): void {
    const end = Uint8Array.of(...LAST_EMPTY_BLOCK, 0, 0, 0, 0);
    new DataView(end.buffer).setInt32(LAST_EMPTY_BLOCK.length, this.#checksum);
    for (const bytes of [chunk("IDAT", end), chunk("IEND")]) this.file.write(bytes);
  }
}

import { HEAP, messageOf, RasterGraphError } from "@rastergraph/core";
import type { GeoTIFF, ImageFileDirectory } from "geotiff";
import { type ByteLocation, describeLocation, readRanges } from "../bytes/location.js";

/** Directories and their values are mostly near each other, so one read serves many of the parser's. */
const READ_AHEAD = 65536;
const MOST_DIRECTORIES = 1024;

/** One image of a TIFF, as its tags. */
export class Directory {
  constructor(private readonly fields: ImageFileDirectory) {}

  #value(tag: string): unknown {
    return this.fields.getValue(tag as never);
  }

  numbers(tag: string): ArrayLike<number> | undefined {
    const value = this.#value(tag);
    if (typeof value === "number") return [value];
    return typeof value === "object" && value !== null ? (value as ArrayLike<number>) : undefined;
  }

  number(tag: string): number | undefined {
    return this.numbers(tag)?.[0];
  }

  text(tag: string): string | undefined {
    const value = this.#value(tag);
    return typeof value === "string" ? value.replaceAll("\0", "").trim() : undefined;
  }

  geoKeys(): Readonly<Record<string, unknown>> {
    return this.fields.parseGeoKeyDirectory() ?? {};
  }
}

export interface TiffStructure {
  readonly littleEndian: boolean;
  readonly directories: readonly Directory[];
}

export function looksLikeTiff([a, b, c, d]: Uint8Array): boolean {
  const version = a === 0x49 && d === 0 ? c : a === 0x4d && c === 0 ? d : 0;
  return a === b && (version === 42 || version === 43);
}

/** Serves geotiff's parser, which reads a little past what it needs and so past the end of small files. */
function sourceFor(
  location: ByteLocation,
  countBytes: (bytes: number) => void,
  signal?: AbortSignal,
): GeoTIFF["source"] {
  let held = { offset: 0, bytes: new Uint8Array() as Uint8Array };
  const slice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    const available = location.size - offset;
    const needed = available > 0 && length - available < READ_AHEAD ? Math.min(length, available) : length;
    if (offset < held.offset || offset + needed > held.offset + held.bytes.length) {
      const range = { offset, length: Math.max(needed, Math.min(available, location.kind === "url" ? READ_AHEAD : 0)) };
      held = { offset, bytes: (await readRanges(location, [range], HEAP, signal))[0] };
      countBytes(range.length);
    }
    const padded = new Uint8Array(length);
    padded.set(held.bytes.subarray(offset - held.offset, offset - held.offset + needed));
    return padded.buffer;
  };
  return { fetch: (slices: Parameters<typeof slice>[0][]) => Promise.all(slices.map(slice)) } as GeoTIFF["source"];
}

export async function readStructure(
  location: ByteLocation,
  countBytes: (bytes: number) => void,
  signal?: AbortSignal,
): Promise<TiffStructure> {
  const name = describeLocation(location);
  const source = sourceFor(location, countBytes, signal);
  const [start] = location.size >= 8 ? await source.fetch([{ offset: 0, length: 8 }]) : [new ArrayBuffer(8)];
  if (!looksLikeTiff(new Uint8Array(start))) {
    throw new RasterGraphError(
      "UNSUPPORTED_FORMAT",
      `${name} is not a TIFF. If it is a raster, convert it with gdal_translate`,
    );
  }
  const { GeoTIFF } = await import("geotiff");
  try {
    const tiff = await GeoTIFF.fromSource(source);
    // Lazily loaded offsets are read as little-endian whatever the file says.
    tiff.parser.eager = true;
    const directories = new Map<number, Directory>();
    for (let offset = tiff.firstIFDOffset; offset !== 0 && directories.size < MOST_DIRECTORIES; ) {
      if (directories.has(offset)) throw new Error("its directories form a loop");
      const fields = await tiff.parser.parseFileDirectoryAt(offset);
      directories.set(offset, new Directory(fields));
      offset = fields.nextIFDByteOffset;
    }
    if (directories.size === 0) throw new Error("it holds no image");
    return { littleEndian: tiff.littleEndian, directories: [...directories.values()] };
  } catch (cause) {
    if (cause instanceof RasterGraphError) throw cause;
    throw new RasterGraphError("INVALID_FILE", `${name} is damaged: ${messageOf(cause)}`, { cause });
  }
}

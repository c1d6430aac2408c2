import { type Allocator, describeValue, HEAP, hashByIdentity, RasterGraphError } from "@rastergraph/core";
import { bytesOf, toShared } from "@rastergraph/kernel";
import { type ByteRange, type FileLocation, fileSystem, host } from "../host.js";
import { describeUrl, download, locateUrl, readUrlRange, type UrlLocation } from "./http.js";

/** A path, a URL, a Blob or File, or the bytes themselves. */
export type ByteInput = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

/** Where bytes are, as data that any thread can read them by. It pins their version, and so can be hashed. */
export type ByteLocation =
  | FileLocation
  | UrlLocation
  | { readonly kind: "blob"; readonly blob: Blob; readonly size: number }
  | { readonly kind: "memory"; readonly bytes: Uint8Array; readonly size: number };

/** In a browser, any string is a URL relative to the page. */
function urlOf(input: ByteInput): string | undefined {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  if (!host().files) return new URL(input, globalThis.location?.href).href;
  if (!/^https?:\/\//i.test(String(input))) return undefined;
  if (URL.canParse(String(input))) return String(input);
  throw new RasterGraphError("INVALID_ARGUMENT", `${describeValue(input)} is not a valid URL`);
}

export async function locateBytes(input: ByteInput, signal?: AbortSignal): Promise<ByteLocation> {
  const url = urlOf(input);
  if (url) return locateUrl(url, signal);
  if (typeof input === "string" || input instanceof URL) return fileSystem().locate(input);
  if (input instanceof Blob) return hashByIdentity({ kind: "blob", blob: input, size: input.size } as const, true);
  if (typeof input?.byteLength !== "number") {
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `Expected a path, a URL, a Blob or bytes; found ${describeValue(input)}`,
    );
  }
  const bytes = toShared(ArrayBuffer.isView(input) ? bytesOf(input) : new Uint8Array(input));
  return hashByIdentity({ kind: "memory", bytes, size: bytes.length } as const);
}

export function describeLocation(location: ByteLocation): string {
  if (location.kind === "file") return location.path;
  if (location.kind === "url") return describeUrl(location.url);
  return (location.kind === "blob" && (location.blob as File).name) || "the file in memory";
}

/** The results must not be written to. Ranges past the end are refused before anything is allocated. */
export async function readRanges(
  location: ByteLocation,
  ranges: readonly ByteRange[],
  allocator: Allocator,
  signal?: AbortSignal,
): Promise<Uint8Array[]> {
  const beyond = ranges.find(({ offset, length }) => !(offset >= 0 && length >= 0 && offset + length <= location.size));
  if (beyond) {
    const problem = `it refers to bytes ${beyond.offset} to ${beyond.offset + beyond.length}, but has only ${location.size}`;
    throw new RasterGraphError("INVALID_FILE", `${describeLocation(location)} is truncated or damaged: ${problem}`);
  }
  if (location.kind === "file") return ranges.length > 0 ? fileSystem().read(location, ranges, allocator) : [];
  return Promise.all(
    ranges.map(async ({ offset, length }) => {
      if (location.kind === "memory") return location.bytes.subarray(offset, offset + length);
      if (location.kind === "url") return readUrlRange(location, { offset, length }, signal);
      return new Uint8Array(await location.blob.slice(offset, offset + length).arrayBuffer());
    }),
  );
}

/** All of a small file, and its name for messages. */
export async function readWhole(input: ByteInput, signal?: AbortSignal): Promise<{ name: string; bytes: Uint8Array }> {
  const url = urlOf(input);
  if (url) return { name: describeUrl(url), bytes: await download(url, signal) };
  const location = await locateBytes(input);
  const [bytes] = await readRanges(location, [{ offset: 0, length: location.size }], HEAP);
  return { name: describeLocation(location), bytes };
}

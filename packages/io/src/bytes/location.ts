import { type Allocator, describeValue, HEAP, hashByIdentity, RasterGraphError } from "@rastergraph/core";
import { bytesOf, toShared } from "@rastergraph/kernel";
import { type ByteRange, type FileLocation, fileSystem, host } from "../host.js";
import { download, locateUrl, readUrlRange, type UrlLocation } from "./http.js";
import { DEFAULT_HTTP, type HttpSettings } from "./http-options.js";
import { describeUrl } from "./http-request.js";
import { totalLength } from "./join.js";
import { readMerged } from "./merged-ranges.js";

/** A path, a URL, a Blob or File, or the bytes themselves. */
export type ByteInput = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

/** Where bytes are, as data that any thread can read them by. It pins their version, and so can be hashed. */
export type ByteLocation =
  | FileLocation
  | UrlLocation
  | { readonly kind: "blob"; readonly blob: Blob; readonly size: number }
  | { readonly kind: "memory"; readonly bytes: Uint8Array; readonly size: number; readonly name?: string };

const LOCAL_PATH = /^(file:|[a-z]:[/\\])/i;

/** In a browser, any string that is not plainly a local path is a URL relative to the page. */
export function urlOf(input: ByteInput): string | undefined {
  if (typeof input !== "string" && !(input instanceof URL)) return undefined;
  const hasFiles = host().files !== undefined;
  if (hasFiles ? !/^https?:\/\//i.test(String(input)) : LOCAL_PATH.test(String(input))) return undefined;
  const base = globalThis.location?.href;
  if (URL.canParse(input, base)) return hasFiles ? String(input) : new URL(input, base).href;
  const withoutSecrets = String(input)
    .split("?")[0]
    .replace(/\/\/.*@/s, "//");
  throw new RasterGraphError("INVALID_ARGUMENT", `${describeValue(withoutSecrets)} is not a valid URL`);
}

/** The bytes must be shared already, and never change. */
export function locationInMemory(bytes: Uint8Array, name?: string): ByteLocation {
  return hashByIdentity({ kind: "memory", bytes, size: bytes.length, name } as const);
}

/** With the first bytes of the file, where finding it has fetched them anyway. */
export async function locateWithStart(
  input: ByteInput,
  http: HttpSettings,
  signal?: AbortSignal,
): Promise<{ location: ByteLocation; start: Uint8Array }> {
  const url = urlOf(input);
  if (!url) return { location: locateLocal(input), start: new Uint8Array() };
  const { location, start } = await locateUrl(url, http, signal);
  return { location: location ?? locationInMemory(toShared(start), describeUrl(url)), start };
}

function locateLocal(input: ByteInput): ByteLocation {
  if (typeof input === "string" || input instanceof URL) return fileSystem().locate(input);
  if (input instanceof Blob) return hashByIdentity({ kind: "blob", blob: input, size: input.size } as const, true);
  if (typeof input?.byteLength !== "number") {
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `Expected a path, a URL, a Blob or bytes; found ${describeValue(input)}`,
    );
  }
  return locationInMemory(toShared(ArrayBuffer.isView(input) ? bytesOf(input) : new Uint8Array(input)));
}

export function describeLocation(location: ByteLocation): string {
  if (location.kind === "file") return location.path;
  if (location.kind === "url") return describeUrl(location.url);
  return (location.kind === "blob" ? (location.blob as File).name : location.name) || "the file in memory";
}

export function checkRange(location: ByteLocation, { offset, length }: ByteRange): void {
  if (offset >= 0 && length >= 0 && offset + length <= location.size) return;
  const problem = `it refers to bytes ${offset} to ${offset + length}, but has only ${location.size}`;
  throw new RasterGraphError("INVALID_FILE", `${describeLocation(location)} is truncated or damaged: ${problem}`);
}

/** The results must not be written to. Ranges past the end are refused before anything is allocated. */
export async function readRanges(
  location: ByteLocation,
  ranges: readonly ByteRange[],
  allocator: Allocator,
  signal?: AbortSignal,
  countBytesRead?: (bytes: number) => void,
): Promise<Uint8Array[]> {
  for (const range of ranges) checkRange(location, range);
  if (ranges.length === 0) return [];
  if (location.kind === "file" || location.kind === "memory") {
    countBytesRead?.(totalLength(ranges));
    if (location.kind === "file") return fileSystem().read(location, ranges, allocator);
    return ranges.map(({ offset, length }) => location.bytes.subarray(offset, offset + length));
  }
  return readMerged(ranges, async ({ offset, length }) => {
    countBytesRead?.(length);
    if (location.kind === "url") return readUrlRange(location, { offset, length }, signal);
    return new Uint8Array(await location.blob.slice(offset, offset + length).arrayBuffer());
  });
}

/** All of a small file, and its name for messages. */
export async function readWhole(input: ByteInput, signal?: AbortSignal): Promise<{ name: string; bytes: Uint8Array }> {
  const url = urlOf(input);
  if (url) return { name: describeUrl(url), bytes: await download(url, DEFAULT_HTTP, signal) };
  const location = locateLocal(input);
  const [bytes] = await readRanges(location, [{ offset: 0, length: location.size }], HEAP);
  return { name: describeLocation(location), bytes };
}

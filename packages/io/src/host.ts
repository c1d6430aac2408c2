import { type Allocator, RasterGraphError } from "@rastergraph/core";
import type { OutputHost } from "./write/output-host.js";

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A file as it was when it was opened. */
export interface FileLocation {
  readonly kind: "file";
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

export interface FileSystem {
  /** Takes a path or a `file:` URL. */
  locate(path: string | URL): FileLocation;
  isFile(path: string): boolean;
  /** Fails if the file has changed since it was located. */
  read(file: FileLocation, ranges: readonly ByteRange[], allocator: Allocator): Uint8Array[];
}

/**
 * What differs between Node and browsers. Each entry point supplies its own. Every input is reached through `files`
 * or `fetch`, side files and each step of a redirect included, so a host that wraps those two can vet them all.
 */
export interface Host {
  readonly output: OutputHost;
  readonly files?: FileSystem;
  fetch(url: URL, request: RequestInit): Promise<Response>;
  /** Inflates a zlib stream. If that holds more than `mostBytes`, it throws or gives just one byte more. */
  inflate(compressed: Uint8Array, mostBytes: number): Uint8Array;
  /** A file of a dependency, for a library that can only fetch its WebAssembly. */
  readPackageFile?(specifier: string): Uint8Array | Promise<Uint8Array>;
}

let current: Host;

export function provideHost(provided: Host): void {
  current = provided;
}

export function host(): Host {
  return current;
}

export function fileSystem(): FileSystem {
  if (current.files) return current.files;
  throw new RasterGraphError("IO_FAILED", "Paths work only in Node. In a browser, pass a URL, a File or bytes");
}

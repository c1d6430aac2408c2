import { type Allocator, RasterGraphError } from "@rastergraph/core";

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
  /** Fails if the file has changed since it was located. */
  read(file: FileLocation, ranges: readonly ByteRange[], allocator: Allocator): Uint8Array[];
}

/** What differs between Node and browsers. Each entry point supplies its own. */
export interface Host {
  readonly files?: FileSystem;
  /** Inflates a zlib stream. It never gives more than `mostBytes`: it throws or cuts the rest. */
  inflate(compressed: Uint8Array, mostBytes: number): Uint8Array;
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

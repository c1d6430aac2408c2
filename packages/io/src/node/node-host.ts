import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync, type Stats, statSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { constants, inflateSync } from "node:zlib";
import { messageOf, RasterGraphError } from "@rastergraph/core";
import type { FileLocation, FileSystem, Host } from "../host.js";
import { refuseExcess } from "../tiff/codecs/inflate.js";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

/** Runs a file operation, and words its failure as "Cannot read a.tif: there is no such file". */
export function withFileErrors<T>(verb: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (cause) {
    if (cause instanceof RasterGraphError) throw cause;
    const reason = REASONS[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause);
    throw new RasterGraphError("IO_FAILED", `Cannot ${verb} ${path}: ${reason}`, { cause });
  }
}

export function absolutePathOf(given: string | URL): string {
  return resolve(String(given).startsWith("file:") ? fileURLToPath(given) : String(given));
}

function refuseChanged(file: FileLocation): never {
  throw new RasterGraphError("SOURCE_CHANGED", `${file.path} has changed since it was opened. Open it again`);
}

function checkUnchanged(file: FileLocation, now: Stats): void {
  if (now.size !== file.size || now.mtimeMs !== file.modified) refuseChanged(file);
}

const files: FileSystem = {
  locate: (given) =>
    withFileErrors("read", String(given), () => {
      const path = absolutePathOf(given);
      const stats = statSync(path);
      if (!stats.isFile()) throw new Error(stats.isDirectory() ? REASONS.EISDIR : "it is not a regular file");
      return { kind: "file", path, size: stats.size, modified: stats.mtimeMs };
    }),

  isFile: (path) => existsSync(path) && statSync(path).isFile(),

  // Opening for each read costs microseconds, and means that no descriptor is ever left open.
  read: (file, ranges, allocator) =>
    withFileErrors("read", file.path, () => {
      const descriptor = openSync(file.path, "r");
      try {
        checkUnchanged(file, fstatSync(descriptor));
        return ranges.map(({ offset, length }) => {
          const bytes = allocator.allocate("uint8", length);
          for (let filled = 0; filled < length; ) {
            filled += readSync(descriptor, bytes, filled, length - filled, offset + filled) || refuseChanged(file);
          }
          return bytes;
        });
      } finally {
        closeSync(descriptor);
      }
    }),
};

function inflate(compressed: Uint8Array, mostBytes: number): Uint8Array {
  try {
    // One chunk with a byte to spare, so that zlib neither allocates a second one nor joins them.
    const chunkSize = Math.max(constants.Z_MIN_CHUNK, mostBytes + 1);
    return inflateSync(compressed, { chunkSize, maxOutputLength: mostBytes });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") refuseExcess(mostBytes);
    throw new Error(`its deflate data is invalid (${messageOf(cause)})`, { cause });
  }
}

export const readingHost: Omit<Host, "output"> = {
  files,
  fetch: (url, request) => fetch(url, request),
  readPackageFile: (specifier) => readFileSync(createRequire(import.meta.url).resolve(specifier)),
  inflate,
};

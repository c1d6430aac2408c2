import { RasterGraphError } from "@rastergraph/core";
import { host } from "../host.js";

export interface OutputFile {
  /** Appends, unless given a position. */
  write(data: Uint8Array | string, position?: number): void;
}

/** A working file beside an output, which never outlives the writing of that output. */
export interface SpareFile extends OutputFile {
  /** What was written, as `openRaster` takes it. */
  contents(): string | Blob;
  /** Fills `bytes` from what was written. Being asynchronous, it lets an abort or a signal in. */
  read(bytes: Uint8Array, position: number): Promise<void>;
  remove(): void;
}

export type FillFile = (file: OutputFile, openSpare: () => SpareFile) => void | Promise<void>;

/** What the writers need of a platform. */
export interface OutputHost {
  /** Gives a zlib stream in a buffer of its own. */
  deflate(bytes: Uint8Array, level: number): Uint8Array;
  /** Gives bare deflate blocks that end on a whole byte, none marked as the last, so that more can follow. */
  deflatePart(bytes: Uint8Array, level: number): Uint8Array;
  /** Renames the file that is named as `path` with a suffix, if there is one, and gives its new path. */
  setAside?(path: string | URL, suffix: string): string | undefined;
  writeWholeFile?(path: string | URL, fill: FillFile): Promise<void>;
}

export function outputHost(): OutputHost {
  return host().output;
}

export function writeToPath(path: string | URL, fill: FillFile): Promise<void> {
  const { writeWholeFile } = outputHost();
  if (writeWholeFile) return writeWholeFile(path, fill);
  throw new RasterGraphError("IO_FAILED", "Files can be written only in Node");
}

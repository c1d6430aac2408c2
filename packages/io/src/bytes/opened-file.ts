import { type Allocator, HEAP, throwIfAborted } from "@rastergraph/core";
import { bytesPerSample, viewSamples } from "@rastergraph/kernel";
import { fileSystem } from "../host.js";
import { NotServed } from "./http.js";
import type { HttpSettings } from "./http-options.js";
import {
  type ByteInput,
  type ByteLocation,
  describeLocation,
  locateWithStart,
  locationInMemory,
  readRanges,
  urlOf,
} from "./location.js";

/** The fields of a header are mostly near each other, so one request can serve many reads. */
const READ_AHEAD = { url: 2 ** 14, blob: 2 ** 12, file: 0, memory: 0 };
const MOST_PIECES = 8;
/** For reading all of a file in order. */
const BYTES_PER_READ = { url: 2 ** 24, blob: 2 ** 22, file: 2 ** 18, memory: 2 ** 22 };
/** Enough to tell any format by. */
const START_BYTES = 1024;

export interface Access {
  readonly http: HttpSettings;
  readonly signal?: AbortSignal;
  readonly countBytesRead?: (bytes: number) => void;
}

/** A file while its header is read, by the thread that opens it. */
export class OpenedFile {
  readonly name: string;
  /** The most recent first. */
  #pieces: { readonly offset: number; readonly bytes: Uint8Array }[];

  private constructor(
    readonly location: ByteLocation,
    /** Its absolute path or URL, unless it was given as a Blob or as bytes. */
    readonly address: string | undefined,
    readonly access: Access,
    start: Uint8Array,
  ) {
    this.name = describeLocation(location);
    this.#pieces = [{ offset: 0, bytes: start }];
  }

  static async open(input: ByteInput, access: Access): Promise<OpenedFile> {
    const { location, start } = await locateWithStart(input, access.http, access.signal);
    access.countBytesRead?.(start.length);
    return new OpenedFile(location, location.kind === "file" ? location.path : urlOf(input), access, start);
  }

  /** Stands in for a file whose bytes had to be converted first. They must be shared already. */
  withBytes(bytes: Uint8Array): OpenedFile {
    return new OpenedFile(locationInMemory(bytes, this.name), this.address, this.access, new Uint8Array());
  }

  get size(): number {
    return this.location.size;
  }

  /** The first bytes, a character for each. */
  async start(): Promise<string> {
    return String.fromCharCode(...(await this.read(0, Math.min(START_BYTES, this.size))));
  }

  /** The result must not be written to. */
  async read(offset: number, length: number): Promise<Uint8Array> {
    let piece = this.#pieces.find(
      (each) => offset >= each.offset && offset + length <= each.offset + each.bytes.length,
    );
    if (!piece) {
      const range = { offset, length: Math.max(length, Math.min(this.size - offset, READ_AHEAD[this.location.kind])) };
      const [bytes] = await readRanges(this.location, [range], HEAP, this.access.signal, this.access.countBytesRead);
      piece = { offset, bytes };
      this.#pieces = [piece, ...this.#pieces.slice(0, MOST_PIECES - 1)];
    }
    return piece.bytes.subarray(offset - piece.offset, offset - piece.offset + length);
  }

  /** All of it, in order. A piece must not be written to, and may be overwritten by the next. */
  async *pieces(): AsyncGenerator<Uint8Array> {
    const { signal, countBytesRead } = this.access;
    const step = BYTES_PER_READ[this.location.kind];
    let buffer: ArrayBuffer | undefined;
    const reusing: Allocator = {
      allocate: (type, length) => {
        buffer ??= new ArrayBuffer(length * bytesPerSample(type));
        return viewSamples(type, buffer, 0, length);
      },
    };
    // Opening a URL has fetched its start, which is often all of it.
    const known = this.#pieces.find(({ offset }) => offset === 0)?.bytes ?? new Uint8Array();
    yield known;
    for (let offset = known.length; offset < this.size; offset += step) {
      throwIfAborted(signal);
      const range = { offset, length: Math.min(step, this.size - offset) };
      yield* await readRanges(this.location, [range], reusing, signal, countBytesRead);
    }
  }

  /** The file whose path differs from this one's as `rename` says. Undefined if there is none. */
  async openBeside(rename: (path: string) => string): Promise<OpenedFile | undefined> {
    if (this.address === undefined) return undefined;
    if (!urlOf(this.address)) {
      const path = rename(this.address);
      return fileSystem().isFile(path) ? OpenedFile.open(path, this.access) : undefined;
    }
    const url = new URL(this.address);
    if (!url.protocol.startsWith("http")) return undefined;
    url.pathname = rename(url.pathname);
    const file = await OpenedFile.open(url, this.access).catch((error) => {
      if (error.cause instanceof NotServed) return undefined;
      throw error;
    });
    // Some servers answer for any path, with their front page.
    return file && !/^\s*<(!doctype|html)/i.test(await file.start()) ? file : undefined;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

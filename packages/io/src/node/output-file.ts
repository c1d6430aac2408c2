import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsync,
  openSync,
  read,
  realpathSync,
  renameSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import type { FillFile, SpareFile } from "../write/output-host.js";
import { absolutePathOf, withFileErrors } from "./node-host.js";
import { addUnfinished, removeUnfinished } from "./unfinished.js";

/** A file under a hidden name. Its failures are worded as those of the output that it serves. */
class WorkingFile implements SpareFile {
  readonly path: string;
  #descriptor: number | undefined;
  #end = 0;

  constructor(
    folder: string,
    private readonly output: string,
  ) {
    this.path = join(folder, `.rastergraph-${randomBytes(6).toString("hex")}.part`);
    addUnfinished(this.path);
    try {
      this.#descriptor = this.#guarded(() => openSync(this.path, "wx+"));
    } catch (error) {
      this.remove();
      throw error;
    }
  }

  write(data: Uint8Array | string, position = this.#end): void {
    const length = this.#guarded(() => writeAll(this.#descriptor as number, data, position));
    this.#end = Math.max(this.#end, position + length);
  }

  contents(): string {
    return this.path;
  }

  async read(bytes: Uint8Array, position: number): Promise<void> {
    const reading = promisify(read)(this.#descriptor as number, bytes, 0, bytes.length, position);
    const { bytesRead } = await reading.catch(this.#fail);
    if (bytesRead < bytes.length) this.#fail(new Error("a working file was cut short"));
  }

  /** The bytes reach the disk first, so that not even a power cut leaves half a file under the real name. */
  async moveTo(target: string, mode: number | undefined): Promise<void> {
    await promisify(fsync)(this.#descriptor as number).catch(this.#fail);
    // Signals are heard last in a turn of the event loop. A Ctrl-C that is waiting must come before the move.
    await setImmediate();
    try {
      if (mode !== undefined) fchmodSync(this.#descriptor as number, mode & 0o777);
    } catch {
      // Some file systems have no permissions to keep.
    }
    this.#guarded(() => {
      this.#close();
      renameSync(this.path, target);
    });
  }

  remove(): void {
    try {
      this.#guarded(() => this.#close());
    } finally {
      removeUnfinished(this.path);
    }
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  #guarded<T>(operation: () => T): T {
    return withFileErrors("write", this.output, operation);
  }

  readonly #fail = (cause: unknown): never =>
    this.#guarded(() => {
      throw cause;
    });
}

/** Gives the number of bytes. Without a position it writes where the descriptor stands. */
function writeAll(descriptor: number, data: Uint8Array | string, position?: number): number {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
  return bytes.length;
}

/** A pipe or a device, such as /dev/stdout, must not be replaced. It takes only what can be written in order. */
async function writeStream(path: string, fill: FillFile): Promise<void> {
  const guarded = <T>(operation: () => T): T => withFileErrors("write", path, operation);
  const refuse = (): never =>
    guarded(() => {
      throw new Error("this format needs a regular file, not a pipe or a device");
    });
  const descriptor = guarded(() => openSync(path, "w"));
  const write = (data: Uint8Array | string, position?: number): void => {
    if (position !== undefined) refuse();
    guarded(() => writeAll(descriptor, data));
  };
  try {
    await fill({ write }, refuse);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Writes a file that appears whole or not at all: it is filled under another name and then moved into place, so an
 * existing file, even one that the job is reading, stays as it is until the end.
 */
export async function writeWholeFile(given: string | URL, fill: FillFile): Promise<void> {
  const name = String(given);
  const guarded = <T>(operation: () => T): T => withFileErrors("write", name, operation);
  const path = guarded(() => absolutePathOf(given));
  const existing = guarded(() => statSync(path, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) return writeStream(path, fill);
  // A rename would get round a file's write protection, and would replace a link in place of what it points to.
  if (existing) guarded(() => accessSync(path, constants.W_OK));
  const target = existing ? guarded(() => realpathSync(path)) : path;
  const files: WorkingFile[] = [];
  const open = (): WorkingFile => files[files.push(new WorkingFile(dirname(target), name)) - 1];
  try {
    const file = open();
    await fill(file, open);
    await file.moveTo(target, existing?.mode);
  } finally {
    for (const file of files) file.remove();
  }
}

export function setAside(given: string | URL, suffix: string): string | undefined {
  const path = absolutePathOf(given) + suffix;
  if (!existsSync(path)) return undefined;
  let kept = `${path}.old`;
  for (let count = 2; existsSync(kept); count++) kept = `${path}.old${count}`;
  withFileErrors("rename", path, () => renameSync(path, kept));
  return kept;
}

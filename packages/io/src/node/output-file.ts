import { randomBytes } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { withFileErrors } from "./node-host.js";

export interface OutputFile {
  /** Appends, unless given a position. */
  write(data: Uint8Array | string, position?: number): void;
}

const unfinished = new Set<string>();

function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/**
 * Writes a file that appears whole or not at all: it is filled under another name and then moved into place, so an
 * existing file, even one that the job is reading, stays as it is until the end.
 */
export async function writeWholeFile(path: string, fill: (file: OutputFile) => void | Promise<void>): Promise<void> {
  const guarded = <T>(operation: () => T): T => withFileErrors("write", path, operation);
  const target = existsSync(path) ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target)}.${randomBytes(6).toString("hex")}.part`);
  const descriptor = guarded(() => openSync(temporary, "wx"));
  if (unfinished.add(temporary).size === 1) process.on("exit", removeUnfinished);
  let end = 0;
  const write = (data: Uint8Array | string, position = end): void => {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length; ) {
      done += guarded(() => writeSync(descriptor, bytes, done, bytes.length - done, position + done));
    }
    end = Math.max(end, position + bytes.length);
  };
  try {
    try {
      await fill({ write });
      guarded(() => fsyncSync(descriptor));
    } finally {
      closeSync(descriptor);
    }
    guarded(() => renameSync(temporary, target));
  } finally {
    rmSync(temporary, { force: true });
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off("exit", removeUnfinished);
  }
}

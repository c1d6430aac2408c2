import { once } from "node:events";
import { existsSync } from "node:fs";
import { writeWholeFile } from "@rastergraph/io/node";
import type { Command } from "commander";
import { wrongCall } from "../usage.js";

export interface OutputFlags {
  readonly output?: string;
  readonly overwrite?: boolean;
}

const CHUNK_LENGTH = 2 ** 16;

export function withOutputFlags(command: Command, help = "write to a file, and not to standard output"): Command {
  return command.option("-o, --output <file>", help).option("--overwrite", "replace the output file if it exists");
}

/** Call it before computing, so that the user does not wait to hear this. */
export function checkOutput({ output, overwrite }: OutputFlags): void {
  if (output !== undefined && !overwrite && existsSync(output))
    wrongCall(`${output} exists. Add --overwrite to replace it`);
}

async function* inChunks(pieces: Iterable<string> | AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = "";
  for await (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}

/** Streams text to the output file, which appears whole or not at all, or else to standard output. */
export async function writeText(
  { output }: OutputFlags,
  pieces: Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  if (output !== undefined) {
    return writeWholeFile(output, async (file) => {
      for await (const chunk of inChunks(pieces)) file.write(chunk);
    });
  }
  for await (const chunk of inChunks(pieces)) if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
}

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = process.argv[2] ?? fileURLToPath(new URL("../output", import.meta.url));

/** Has `write` make a file in the folder that the command line names, or else in examples/output. */
export async function save(name, write) {
  mkdirSync(folder, { recursive: true });
  const path = join(folder, name);
  await write(path);
  console.log(`Wrote ${path}`);
}

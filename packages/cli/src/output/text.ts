import { printable } from "@rastergraph/core";

export { printable };

/** One line of JSON. JSON escapes the usual controls, but not all that a terminal obeys. */
export function toJsonLine(value: unknown): string {
  return printable(JSON.stringify(value));
}

export function warn(message: string): void {
  process.stderr.write(`rastergraph: ${printable(message)}\n`);
}

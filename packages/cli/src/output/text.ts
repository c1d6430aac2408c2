import { printable } from "@rastergraph/core";

export function warn(message: string): void {
  process.stderr.write(`rastergraph: ${printable(message)}\n`);
}

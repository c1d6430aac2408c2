import { printable, toJsonLine } from "@rastergraph/core";

export { printable, toJsonLine };

export function warn(message: string): void {
  process.stderr.write(`rastergraph: ${printable(message)}\n`);
}

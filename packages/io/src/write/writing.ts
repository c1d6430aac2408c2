// What all writers share.
import { describeValue, RasterGraphError, RenderedOp } from "@rastergraph/core";

export function checkNodeAndPath(owner: string, node: unknown, path: unknown): void {
  const refuse = (expected: string, found: unknown): never => {
    throw new RasterGraphError("INVALID_ARGUMENT", `${owner}: expected ${expected}; found ${describeValue(found)}`);
  };
  if (!(node instanceof RenderedOp)) refuse("a node to write", node);
  const isPath = path instanceof URL || (typeof path === "string" && path !== "");
  if (!isPath || /^(?!file:)[a-z][a-z\d]+:\/\//i.test(String(path))) refuse("the path of a local file", path);
}

export function warnOn(node: RenderedOp, message: string): void {
  if (!node.emit("warning", message)) console.warn(`rastergraph: ${message}`);
}

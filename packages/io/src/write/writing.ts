// What all writers share.
import { describeValue, RasterGraphError, RenderedOp } from "@rastergraph/core";

function refuse(owner: string, expected: string, found: unknown): never {
  throw new RasterGraphError("INVALID_ARGUMENT", `${owner}: expected ${expected}; found ${describeValue(found)}`);
}

export function checkNode(owner: string, node: unknown): void {
  if (!(node instanceof RenderedOp)) refuse(owner, "a node to write", node);
}

export function checkNodeAndPath(owner: string, node: unknown, path: unknown): void {
  checkNode(owner, node);
  const isPath = path instanceof URL || (typeof path === "string" && path !== "");
  if (!isPath || /^(?!file:)[a-z][a-z\d]+:\/\//i.test(String(path))) refuse(owner, "the path of a local file", path);
}

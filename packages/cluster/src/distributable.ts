import {
  imageOf,
  isOnlyForPixels,
  type NodeState,
  RasterGraphError,
  WholeImageOpImage,
  whyLocal,
} from "@rastergraph/core";
import { objectsIn } from "./wire.js";

const MOST_BYTES_IN_MEMORY = 16 * 2 ** 20;
/** Well below the 512 MiB that one value in Redis can hold. */
const MOST_GRAPH_BYTES = 256 * 2 ** 20;

function bytesIn(data: unknown): number {
  let bytes = 0;
  for (const value of new Set(objectsIn(data))) if (ArrayBuffer.isView(value)) bytes += value.byteLength;
  return bytes;
}

function refuse(operator: string, problem: string): never {
  throw new RasterGraphError("NOT_DISTRIBUTABLE", `${operator} cannot run on a cluster: ${problem}`);
}

const mebibytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MiB`;

/** Before any work is done, and so before an untiled node would be computed here. */
export function checkNodes(producers: readonly NodeState[]): void {
  for (const state of producers) {
    const { descriptor, rendering } = state;
    const obstacle = whyLocal([state]);
    if (obstacle) refuse(descriptor.name, `a job is never code, and ${obstacle}`);
    if (isOnlyForPixels(state) && imageOf(state) instanceof WholeImageOpImage)
      refuse(descriptor.name, "it needs the whole image at once. Write its result to a file first");
    const kinds = [...objectsIn(rendering.dataParameters)].map((value) => Object(value).kind);
    if (kinds.includes("blob"))
      refuse(descriptor.name, "it reads a Blob. Open it by a path or URL that workers can read");
    const bytes = descriptor.name === "Array" || kinds.includes("memory") ? bytesIn(rendering.dataParameters) : 0;
    if (bytes > MOST_BYTES_IN_MEMORY) {
      const problem = `it holds ${mebibytes(bytes)} in memory, and the limit is ${mebibytes(MOST_BYTES_IN_MEMORY)}`;
      refuse(descriptor.name, `${problem}. Write it to a GeoTIFF that workers can read`);
    }
  }
}

/** After `prepare`, whose results travel with the graph. */
export function checkGraphSize(nodes: readonly { readonly operator: string }[]): void {
  let total = 0;
  for (const node of nodes) {
    total += bytesIn(node);
    if (total > MOST_GRAPH_BYTES) refuse(node.operator, `with it, the graph is over ${mebibytes(MOST_GRAPH_BYTES)}`);
  }
}

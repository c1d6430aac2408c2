// A write to a writable image changes the hash of every node downstream. Tiles are therefore named by the graph
// without the writes, and by just the written tiles that they read: the rest keep their names, and stay cached.

import type { SampleArray } from "@rastergraph/kernel";
import { describeRectangle, intersect, type Rectangle, union } from "../image/rectangle.js";
import { DEMAND } from "../op-image/op-image.js";
import { digestOf } from "./hash.js";
import { imageOf } from "./image-of.js";
import { inDependencyOrder, type NodeState, WRITTEN_TILES } from "./node-state.js";

/** The new samples of one tile of a writable image. It never changes, and is hashed by its identity. */
export interface WrittenTile extends Rectangle {
  readonly bands: readonly SampleArray[];
  /** Encloses all that was ever written to it. */
  readonly extent: Rectangle;
  /** What the image began with. */
  readonly original: readonly SampleArray[];
}

export function writtenTilesOf({ rendering }: NodeState): readonly WrittenTile[] {
  return (rendering.dataParameters[WRITTEN_TILES] ?? []) as WrittenTile[];
}

/** The hash under which a rectangle of a node is cached. */
export type TileHashes = (rect: Rectangle) => string;

export function tileHashesOf(producer: NodeState): TileHashes {
  if (!producer.isWritable) return () => producer.hash;
  const inputsOf = ({ rendering }: NodeState): NodeState[] => rendering.inputs.map(({ target }) => target.producer);
  const writable = inDependencyOrder([producer], (state) => inputsOf(state).filter((input) => input.isWritable));
  const consumersFirst = writable.reverse().map((state) => ({ state, image: imageOf(state) }));
  // Two versions of one image are alike without the writes, so the name must say which of them each node reads.
  const positions = new Map(writable.map((state, position) => [state, position]));
  const wiring = writable.map((state) => inputsOf(state).map((input) => positions.get(input)));
  const graph = digestOf([producer.unwrittenHash, wiring]).hash;
  const traceAndHash = (rect: Rectangle): string => {
    const needed = new Map([[producer, rect]]);
    const read: [source: number, tile: WrittenTile][] = [];
    consumersFirst.forEach(({ state, image }, position) => {
      const own = needed.get(state);
      if (!own) return;
      for (const tile of writtenTilesOf(state)) if (intersect(tile.extent, own)) read.push([position, tile]);
      inputsOf(state).forEach((input, index) => {
        const part = input.isWritable ? image[DEMAND](own, index) : undefined;
        if (part) needed.set(input, union(part, needed.get(input) ?? part));
      });
    });
    return digestOf([graph, read]).hash;
  };
  // A request names each tile when it looks for it, claims it, receives it and keeps it.
  const known = new Map<string, string>();
  return (rect) => {
    const key = describeRectangle(rect);
    const hash = known.get(key) ?? traceAndHash(rect);
    known.set(key, hash);
    return hash;
  };
}

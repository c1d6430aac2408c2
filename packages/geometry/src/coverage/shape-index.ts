import type { Rectangle } from "@rastergraph/core";
import { CAN_SHARE_MEMORY, type Growable, isShared, newSharedSamples, toShared } from "@rastergraph/kernel";
import Flatbush from "flatbush";
import { type Shapes, ShapesBuilder, setBox, widenBox } from "../shapes.js";
import { lowestBit } from "./bit-rows.js";

/** Shapes in image coordinates, with what it takes to find the few edges near a tile. Plain data, in shared memory. */
export interface IndexedShapes extends Shapes {
  /** Four numbers for each path. */
  readonly pathBoxes: Float64Array;
  /** A Flatbush of the path boxes, unless there is no path. */
  readonly tree?: Uint8Array;
  /**
   * Level n has the box of each stretch of 16ⁿ⁺¹ edges. They are counted from the start of each path, so that a path
   * gives the same edges, and so the same rounding, whichever others are indexed with it.
   */
  readonly stretchBoxes: readonly Float64Array[];
}

const BITS_PER_LEVEL = 4;
const stretchLength = (level: number): number => 2 ** (BITS_PER_LEVEL * (level + 1));
const SHORTEST_STRETCH = stretchLength(0);

/** Each level is made from the one below, and the path's box from the lowest, so that a vertex is read only once. */
function boxPath(
  { coordinates, pathStarts }: Shapes,
  path: number,
  pathBoxes: Float64Array,
  stretchBoxes: readonly Float64Array[],
): void {
  const first = pathStarts[path];
  const edges = pathStarts[path + 1] - 1 - first;
  for (let level = 0, length = SHORTEST_STRETCH; length <= edges; level++, length *= SHORTEST_STRETCH) {
    for (let vertex = first; vertex + length <= first + edges; vertex += length) {
      const at = 4 * Math.floor(vertex / length);
      const below = 4 * Math.floor((vertex * SHORTEST_STRETCH) / length);
      if (level === 0) setBox(stretchBoxes[0], at, coordinates, 2 * vertex, 2 * (vertex + length + 1));
      else setBox(stretchBoxes[level], at, stretchBoxes[level - 1], below, below + 4 * SHORTEST_STRETCH);
    }
  }
  const stretches = edges >> BITS_PER_LEVEL;
  const lowest = 4 * (first >> BITS_PER_LEVEL);
  setBox(pathBoxes, 4 * path, coordinates, 2 * (first + stretches * SHORTEST_STRETCH), 2 * pathStarts[path + 1]);
  if (stretches > 0) widenBox(pathBoxes, 4 * path, stretchBoxes[0], lowest, lowest + 4 * stretches);
}

export function indexShapes(shapes: Shapes): IndexedShapes {
  const { coordinates, pathStarts, pathShapes, pathParts } = shapes;
  const pathCount = pathShapes.length;
  let longest = 0;
  for (let path = 0; path < pathCount; path++) longest = Math.max(longest, pathStarts[path + 1] - pathStarts[path]);
  const stretchBoxes: Float64Array[] = [];
  for (let level = 0; stretchLength(level) < longest; level++)
    stretchBoxes.push(newSharedSamples("float64", 4 * Math.ceil(coordinates.length / 2 / stretchLength(level))));
  const pathBoxes = newSharedSamples("float64", 4 * pathCount);
  const Memory = CAN_SHARE_MEMORY ? SharedArrayBuffer : ArrayBuffer;
  const tree = pathCount > 0 ? new Flatbush(pathCount, 16, Float64Array, Memory) : undefined;
  for (let path = 0; path < pathCount; path++) {
    boxPath(shapes, path, pathBoxes, stretchBoxes);
    tree?.add(pathBoxes[4 * path], pathBoxes[4 * path + 1], pathBoxes[4 * path + 2], pathBoxes[4 * path + 3]);
  }
  tree?.finish();
  return {
    count: shapes.count,
    coordinates: isShared(coordinates) ? coordinates : toShared(coordinates),
    pathStarts: toShared(pathStarts),
    pathShapes: toShared(pathShapes),
    pathParts: toShared(pathParts),
    pathBoxes,
    tree: tree && new Uint8Array(tree.data),
    stretchBoxes,
  };
}

/** x0, y0, x1, y1, part */
export const EDGE_FIELDS = 5;

export class ShapeFinder {
  readonly #tree: Flatbush | undefined;

  constructor(readonly shapes: IndexedShapes) {
    this.#tree = shapes.tree && Flatbush.from(shapes.tree.buffer as ArrayBuffer);
  }

  /** The paths whose boxes meet the rectangle, in order, so that those of a shape are together. */
  pathsNear({ x, y, width, height }: Rectangle): Int32Array {
    return new Int32Array(this.#tree?.search(x, y, x + width, y + height) ?? []).sort();
  }

  /** Only the paths that can affect the rectangles. Shapes keep their numbers. */
  shapesNear(rects: readonly Rectangle[]): Shapes {
    const { count, coordinates, pathStarts, pathShapes, pathParts } = this.shapes;
    const builder = new ShapesBuilder();
    for (const path of Int32Array.from(new Set(rects.flatMap((rect) => [...this.pathsNear(rect)]))).sort()) {
      for (let i = 2 * pathStarts[path]; i < 2 * pathStarts[path + 1]; i += 2)
        builder.vertex(coordinates[i], coordinates[i + 1]);
      builder.endPath(pathShapes[path], pathParts[path]);
    }
    return builder.finish(count);
  }

  isAnyNear({ x, y, width, height }: Rectangle): boolean {
    const [halfWidth, halfHeight] = [width / 2, height / 2];
    const tree = this.#tree;
    if (!tree || x > tree.maxX || y > tree.maxY || x + width < tree.minX || y + height < tree.minY) return false;
    // A box that holds the centre settles it without listing every path of a large rectangle.
    if (tree.search(x + halfWidth, y + halfHeight, x + halfWidth, y + halfHeight).length > 0) return true;
    return tree.search(x, y, x + width, y + height).length > 0;
  }

  /**
   * Appends the edges of a path that can affect a window. Edges above, below or to the right cannot. A stretch to the
   * left matters only by where it starts and ends, so it becomes one upright edge: the cost of a tile grows with the
   * edges inside it, and with just the logarithm of the rest.
   */
  collectEdges(path: number, window: Rectangle, edges: Growable<"float64">): void {
    const { coordinates, pathStarts, pathParts, stretchBoxes } = this.shapes;
    const { x: left, y: top } = window;
    const right = left + window.width;
    const bottom = top + window.height;
    const first = pathStarts[path];
    const last = pathStarts[path + 1] - 1;
    let { items, length } = edges;
    let leftEndsAt = -1;
    for (let from = first, to = first; from < last; from = to) {
      let minX = 0;
      let minY = 0;
      let maxX = 0;
      let maxY = 0;
      // The longest stretch from here that is clear of the window, or else one edge.
      let level = from === first ? stretchBoxes.length - 1 : ((lowestBit(from - first) / BITS_PER_LEVEL) | 0) - 1;
      for (; level >= 0; level--) {
        const bits = BITS_PER_LEVEL * (level + 1);
        to = from + (1 << bits);
        if (to > last) continue;
        const boxes = stretchBoxes[level];
        const box = 4 * (from >> bits);
        minX = boxes[box];
        minY = boxes[box + 1];
        maxX = boxes[box + 2];
        maxY = boxes[box + 3];
        if (minX > right || minY > bottom || maxY < top || maxX < left) break;
      }
      if (level < 0) {
        to = from + 1;
        minX = Math.min(coordinates[2 * from], coordinates[2 * to]);
        minY = Math.min(coordinates[2 * from + 1], coordinates[2 * to + 1]);
        maxX = Math.max(coordinates[2 * from], coordinates[2 * to]);
        maxY = Math.max(coordinates[2 * from + 1], coordinates[2 * to + 1]);
      }
      if (minX > right || minY > bottom || maxY < top) continue;

      const isLeft = maxX < left;
      if (!isLeft || leftEndsAt !== from) {
        if (length + EDGE_FIELDS > items.length) items = edges.reserve(length + EDGE_FIELDS);
        items[length] = isLeft ? left - 1 : coordinates[2 * from];
        items[length + 1] = coordinates[2 * from + 1];
        items[length + 2] = isLeft ? left - 1 : coordinates[2 * to];
        items[length + 4] = pathParts[path];
        length += EDGE_FIELDS;
      }
      items[length - 2] = coordinates[2 * to + 1];
      if (isLeft) leftEndsAt = to;
    }
    edges.length = length;
  }
}

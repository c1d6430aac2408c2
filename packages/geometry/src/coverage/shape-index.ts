import type { Rectangle } from "@rastergraph/core";
import { CAN_SHARE_MEMORY, type Growable, isShared, toShared } from "@rastergraph/kernel";
import Flatbush from "flatbush";
import { type Box, boxOf, type Shapes, ShapesBuilder } from "../shapes.js";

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

export function indexShapes(shapes: Shapes): IndexedShapes {
  const { coordinates, pathStarts, pathShapes, pathParts } = shapes;
  const pathCount = pathShapes.length;
  const pathBoxes = new Float64Array(4 * pathCount);
  const Memory = CAN_SHARE_MEMORY ? SharedArrayBuffer : ArrayBuffer;
  const tree = pathCount > 0 ? new Flatbush(pathCount, 16, Float64Array, Memory) : undefined;
  let longest = 0;
  for (let path = 0; path < pathCount; path++) {
    const box = boxOf(coordinates, pathStarts[path], pathStarts[path + 1]);
    pathBoxes.set(box, 4 * path);
    tree?.add(...box);
    longest = Math.max(longest, pathStarts[path + 1] - pathStarts[path]);
  }
  tree?.finish();
  const stretchBoxes: Float64Array[] = [];
  for (let level = 0; stretchLength(level) < longest; level++) {
    const length = stretchLength(level);
    const boxes = new Float64Array(4 * Math.ceil(coordinates.length / 2 / length));
    for (let path = 0; path < pathCount; path++) {
      for (let first = pathStarts[path]; first + length < pathStarts[path + 1]; first += length)
        boxes.set(boxOf(coordinates, first, first + length + 1), 4 * Math.floor(first / length));
    }
    stretchBoxes.push(toShared(boxes));
  }
  return {
    count: shapes.count,
    coordinates: isShared(coordinates) ? coordinates : toShared(coordinates),
    pathStarts: toShared(pathStarts),
    pathShapes: toShared(pathShapes),
    pathParts: toShared(pathParts),
    pathBoxes: toShared(pathBoxes),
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
    return Int32Array.from(this.#tree?.search(x, y, x + width, y + height) ?? []).sort();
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

  boxOfPath(path: number): Box {
    const boxes = this.shapes.pathBoxes;
    return [boxes[4 * path], boxes[4 * path + 1], boxes[4 * path + 2], boxes[4 * path + 3]];
  }

  /**
   * Appends the edges of a path that can affect a window. Edges above, below or to the right cannot. A stretch to the
   * left matters only by where it starts and ends, so it becomes one upright edge: the cost of a tile grows with the
   * edges inside it, and with just the logarithm of the rest.
   */
  collectEdges(path: number, window: Rectangle, edges: Growable<"float64">): void {
    const { coordinates, pathStarts, pathParts, stretchBoxes } = this.shapes;
    const [left, top, right, bottom] = [window.x, window.y, window.x + window.width, window.y + window.height];
    const [first, last] = [pathStarts[path], pathStarts[path + 1] - 1];
    const push = (x0: number, y0: number, x1: number, y1: number): void => {
      const items = edges.reserve(edges.length + EDGE_FIELDS);
      items[edges.length++] = x0;
      items[edges.length++] = y0;
      items[edges.length++] = x1;
      items[edges.length++] = y1;
      items[edges.length++] = pathParts[path];
    };
    let leftEndsAt = -1;
    const passOnTheLeft = (from: number, to: number): void => {
      if (leftEndsAt === from) edges.items[edges.length - 2] = coordinates[2 * to + 1];
      else push(left - 1, coordinates[2 * from + 1], left - 1, coordinates[2 * to + 1]);
      leftEndsAt = to;
    };
    const skipStretch = (vertex: number): number => {
      for (let level = stretchBoxes.length - 1; level >= 0; level--) {
        const length = stretchLength(level);
        if ((vertex - first) % length !== 0 || vertex + length > last) continue;
        const boxes = stretchBoxes[level];
        const box = 4 * Math.floor(vertex / length);
        if (boxes[box] > right || boxes[box + 1] > bottom || boxes[box + 3] < top) return length;
        if (boxes[box + 2] >= left) continue;
        passOnTheLeft(vertex, vertex + length);
        return length;
      }
      return 0;
    };
    for (let vertex = first; vertex < last; ) {
      const skipped = ((vertex - first) & 15) === 0 ? skipStretch(vertex) : 0;
      if (skipped > 0) {
        vertex += skipped;
        continue;
      }
      const x0 = coordinates[2 * vertex];
      const y0 = coordinates[2 * vertex + 1];
      const x1 = coordinates[2 * vertex + 2];
      const y1 = coordinates[2 * vertex + 3];
      const isClear = (y0 < top && y1 < top) || (y0 > bottom && y1 > bottom) || (x0 > right && x1 > right);
      if (!isClear && x0 < left && x1 < left) passOnTheLeft(vertex, vertex + 1);
      else if (!isClear) push(x0, y0, x1, y1);
      vertex++;
    }
  }
}

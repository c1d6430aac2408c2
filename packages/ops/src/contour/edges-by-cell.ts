import { countUpTo } from "../sorted.js";
import type { Path } from "../tracing/paths.js";

/** An edge that runs up the image, so that the ground it bounds lies to its east. */
interface Edge {
  readonly walk: number;
  readonly topX: number;
  readonly topY: number;
  readonly bottomY: number;
  readonly xPerY: number;
  readonly column: number;
}

/** The edges of closed walks, by the cell that each lies in. */
export class EdgesByCell {
  readonly #rows = new Map<number, { edges: Edge[]; columns?: number[] }>();

  constructor(walks: readonly Path[]) {
    walks.forEach((path, walk) => {
      for (let to = 0, from = path.length - 2; to < path.length; from = to, to += 2) {
        const [topX, topY, bottomX, bottomY] = [path[to], path[to + 1], path[from], path[from + 1]];
        if (topY >= bottomY) continue;
        const xPerY = (bottomX - topX) / (bottomY - topY);
        const edge = { walk, topX, topY, bottomY, xPerY, column: Math.floor(Math.min(topX, bottomX)) };
        if (!this.#rows.get(Math.floor(topY))?.edges.push(edge)) this.#rows.set(Math.floor(topY), { edges: [edge] });
      }
    });
  }

  /** The walk that a ray meets first, going west from a hair below the point. There must be one. */
  walkWestOf(x: number, y: number): number {
    const row = this.#rows.get(Math.floor(y)) ?? { edges: [] };
    row.columns ??= row.edges.sort((a, b) => a.column - b.column).map(({ column }) => column);
    let nearest: Edge | undefined;
    let nearestX = Number.NEGATIVE_INFINITY;
    for (let i = countUpTo(row.columns, x) - 1; i >= 0 && row.columns[i] + 1 >= nearestX; i--) {
      const edge = row.edges[i];
      if (edge.topY > y || edge.bottomY <= y) continue;
      const crossing = edge.topX + (y - edge.topY) * edge.xPerY;
      if (crossing >= x || crossing < nearestX) continue;
      if (nearest && crossing === nearestX && edge.xPerY < nearest.xPerY) continue;
      nearest = edge;
      nearestX = crossing;
    }
    if (!nearest) throw new Error(`the hole of a filled band at (${x}, ${y}) has no shell`);
    return nearest.walk;
  }
}

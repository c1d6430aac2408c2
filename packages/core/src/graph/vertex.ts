import { type Link, mapLinks } from "../descriptor/source-links.js";
import type { NodeState } from "./node-state.js";
import type { Reference } from "./property-reference.js";
import { engineChosenFor, type RenderedOp, snapshotOf, vertexOf } from "./rendered-op.js";

/** The nodes whose edits a node follows. */
export interface Upstream {
  readonly sources: readonly Link<RenderedOp>[];
  readonly references: readonly Reference<RenderedOp>[];
}

export function verticesIn({ sources, references }: Upstream): Vertex[] {
  return [...sources, ...references].map(({ target }) => vertexOf(target));
}

/** A node's place in the live graph: its present state, and who must follow when that changes. */
export class Vertex {
  #upstream: Upstream | undefined;
  #consumers: WeakRef<Vertex>[] = [];
  #pruneAt = 8;

  constructor(
    readonly node: RenderedOp,
    public state: NodeState,
  ) {}

  /** A snapshot follows no live node. Asked for its sources, it gives snapshots of them. */
  get upstream(): Upstream {
    if (this.#upstream) return this.#upstream;
    const { sources, references } = this.state.definition;
    const handle = (state: NodeState): RenderedOp => snapshotOf(state, engineChosenFor(this.node));
    return this.follow({ sources: mapLinks(sources, handle), references: mapLinks(references, handle) });
  }

  /** Subscribes weakly, so that a source does not keep its consumers alive. */
  follow(upstream: Upstream): Upstream {
    const followed = new Set(this.#upstream && verticesIn(this.#upstream));
    this.#upstream = upstream;
    for (const source of new Set(verticesIn(upstream))) {
      if (!followed.has(source) && source.#consumers.push(new WeakRef(this)) >= source.#pruneAt) source.consumers();
    }
    return upstream;
  }

  detach(): void {
    this.#upstream = undefined;
  }

  /** Those that are alive and still follow this one. */
  consumers(): Vertex[] {
    const live = new Set<Vertex>();
    this.#consumers = this.#consumers.filter((reference) => {
      const vertex = reference.deref();
      if (!vertex || live.has(vertex) || !vertex.#upstream || !verticesIn(vertex.#upstream).includes(this))
        return false;
      return live.add(vertex);
    });
    this.#pruneAt = 2 * live.size + 8;
    return [...live];
  }
}

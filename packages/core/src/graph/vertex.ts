import { type Link, mapLinks } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { inDependencyOrder, type NodeDefinition, type NodeState } from "./node-state.js";
import { resolveNode } from "./resolve.js";

/** A node's place in the live graph: its present state, and who must follow when that changes. */
export class Vertex {
  #consumers: WeakRef<Vertex>[] = [];
  #pruneAt = 8;

  constructor(
    public state: NodeState,
    public sources: readonly Link<Vertex>[],
    private readonly onChange: () => void,
  ) {
    this.#subscribe();
  }

  /** Gives this node a new definition and rebuilds those downstream. If any of them refuses, nothing changes. */
  edit(definition: NodeDefinition, sources: readonly Link<Vertex>[] = this.sources): void {
    const affected = inDependencyOrder<Vertex>([this], (vertex) => vertex.#liveConsumers()).reverse();
    if (sources.some(({ target }) => affected.includes(target))) {
      throw new RasterGraphError("CYCLE", `${definition.operator}: that source depends on this node`);
    }
    const states = new Map<Vertex, NodeState>();
    for (const vertex of affected) {
      const [base, links] = vertex === this ? [definition, sources] : [vertex.state.definition, vertex.sources];
      // A snapshot has no live sources: it keeps those of its definition.
      const current = links.length > 0 ? mapLinks(links, (each) => states.get(each) ?? each.state) : base.sources;
      states.set(vertex, resolveNode({ ...base, sources: current }));
    }
    if (sources !== this.sources) {
      this.sources = sources;
      this.#subscribe();
    }
    for (const [vertex, state] of states) vertex.state = state;
    for (const vertex of affected) vertex.onChange();
  }

  /** Weakly, so that a source does not keep its consumers alive. */
  #subscribe(): void {
    for (const { target } of this.sources) {
      if (target.#consumers.push(new WeakRef(this)) >= target.#pruneAt) target.#liveConsumers();
    }
  }

  #liveConsumers(): Vertex[] {
    const stillReads = (vertex: Vertex | undefined): boolean => !!vertex?.sources.some(({ target }) => target === this);
    this.#consumers = this.#consumers.filter((reference) => stillReads(reference.deref()));
    this.#pruneAt = 2 * this.#consumers.length + 8;
    return this.#consumers.map((reference) => reference.deref() as Vertex);
  }
}

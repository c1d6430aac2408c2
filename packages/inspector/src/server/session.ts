import {
  describeSocket,
  EditHistory,
  internalsOf,
  type Link,
  type NodeState,
  RasterGraphError,
  type RenderedOp,
  requestOn,
  stateOf,
  vertexOf,
} from "@rastergraph/core";
import type { GraphView, NodeCard, Status } from "../messages.js";
import { valuesFromTexts } from "./fields.js";
import { captionOf, labelOf } from "./node-detail.js";
import { timesOf } from "./node-times.js";
import { Results } from "./results.js";

/** More could not be read, and would take long to lay out. */
const MOST_NODES = 300;

interface Shown {
  readonly state: NodeState;
  readonly version: number;
  readonly nodes: ReadonlyMap<number, RenderedOp>;
  readonly omitted: number;
}

function linksOf(node: RenderedOp): Link<RenderedOp>[] {
  const { sources, references } = vertexOf(node).upstream;
  return [...sources, ...references];
}

/** The graph under inspection, whose nodes the page knows by number. */
export class Session {
  readonly history = new EditHistory();
  readonly results = new Results();
  readonly #ids = new WeakMap<RenderedOp, number>();
  #nextId = 0;
  #shown: Shown | undefined;

  constructor(
    private readonly root: RenderedOp,
    private readonly title: string,
  ) {}

  nodeWith(id: number): RenderedOp {
    const node = this.#present().nodes.get(id);
    if (!node) throw new RasterGraphError("NOT_FOUND", `The graph has no node ${id}`);
    return node;
  }

  graph(): GraphView {
    const { version, nodes, omitted } = this.#present();
    const cards = [...nodes].map(([id, node]): NodeCard => {
      const inputs = linksOf(node).map((link) => ({
        from: this.#idOf(link.target),
        name: describeSocket(link),
        isProperty: "property" in link,
      }));
      const state = stateOf(node);
      return {
        id,
        label: labelOf(state),
        caption: captionOf(state),
        inputs: inputs.filter(({ from }) => nodes.has(from)),
      };
    });
    const { canUndo, canRedo } = this.history;
    return { title: this.title, version, canUndo, canRedo, nodes: cards, omitted };
  }

  status(): Status {
    const { version, nodes } = this.#present();
    const { engine } = requestOn(this.root);
    const cacheBudget = internalsOf(engine).settings.cacheBytes;
    return {
      version,
      times: timesOf(nodes, this.results),
      progress: this.results.progress,
      cacheBudget,
      ...engine.stats(),
    };
  }

  /** One transaction, so that values which are only valid together can be given together. */
  setParameters(node: RenderedOp, texts: unknown): void {
    const values = valuesFromTexts(stateOf(node), texts);
    this.history.transaction(() => {
      for (const [name, value] of values) node.setParameter(name, value);
    });
  }

  #idOf(node: RenderedOp): number {
    if (!this.#ids.has(node)) this.#ids.set(node, this.#nextId++);
    return this.#ids.get(node) as number;
  }

  /** The nodes nearest to the result. Any edit, from the page or from code, gives the result a new state. */
  #present(): Shown {
    const state = stateOf(this.root);
    if (this.#shown?.state === state) return this.#shown;
    const all = new Set([this.root]);
    for (const node of all) for (const { target } of linksOf(node)) all.add(target);
    const nodes = new Map([...all].slice(0, MOST_NODES).map((node) => [this.#idOf(node), node]));
    this.#shown = { state, version: (this.#shown?.version ?? 0) + 1, nodes, omitted: all.size - nodes.size };
    return this.#shown;
  }
}

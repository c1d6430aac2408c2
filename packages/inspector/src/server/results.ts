import {
  declaredName,
  isPropertyReady,
  type NodeState,
  ownerOfProperty,
  type RenderedOp,
  type Request,
  readProperty,
  requestOn,
  snapshotOf,
  stateOf,
} from "@rastergraph/core";
import { MEASURES } from "./measures.js";

export interface Result {
  readonly value: unknown;
  /** The node that made it. */
  readonly owner: RenderedOp;
  readonly warnings: readonly string[];
}

/** Reads properties and measures for the page, and keeps track of how long they take. */
export class Results {
  readonly #milliseconds = new WeakMap<NodeState, number>();
  readonly #running = new Map<AbortSignal, number>();

  /** Of the latest request that is still running. */
  get progress(): number | undefined {
    return [...this.#running.values()].at(-1);
  }

  millisecondsFor(state: NodeState): number | undefined {
    return this.#milliseconds.get(state);
  }

  async read(node: RenderedOp, kind: string | null, name: string, signal: AbortSignal): Promise<Result> {
    const request = requestOn(node, { signal, onProgress: (fraction) => this.#running.set(signal, fraction) });
    try {
      return await (kind === "measure" ? measure(node, name, request) : this.#readProperty(node, name, request));
    } finally {
      this.#running.delete(signal);
    }
  }

  async #readProperty(node: RenderedOp, name: string, request: Request): Promise<Result> {
    const [state, owner] = [stateOf(node), ownerOfProperty(node, name)];
    const [wasReady, start] = [isPropertyReady(state, name, request.engine), performance.now()];
    const warnings: string[] = [];
    const value = await readProperty(state, name, request, (warning) => warnings.push(warning));
    const before = this.millisecondsFor(stateOf(owner)) ?? 0;
    if (!wasReady) this.#milliseconds.set(stateOf(owner), before + performance.now() - start);
    return { value, owner, warnings };
  }
}

async function measure(node: RenderedOp, given: string, request: Request): Promise<Result> {
  const name = declaredName("The inspector", "measure", given, [...MEASURES.keys()]);
  // Nodes that were built on the live one could refuse an edit.
  const owner = snapshotOf(stateOf(node), request.engine);
  return { value: await MEASURES.get(name)?.(owner, request), owner, warnings: [] };
}

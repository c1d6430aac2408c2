import {
  inDependencyOrder,
  internalsOf,
  type NodeState,
  producerOf,
  type RenderedOp,
  requestOn,
  type StepTime,
  stateOf,
} from "@rastergraph/core";
import type { NodeTime } from "../messages.js";
import type { Results } from "./results.js";

/** The hashes of the steps that a node adds to its sources': one, several if it is composed, or none. */
function stepsOf(state: NodeState): string[] {
  const upstream = new Set(state.definition.sources.map(({ target }) => producerOf(target).hash));
  const own = (states: readonly NodeState[]): NodeState[] =>
    states.map(producerOf).filter(({ hash }) => !upstream.has(hash));
  const inputsOf = ({ rendering }: NodeState): NodeState[] => own(rendering.inputs.map(({ target }) => target));
  return inDependencyOrder(own([state]), inputsOf, ({ hash }) => hash).map(({ hash }) => hash);
}

/** What the nodes have cost as they are now. An edit makes new steps, which start from nothing. */
export function timesOf(nodes: ReadonlyMap<number, RenderedOp>, results: Results): Record<number, NodeTime> {
  const engines = new Set([...nodes.values()].map((node) => requestOn(node).engine));
  const recorded = new Map([...engines].flatMap((engine) => internalsOf(engine).times.list()));
  // For each hash, the step that did its work most recently.
  const doers = new Map([...recorded].flatMap(([doer, { fused }]) => [doer, ...fused].map((hash) => [hash, doer])));
  const steps = new Map([...nodes].map(([id, node]) => [id, stepsOf(stateOf(node))]));
  const owners = new Map([...steps].flatMap(([id, hashes]) => hashes.map((hash) => [hash, id])));
  const timeOf = (id: number, node: RenderedOp): NodeTime => {
    const hashes = steps.get(id) as string[];
    const times = hashes.flatMap((hash): StepTime | [] => recorded.get(hash) ?? []);
    const last = hashes.at(-1) ?? "";
    const doer = doers.get(last) ?? last;
    return {
      milliseconds: times.reduce((total, { milliseconds }) => total + milliseconds, 0),
      pixels: recorded.get(last)?.pixels ?? 0,
      fusedInto: doer === last ? undefined : owners.get(doer),
      propertyMilliseconds: results.millisecondsFor(stateOf(node)),
    };
  };
  return Object.fromEntries([...nodes].map(([id, node]) => [id, timeOf(id, node)]));
}

import { CAN_SHARE_MEMORY } from "@rastergraph/kernel";
import type { Request } from "../descriptor/descriptor.js";
import { registrationOf } from "../descriptor/registry.js";
import { mapLinks } from "../descriptor/source-links.js";
import { inDependencyOrder, type NodeState, waitsForProperty } from "../graph/node-state.js";
import { generateOnce } from "../graph/properties.js";
import { settle, settledIfKnown } from "../graph/settle.js";
import { workersLoadModules } from "./engine.js";
import type { Job } from "./job.js";

/** What computes a node's pixels. For a node that waits for a property, it is known once that has been read. */
export function producerOf(state: NodeState): NodeState {
  const settled = settledIfKnown(state.producer);
  return settled ? producerOf(settled) : state.producer;
}

function inputsOf({ rendering }: NodeState): NodeState[] {
  return rendering.inputs.map(({ target }) => producerOf(target));
}

/** The nodes that compute pixels for the roots, inputs first. Equal subgraphs appear once. */
export function producersOf(roots: readonly NodeState[]): NodeState[] {
  return inDependencyOrder(roots.map(producerOf), inputsOf, (state) => state.hash);
}

/** `producersOf`, after reading the properties that stand in for parameters. */
export async function settledProducersOf(roots: readonly NodeState[], request: Request): Promise<NodeState[]> {
  for (;;) {
    const producers = producersOf(roots);
    const unsettled = producers.filter(waitsForProperty);
    if (unsettled.length === 0) return producers;
    for (const state of unsettled) await settle(state, request);
  }
}

/** Why these nodes can only be computed on the calling thread, if that is so. */
export function whyLocal(producers: readonly NodeState[]): string | undefined {
  for (const { descriptor, holdsOnlyData } of producers) {
    const { runsInWorkers, module } = registrationOf(descriptor.name);
    if (!runsInWorkers) return `${descriptor.name} was registered without a module`;
    if (module && !workersLoadModules()) return `a browser's workers cannot load the module of ${descriptor.name}`;
    if (holdsOnlyData) continue;
    const sharing = CAN_SHARE_MEMORY ? "" : ", or memory that a page without cross-origin isolation cannot share";
    return `a parameter of ${descriptor.name} is a function or a class instance${sharing}`;
  }
  return undefined;
}

/** Turns nodes into data, after running the whole-image work that any of them needs first. */
export async function toJobGraph(
  producers: readonly NodeState[],
  roots: readonly NodeState[],
  request: Request,
  keepsIntermediates = false,
): Promise<Pick<Job, "nodes" | "inputs">> {
  const positions = new Map(producers.map(({ hash }, position) => [hash, position]));
  const positionOf = (state: NodeState): number => positions.get(producerOf(state).hash) as number;
  const readers = producers.map(() => 0);
  for (const input of producers.flatMap(inputsOf)) readers[positionOf(input)]++;

  const prepared = new Map<NodeState, unknown>();
  const quietly = { ...request, onProgress: undefined };
  for (const state of producers) {
    const { prepare } = state.descriptor;
    if (prepare) prepared.set(state, await generateOnce(state, "prepared", quietly, console.warn, prepare));
  }
  const nodes = producers.map((state, position) => ({
    hash: state.hash,
    operator: state.descriptor.name,
    module: registrationOf(state.descriptor.name).module,
    layout: state.layout,
    parameters: state.rendering.dataParameters,
    hints: state.definition.hints,
    prepared: prepared.get(state),
    inputs: mapLinks(state.rendering.inputs, positionOf),
    isShared: readers[position] > 0 && (keepsIntermediates || state.consumers > readers[position]),
  }));
  return { nodes, inputs: roots.map(positionOf) };
}

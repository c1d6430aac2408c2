import { CAN_SHARE_MEMORY } from "@rastergraph/kernel";
import type { Request } from "../descriptor/descriptor.js";
import { registrationOf } from "../descriptor/registry.js";
import { mapLinks } from "../descriptor/source-links.js";
import { inDependencyOrder, type NodeState } from "../graph/node-state.js";
import { generateOnce } from "../graph/properties.js";
import type { Job } from "./job.js";

function inputsOf({ rendering }: NodeState): NodeState[] {
  return rendering.inputs.map(({ target }) => target.producer);
}

/** The nodes that compute pixels for the roots, inputs first. Equal subgraphs appear once. */
export function producersOf(roots: readonly NodeState[]): NodeState[] {
  const producers = roots.map((root) => root.producer);
  return inDependencyOrder(producers, inputsOf, (state) => state.hash);
}

/** Why these nodes can only be computed on the calling thread, if that is so. */
export function whyLocal(producers: readonly NodeState[]): string | undefined {
  for (const { descriptor, holdsOnlyData } of producers) {
    if (!registrationOf(descriptor.name).runsInWorkers) return `${descriptor.name} was registered without a module`;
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
): Promise<Pick<Job, "nodes" | "inputs">> {
  const positions = new Map(producers.map(({ hash }, position) => [hash, position]));
  const positionOf = (state: NodeState): number => positions.get(state.producer.hash) as number;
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
    isShared: readers[position] > 0 && state.consumers > readers[position],
  }));
  return { nodes, inputs: roots.map(positionOf) };
}

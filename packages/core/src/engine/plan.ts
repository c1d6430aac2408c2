import type { AnyDescriptor } from "../descriptor/descriptor.js";
import { isRegistered, registerOperator, registrationOf } from "../descriptor/registry.js";
import { messageOf, RasterGraphError } from "../errors.js";
import { findGroups, fuseGroup } from "../fusion/fuse.js";
import { makeImage } from "../op-image/make-image.js";
import { type OpImage, WORTH_KEEPING } from "../op-image/op-image.js";
import type { Job, JobNode } from "./job.js";

/** A node, ready to compute on this thread. */
export interface Step {
  readonly hash: string;
  readonly operator: string;
  readonly image: OpImage;
  /** Positions of earlier steps. */
  readonly inputs: readonly number[];
  readonly keepsTiles: boolean;
  /** Its operator needs whole-image work first. It is never fused, so that a plan can be told before that work. */
  readonly isPrepared?: boolean;
  /** The hashes of the other nodes whose work it does. */
  readonly fused?: readonly string[];
}

async function loadOperator(name: string, module: string): Promise<void> {
  const fail = (problem: string, cause?: unknown): never => {
    throw new RasterGraphError("UNKNOWN_OPERATOR", `A worker needs ${name} from ${module}, ${problem}`, { cause });
  };
  const exported: object = await import(/* @vite-ignore */ module).catch((cause) =>
    fail(`which did not load: ${messageOf(cause)}`, cause),
  );
  // The module may have registered it while loading.
  if (isRegistered(name)) return;
  const descriptor = Object.values(exported).find((value) => value?.name === name && value.parameters);
  registerOperator((descriptor as AnyDescriptor) ?? fail("which does not export its descriptor"), { module });
}

function toStep(node: JobNode, nodes: readonly JobNode[]): Step {
  const { hash, operator, layout, parameters, hints, prepared } = node;
  const inputs = node.inputs.map(({ name, key, target }) => ({ name, key, layout: nodes[target].layout }));
  const { descriptor } = registrationOf(operator);
  const image = makeImage(descriptor, { hash, layout, inputs, parameters, hints, prepared });
  const keepsTiles = node.isShared && image[WORTH_KEEPING];
  const isPrepared = descriptor.prepare !== undefined;
  return { hash, operator, image, inputs: node.inputs.map(({ target }) => target), keepsTiles, isPrepared };
}

/** One step for each of the job's nodes, in the same order. The last of a fused group does the work of them all. */
export async function planJob({ nodes, inputs }: Job): Promise<Step[]> {
  for (const { operator, module } of nodes) if (module && !isRegistered(operator)) await loadOperator(operator, module);
  const steps = nodes.map((node) => toStep(node, nodes));
  for (const members of findGroups(steps, inputs)) {
    const fused = fuseGroup(members, steps);
    steps[fused.position] = fused;
  }
  return steps;
}

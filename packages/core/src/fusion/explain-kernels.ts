import { producerOf } from "../engine/job-graph.js";
import type { Step } from "../engine/plan.js";
import { type NodeState, waitsForProperty } from "../graph/node-state.js";
import { makeImage } from "../op-image/make-image.js";
import type { OpImage } from "../op-image/op-image.js";
import { PointOpImage } from "../op-image/point-op-image.js";
import { findGroups, fuseGroup } from "./fuse.js";

/** The steps as the planner will see them. Of those that need work first, only the layout is known. */
function stepsOf(producers: readonly NodeState[]): Step[] {
  const positions = new Map(producers.map(({ hash }, position) => [hash, position]));
  return producers.map(({ hash, descriptor, layout, rendering, definition: { hints, references } }) => {
    const links = rendering.inputs.map(({ name, key, target }) => ({ name, key, layout: target.layout }));
    const isPrepared = descriptor.prepare !== undefined || references.length > 0;
    const setup = { hash, layout, inputs: links, parameters: rendering.dataParameters, hints, prepared: undefined };
    const image = (isPrepared ? { layout } : makeImage(descriptor, setup)) as OpImage;
    const inputs = rendering.inputs.map(({ target }) => positions.get(producerOf(target).hash) as number);
    return { hash, operator: descriptor.name, image, inputs, keepsTiles: false, isPrepared };
  });
}

/** A line for each kernel, and for each node that one might have expected in a kernel. `noSimd` holds for them all. */
export function explainKernels(producers: readonly NodeState[], noSimd: string | undefined): string[] {
  const steps = stepsOf(producers);
  const nameOf = (position: number): string => `#${position + 1} ${steps[position].operator}`;
  const kernels = findGroups(steps, [steps.length - 1]).map((members, index) => {
    const reason = noSimd ?? fuseGroup(members, steps).image.fallback;
    const names = members.map(({ position }) => nameOf(position)).join(", ");
    const backEnd = reason ? `scalar, because ${reason}` : "SIMD";
    return `Kernel ${index + 1}: ${members.length > 1 ? "fused " : ""}${names}. Back end: ${backEnd}.`;
  });
  const apart = steps.flatMap(({ image, isPrepared }, position) => {
    const waits = waitsForProperty(producers[position]);
    if (waits) return `${nameOf(position)} is planned once the property that it waits for has been read.`;
    if (isPrepared) return `${nameOf(position)} runs by itself, after work on its whole source.`;
    const isLoop = image instanceof PointOpImage;
    return isLoop ? `${nameOf(position)} runs by itself as scalar JavaScript, because it is not an expression.` : [];
  });
  return [...kernels, ...apart];
}

import { makeImage } from "../op-image/make-image.js";
import type { OpImage, OpImageSetup } from "../op-image/op-image.js";
import type { NodeState } from "./node-state.js";

export function inputLayoutsOf({ rendering }: NodeState): OpImageSetup["inputs"] {
  return rendering.inputs.map(({ name, key, target }) => ({ name, key, layout: target.layout }));
}

/** The OpImage of a node's producer, on the calling thread. The producer must not be waiting for a property. */
export function imageOf({ producer }: NodeState, prepared?: unknown): OpImage {
  const { hash, layout, descriptor, definition, rendering } = producer;
  const setup = { hash, layout, inputs: inputLayoutsOf(producer), parameters: rendering.dataParameters };
  return makeImage(descriptor, { ...setup, hints: definition.hints, prepared });
}

const skippedPreparations = new WeakSet<object>();

/**
 * Marks a `prepare` that computes pixels, and without which the image still knows how it maps its sources. A
 * descriptor's `preparesFromSources` answers another question: whether a change to a source stays local.
 */
export function onlyForPixels<Prepare extends object>(prepare: Prepare): Prepare {
  skippedPreparations.add(prepare);
  return prepare;
}

export function isOnlyForPixels({ descriptor: { prepare } }: NodeState): boolean {
  return prepare !== undefined && skippedPreparations.has(prepare);
}

import type { NodeState } from "../graph/node-state.js";
import { type RenderedOp, stateOf } from "../graph/rendered-op.js";
import type { OpImage } from "../op-image/op-image.js";

/** The OpImage that computes a node's pixels, to ask how it maps points, rectangles and tiles. It computes nothing. */
export function getRendering(node: RenderedOp): OpImage {
  return imageOf(stateOf(node));
}

export function imageOf({ producer }: NodeState): OpImage {
  const { hash, layout, descriptor, definition, rendering } = producer;
  // Until a composed node has its properties, what it would be with stand-ins must do.
  if (rendering.composition) return imageOf(rendering.composition);
  const inputs = rendering.inputs.map(({ name, key, target }) => ({ name, key, layout: target.layout }));
  const { hints } = definition;
  return descriptor.image?.({
    hash,
    layout,
    inputs,
    parameters: rendering.dataParameters,
    hints,
    prepared: undefined,
  }) as OpImage;
}

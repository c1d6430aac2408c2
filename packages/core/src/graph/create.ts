import type { AnyDescriptor, ArgumentsByName, ArgumentsOf, OperatorName } from "../descriptor/descriptor.js";
import { HINTS, type Hints } from "../descriptor/hints.js";
import { readOptions } from "../descriptor/options.js";
import type { ParameterBlock } from "../descriptor/parameter-block.js";
import { findDescriptor } from "../descriptor/registry.js";
import { mapLinks } from "../descriptor/source-links.js";
import { bindArguments } from "./bind.js";
import { engineChosenFor, handleOn, type RenderedOp, stateOf } from "./rendered-op.js";
import { resolveNode } from "./resolve.js";

/** Validates the arguments and adds a node to the graph. No pixel is touched. */
export function create<N extends string>(
  name: OperatorName<N>,
  args: NoInfer<ArgumentsByName<N> | ParameterBlock<N>>,
  hints?: Hints,
): RenderedOp;
export function create<D extends AnyDescriptor>(
  descriptor: D,
  args: NoInfer<ArgumentsOf<D>>,
  hints?: Hints,
): RenderedOp;
export function create(operator: string | AnyDescriptor, args: unknown, hints?: Hints): RenderedOp {
  return createNode(operator, args, hints);
}

export function createNode(
  operator: string | AnyDescriptor,
  args: unknown,
  givenHints: Hints | undefined,
  receiver?: RenderedOp,
): RenderedOp {
  const descriptor = findDescriptor(operator);
  const { sources, parameters, references } = bindArguments(descriptor, args, receiver);
  const { engine, ...hints } = readOptions(descriptor.name, HINTS, givenHints, "hint");
  const state = resolveNode({
    descriptor,
    sources: mapLinks(sources, stateOf),
    parameters,
    references: mapLinks(references, stateOf),
    hints,
    properties: [],
  });
  const inheritedEngine = sources.map(({ target }) => engineChosenFor(target)).find((chosen) => chosen);
  return handleOn(state, { sources, references }, engine ?? inheritedEngine);
}

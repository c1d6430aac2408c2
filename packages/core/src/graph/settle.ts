import type { Request } from "../descriptor/descriptor.js";
import { messageOf, RasterGraphError } from "../errors.js";
import type { Layout } from "../image/layout.js";
import { describeValue } from "../wording.js";
import { digestOf } from "./hash.js";
import type { NodeState } from "./node-state.js";
import { readProperty } from "./properties.js";
import type { Reference } from "./property-reference.js";
import { resolveNode } from "./resolve.js";

const settledStates = new WeakMap<NodeState, NodeState>();

export function settledIfKnown(state: NodeState): NodeState | undefined {
  return settledStates.get(state);
}

function select(owner: string, { name, property, pick = [] }: Reference<NodeState>, whole: unknown): unknown {
  const refuse = (problem: string, cause?: unknown): never => {
    const message = `${owner}: "${name}" comes from the property "${property}", but ${problem}`;
    throw new RasterGraphError("INVALID_PARAMETER", message, { cause });
  };
  if (typeof pick !== "function") {
    const member = (value: unknown, key: string | number): unknown =>
      Object(value)[key] ?? refuse(`${describeValue(value)} has no member ${describeValue(key)}`);
    return pick.reduce(member, whole);
  }
  let value: unknown;
  try {
    value = pick(whole as never);
  } catch (cause) {
    refuse(`its function failed: ${messageOf(cause)}`, cause);
  }
  return value ?? refuse("its function returned nothing");
}

function checkSameLayout({ descriptor, definition, layout }: NodeState, actual: Layout): void {
  const fields = Object.keys({ ...layout, ...actual }) as (keyof Layout)[];
  const changed = fields.filter((field) => digestOf(layout[field]).hash !== digestOf(actual[field]).hash);
  if (changed.length === 0) return;
  const names = definition.references.map(({ name }) => `"${name}"`).join(" or ");
  const problem = `its layout (${changed.join(", ")}) depends on ${names}, which so cannot wait for a property`;
  throw new RasterGraphError(
    "INVALID_PARAMETER",
    `${descriptor.name}: ${problem}. Await the property, and pass its value`,
  );
}

/** The node as it is once the properties that are its parameters have been read. */
export async function settle(state: NodeState, request: Request): Promise<NodeState> {
  const known = settledStates.get(state);
  if (known) return known;
  const { descriptor, definition } = state;
  const parameters = { ...definition.parameters };
  const quietly = { ...request, onProgress: undefined };
  for (const reference of definition.references) {
    const { name, target, property } = reference;
    const value = select(descriptor.name, reference, await readProperty(target, property, quietly, console.warn));
    parameters[name] = descriptor.parameters[name].read(descriptor.name, name, value);
  }
  const settled = settledStates.get(state) ?? resolveNode({ ...definition, parameters, references: [] });
  checkSameLayout(state, settled.layout);
  settledStates.set(state, settled);
  return settled;
}

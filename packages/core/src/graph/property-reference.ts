import type { OperatorDescriptor } from "../descriptor/descriptor.js";
import type { Link } from "../descriptor/source-links.js";
import { RasterGraphError } from "../errors.js";
import { describeValue } from "../wording.js";
import type { RenderedOp } from "./rendered-op.js";

/** Takes a part of a property's value. A path of members is data, and so can be saved; a function cannot. */
export type Selector = readonly (string | number)[] | ((value: never) => unknown);

export function checkSelector(pick: Selector | undefined): Selector | undefined {
  if (pick === undefined || typeof pick === "function") return pick;
  if (Array.isArray(pick) && pick.every((key) => ["string", "number"].includes(typeof key))) return [...pick];
  const problem = `takes a function or a list of members, such as ["minimum", 0]; found ${describeValue(pick)}`;
  throw new RasterGraphError("INVALID_ARGUMENT", `After the name, property ${problem}`);
}

/** A property of another node, to give as a parameter. `node.property(name)` makes one. */
export class PropertyReference<Value = unknown> {
  /** For the compiler only. */
  declare readonly value?: Value;

  constructor(
    readonly node: RenderedOp,
    readonly property: string,
    readonly pick?: Selector,
  ) {}
}

/** `name` is the parameter, and `target` the node that has the property. */
export interface Reference<T> extends Link<T> {
  readonly property: string;
  readonly pick?: Selector;
}

/** Between them they suit numbers, lists of any nesting and ranges. */
const STAND_INS: readonly unknown[] = [1, 0, [[1]], true];

/** Something that the parameter accepts, from which the layout can be worked out before the real value is known. */
function standInFor(descriptor: OperatorDescriptor, name: string): unknown {
  const { definition, defaultValue, required } = descriptor.parameters[name];
  if (defaultValue !== undefined) return defaultValue;
  for (const candidate of [...STAND_INS, definition.min, definition.max, definition.choices?.[0]]) {
    try {
      const value = candidate === undefined ? undefined : definition.capture(candidate);
      if (value !== undefined) return value;
    } catch {
      // Throwing is another way to refuse.
    }
  }
  if (!required) return undefined;
  const remedy = "Await the property, and pass its value";
  const problem = `"${name}" is needed to build the node, so it cannot wait for a property`;
  throw new RasterGraphError("INVALID_PARAMETER", `${descriptor.name}: ${problem}. ${remedy}`);
}

export function separateReferences(
  descriptor: OperatorDescriptor,
  values: readonly (readonly [name: string, value: unknown])[],
): { parameters: Record<string, unknown>; references: Reference<RenderedOp>[] } {
  const references: Reference<RenderedOp>[] = [];
  const entries = values.map(([name, value]) => {
    if (!(value instanceof PropertyReference)) return [name, value];
    references.push({ name, target: value.node, property: value.property, pick: value.pick });
    return [name, standInFor(descriptor, name)];
  });
  return { parameters: Object.fromEntries(entries), references };
}

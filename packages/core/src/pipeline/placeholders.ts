import { RasterGraphError } from "../errors.js";
import type { Selector } from "../graph/property-reference.js";
import { isRecord } from "../records.js";
import type { ValueType } from "./saved-types.js";
import { Stage } from "./stage.js";

export type Awaiting =
  | { readonly parameter: string }
  | { readonly stage: Stage; readonly property: string; readonly pick?: Selector }
  /** An object, such as an ROI, that is made from a stage. */
  | { readonly type: ValueType; readonly data: unknown };

let readAwaiting: (placeholder: Placeholder) => Awaiting;

/** A value that is known only when the pipeline is applied: one of its parameters, or a property of a stage. */
export class Placeholder<Value = unknown> {
  static {
    readAwaiting = (placeholder) => placeholder.#awaiting;
  }

  /** For the compiler only. */
  declare readonly value?: Value;
  readonly #awaiting: Awaiting;

  constructor(awaiting: Awaiting) {
    this.#awaiting = awaiting;
  }

  /** Arithmetic on it would otherwise give NaN, and a script would get "[object Object]". */
  [Symbol.toPrimitive](): never {
    const remedy = "Pass it on as it is, or write an operator with defineOperator and compose";
    throw new RasterGraphError(
      "INVALID_ARGUMENT",
      `A pipeline's parameter has no value while it is defined. ${remedy}`,
    );
  }
}

export function awaitingOf(placeholder: Placeholder): Awaiting {
  return readAwaiting(placeholder);
}

/** Copies lists and plain objects, and converts everything else in them. */
export function mapNested(value: unknown, convert: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapNested(item, convert));
  if (!isRecord(value)) return convert(value);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapNested(member, convert)]));
}

/** The stages and placeholders in a value. */
function* openPartsOf(value: unknown): Generator<Stage | Placeholder> {
  if (value instanceof Stage || value instanceof Placeholder) yield value;
  else if (Array.isArray(value) || isRecord(value)) {
    for (const member of Object.values(value)) if (typeof member === "object") yield* openPartsOf(member);
  }
}

export function isOpen(value: unknown): boolean {
  return !openPartsOf(value).next().done;
}

export function stagesIn(value: unknown): Stage[] {
  return [...openPartsOf(value)].flatMap((part) => {
    if (part instanceof Stage) return part;
    const awaiting = awaitingOf(part);
    return "stage" in awaiting ? awaiting.stage : "data" in awaiting ? stagesIn(awaiting.data) : [];
  });
}

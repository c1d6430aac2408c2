import { messageOf, RasterGraphError } from "../errors.js";
import type { PropertyReference } from "../graph/property-reference.js";
import type { RenderedOp } from "../graph/rendered-op.js";
import { describeValue } from "../wording.js";

export interface ParameterDefinition<Value> {
  readonly help: string;
  /** A word for the type, by which forms and references choose how to show it. */
  readonly kind: string;
  /** Ends the sentence "… must be". */
  readonly expects: string;
  /**
   * Checks a value and returns a private copy as plain data, or undefined when it is not what `expects` says. It may
   * throw to say more. It must accept what it returns.
   */
  readonly capture: (input: unknown) => Value | undefined;
  /** What to write to JSON, if not the captured value itself. `capture` must accept it, in every later release too. */
  readonly save?: (value: never) => unknown;
  /** For a list, what it is a list of. */
  readonly list?: {
    readonly item: ParameterDefinition<unknown>;
    readonly minLength: number;
    readonly maxLength: number;
  };
  readonly min?: number;
  readonly max?: number;
  readonly choices?: readonly string[];
  /** For a value that stands for pixels, as an ROI does: the image to read beside the sources. */
  readonly toImage?: (value: never) => RenderedOp;
}

/** One parameter of an operator: callers pass an `Input`, and the operator sees a `Value`. */
export class Parameter<Input = unknown, Value = unknown, Required extends boolean = boolean> {
  /** For the compiler only. */
  declare readonly types: { input: Input; value: Value };

  constructor(
    readonly definition: ParameterDefinition<Value>,
    readonly required: Required,
    readonly defaultValue?: Value,
  ) {}

  /** May be left out, or null, and is then undefined. */
  optional(): Parameter<Input, Value | undefined, false> {
    return new Parameter<Input, Value | undefined, false>(this.definition, false);
  }

  default(value: Input): Parameter<Input, Value, false> {
    return new Parameter(this.definition, false, this.read("A descriptor", "default", value));
  }

  /** Validates and captures what a caller gave. */
  read(owner: string, name: string, input: unknown): Value {
    const { capture, expects } = this.definition;
    if (input === undefined || input === null) {
      if (!this.required) return this.defaultValue as Value;
      throw new RasterGraphError("MISSING_PARAMETER", `${owner}: "${name}" is missing. It must be ${expects}`);
    }
    let value: Value | undefined;
    try {
      value = capture(input);
    } catch (cause) {
      throw new RasterGraphError("INVALID_PARAMETER", `${owner}: "${name}" is invalid. ${messageOf(cause)}`, { cause });
    }
    if (value !== undefined) return value;
    const problem = `"${name}" must be ${expects}; found ${describeValue(input)}`;
    throw new RasterGraphError("INVALID_PARAMETER", `${owner}: ${problem}`);
  }
}

export type ParameterTable = Readonly<Record<string, Parameter>>;

type OrReference<Input> = Input | PropertyReference<Input>;

export type ParameterInputs<P extends ParameterTable> = {
  readonly [K in keyof P as P[K]["required"] extends true ? K : never]: OrReference<P[K]["types"]["input"]>;
} & {
  readonly [K in keyof P as P[K]["required"] extends true ? never : K]?: OrReference<P[K]["types"]["input"]> | null;
};

export type ParameterValues<P extends ParameterTable> = { readonly [K in keyof P]: P[K]["types"]["value"] };

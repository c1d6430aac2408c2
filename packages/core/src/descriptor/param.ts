import { DATA_TYPES, type DataType, dataTypeOf } from "@rastergraph/kernel";
import type { AffineTransform } from "../image/affine.js";
import type { Rectangle } from "../image/rectangle.js";
import { Range, type RangeLike, rangeToData } from "../range.js";
import { findName } from "../wording.js";
import { Parameter, type ParameterDefinition } from "./parameter.js";

type Required<Input, Value = Input> = Parameter<Input, Value, true>;

interface NumberBounds {
  readonly min?: number;
  readonly max?: number;
}

interface ListBounds {
  /** 1 unless stated. */
  readonly minLength?: number;
  readonly maxLength?: number;
}

function custom<Input, Value = Input>(definition: ParameterDefinition<Value>): Required<Input, Value> {
  return new Parameter(definition, true);
}

function numeric(help: string, kind: "number" | "integer", { min, max }: NumberBounds): Required<number> {
  const lower = min === undefined ? "" : max === undefined ? ` of at least ${min}` : ` from ${min}`;
  const upper = max === undefined ? "" : min === undefined ? ` of at most ${max}` : ` to ${max}`;
  const fits = (value: number): boolean =>
    (kind === "number" || Number.isInteger(value)) &&
    (min === undefined || value >= min) &&
    (max === undefined || value <= max);
  return custom({
    help,
    kind,
    min,
    max,
    expects: `${kind === "number" ? "a number" : "a whole number"}${lower}${upper}`,
    capture: (input) => (typeof input === "number" && fits(input) ? input : undefined),
  });
}

/** A list of what `item` accepts, with the item's help. A lone item stands for a list of one. */
function list<Input, Value>(
  item: Required<Input, Value>,
  { minLength = 1, maxLength = Number.POSITIVE_INFINITY }: ListBounds = {},
): Required<Input | ArrayLike<Input>, readonly Value[]> {
  const { definition } = item;
  const { save } = definition;
  const most = Number.isFinite(maxLength) ? ` to ${maxLength}` : " or more";
  const length = minLength === maxLength ? ` of ${minLength}` : minLength === 0 ? "" : ` of ${minLength}${most}`;
  return custom({
    ...definition,
    kind: `${definition.kind}[]`,
    list: { item: definition, minLength, maxLength },
    save: save && ((values: readonly never[]) => values.map((value) => save(value))),
    expects: `a list${length}, each ${definition.expects}`,
    capture: (input) => {
      const items = Array.isArray(input) || dataTypeOf(input) ? (input as ArrayLike<unknown>) : [input];
      if (items.length < minLength || items.length > maxLength) return undefined;
      const values = Array.from(items, (each) => definition.capture(each));
      return values.includes(undefined) ? undefined : (values as Value[]);
    },
  });
}

/** One of some words, in any case. */
function choice<const Choice extends string>(help: string, choices: readonly Choice[]): Required<Choice> {
  const capture = (input: unknown): Choice | undefined =>
    typeof input === "string" ? findName(input, choices) : undefined;
  return custom({ help, kind: "choice", choices, expects: `one of ${choices.join(", ")}`, capture });
}

/** A number stands for the range of just that value. */
function range(help: string): Required<RangeLike | number, RangeLike> {
  return custom({
    help,
    kind: "range",
    expects: "a Range or a number",
    capture: (input) => {
      if (typeof input === "number") return rangeToData(new Range(input));
      const isRange = typeof input === "object" && input !== null && "min" in input;
      return isRange ? rangeToData(new Range(input as RangeLike)) : undefined;
    },
  });
}

function transform(help: string): Required<ArrayLike<number>, AffineTransform> {
  const six = list(numeric(help, "number", {}), { minLength: 6, maxLength: 6 }).definition;
  return custom({
    help,
    kind: "transform",
    expects: "six finite numbers",
    capture: (input) => {
      const values = six.capture(input);
      return values?.every(Number.isFinite) ? (values as AffineTransform) : undefined;
    },
  });
}

function rectangle(help: string): Required<Rectangle> {
  return custom({
    help,
    kind: "rectangle",
    expects: "{ x, y, width, height } in whole pixels, with a width and height of at least 1",
    capture: (input) => {
      const { x, y, width, height } = Object(input) as Rectangle;
      const isValid = [x, y, width, height].every(Number.isInteger) && width > 0 && height > 0;
      return isValid ? { x, y, width, height } : undefined;
    },
  });
}

function primitive<Value>(help: string, kind: "boolean" | "string", expects: string): Required<Value> {
  return custom({ help, kind, expects, capture: (input) => (typeof input === kind ? (input as Value) : undefined) });
}

/** The parameter types of descriptors. Each is required, until `.optional()` or `.default(value)` follows it. */
export const param = {
  number: (help: string, bounds: NumberBounds = {}): Required<number> => numeric(help, "number", bounds),
  integer: (help: string, bounds: NumberBounds = {}): Required<number> => numeric(help, "integer", bounds),
  boolean: (help: string): Required<boolean> => primitive(help, "boolean", "true or false"),
  string: (help: string): Required<string> => primitive(help, "string", "a string"),
  dataType: (help: string): Required<DataType> => choice(help, DATA_TYPES),
  choice,
  range,
  transform,
  rectangle,
  list,
  custom,
};

/** For the parameters of hidden operators, which the library fills itself with data that is already checked. */
export function trusted<Value>(): Required<Value> {
  return custom({ help: "", kind: "internal", expects: "internal data", capture: (input) => input as Value });
}

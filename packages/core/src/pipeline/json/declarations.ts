// A pipeline's parameter is saved as one of the types of `param`, or as being like a parameter of an operator.
import { param } from "../../descriptor/param.js";
import { Parameter, type ParameterDefinition } from "../../descriptor/parameter.js";
import { getDescriptor, listOperators } from "../../descriptor/registry.js";
import { offerNames } from "../../wording.js";
import { Pipeline } from "../pipeline.js";
import type { Place } from "./place.js";

type Declared = Parameter<never, unknown, true>;
type Fields = Readonly<Record<string, unknown>>;

const BOUND = param.number("").optional();
const CHOICES = param.list(param.string(""));

const bounds = (fields: Fields, low: string, high: string): Record<string, number | undefined> =>
  Object.fromEntries([low, high].map((name) => [name, BOUND.read("The parameter", name, fields[name])]));

const TYPES: Readonly<Record<string, (help: string, fields: Fields) => Parameter>> = {
  number: (help, fields) => param.number(help, bounds(fields, "min", "max")),
  integer: (help, fields) => param.integer(help, bounds(fields, "min", "max")),
  choice: (help, { choices }) => param.choice(help, CHOICES.read("The parameter", "choices", choices)),
  boolean: param.boolean,
  string: param.string,
  range: param.range,
  transform: param.transform,
  rectangle: param.rectangle,
};

export const DECLARATION_MEMBERS = ["type", "like", "item", "help", "min", "max", "choices", "minLength", "maxLength"];

function operatorParameterLike(definition: ParameterDefinition<unknown>): string | undefined {
  for (const descriptor of listOperators().filter((each) => !(each instanceof Pipeline))) {
    const name = Object.keys(descriptor.parameters).find(
      (each) => descriptor.parameters[each].definition === definition,
    );
    if (name !== undefined) return `${descriptor.name}.${name}`;
  }
  return undefined;
}

export function declarationOf(definition: ParameterDefinition<unknown>, place: Place): Fields {
  const like = operatorParameterLike(definition);
  if (like) return { like };
  const { kind, help, min, max, choices, list } = definition;
  if (list)
    return {
      type: "list",
      item: declarationOf(list.item, place),
      minLength: list.minLength,
      maxLength: Number.isFinite(list.maxLength) ? list.maxLength : undefined,
    };
  if (Object.hasOwn(TYPES, kind)) return { type: kind, help, min, max, choices };
  return place.refuse(`a parameter of the kind "${kind}" cannot be saved. Use one of an operator, or one from param`);
}

export function parameterDeclaredBy(fields: Fields, place: Place): Declared {
  if (fields.like !== undefined) {
    const [operator, name] = place
      .at("like")
      .text(fields.like)
      .split(/\.(?=[^.]*$)/);
    const { parameters } = place.at("like").attempt(() => getDescriptor(operator));
    if (!Object.hasOwn(parameters, name))
      place.at("like").refuse(`${operator} has no such parameter. ${offerNames(name, Object.keys(parameters))}`);
    return new Parameter(parameters[name].definition, true);
  }
  const type = place.at("type").text(fields.type);
  if (type === "list") {
    const item = parameterDeclaredBy(place.at("item").record(fields.item, DECLARATION_MEMBERS), place.at("item"));
    return place.attempt(() => param.list(item, bounds(fields, "minLength", "maxLength"))) as Declared;
  }
  if (!Object.hasOwn(TYPES, type))
    place.at("type").refuse(`no such type. ${offerNames(type, [...Object.keys(TYPES), "list"])}`);
  return place.attempt(() => TYPES[type](place.at("help").text(fields.help ?? ""), fields)) as Declared;
}

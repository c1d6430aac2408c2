import { inspect } from "node:util";

const DESCRIPTOR_CONSTANT = /^[A-Z][A-Z\d_]*$/;

const show = (value) => inspect(value, { depth: 4, compact: true, breakLength: Number.POSITIVE_INFINITY });

/** Each choice has its own line, so that a new one is an addition. */
function* parameterLines(key, { definition, required, defaultValue }) {
  const { kind, min, max, choices = [], list } = definition;
  const bounds = [min !== undefined && `from ${min}`, max !== undefined && `to ${max}`];
  const need = required ? "required" : defaultValue === undefined ? "optional" : `default ${show(defaultValue)}`;
  yield `${key} = ${[list ? `list of ${list.item.kind}` : kind, ...bounds, need].filter(Boolean).join(", ")}`;
  for (const choice of list?.item.choices ?? choices) yield `${key} takes ${choice}`;
}

/** Sources and parameters can be given by position, so their places are promised too. */
export function* operatorLines(library) {
  for (const descriptor of library.listOperators()) {
    const key = `operator ${descriptor.name}`;
    yield key;
    for (const [place, [name, { optional, many }]] of Object.entries(descriptor.sources).entries()) {
      yield `${key} source ${name} = ${[`place ${place}`, many, optional && "optional"].filter(Boolean).join(", ")}`;
    }
    for (const [place, [name, parameter]] of Object.entries(descriptor.parameters).entries()) {
      const [first, ...choices] = parameterLines(`${key} parameter ${name}`, parameter);
      yield* [first.replace(" = ", ` = place ${place}, `), ...choices];
    }
    for (const name of Object.keys(descriptor.properties ?? {})) yield `${key} property ${name}`;
  }
  for (const [name, exported] of Object.entries(library)) {
    if (!isDescriptor(exported)) continue;
    for (const [constant, value] of Object.entries(exported)) {
      if (DESCRIPTOR_CONSTANT.test(constant)) yield `constant ${name}.${constant} = ${show(value)}`;
    }
  }
}

export const isDescriptor = (value) => Boolean(value?.sources && value.parameters);

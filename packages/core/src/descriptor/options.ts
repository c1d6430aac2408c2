import { RasterGraphError } from "../errors.js";
import { describeValue, findName, offerNames } from "../wording.js";
import type { ParameterTable, ParameterValues } from "./parameter.js";

/** Gives each member of `given` its declared spelling, and refuses those that are unknown or given twice. */
export function matchNames(
  owner: string,
  noun: string,
  given: unknown,
  names: readonly string[],
): Map<string, unknown> {
  if (typeof given !== "object" || given === null || Array.isArray(given) || given instanceof Promise) {
    const message = `${owner}: expected an object of ${noun}s; found ${describeValue(given)}`;
    throw new RasterGraphError("INVALID_ARGUMENT", message);
  }
  const matched = new Map<string, unknown>();
  for (const [key, value] of Object.entries(given)) {
    const name = declaredName(owner, noun, key, names);
    if (matched.has(name)) throw new RasterGraphError("INVALID_PARAMETER", `${owner}: "${name}" is given twice`);
    matched.set(name, value);
  }
  return matched;
}

export function declaredName(owner: string, noun: string, given: string, names: readonly string[]): string {
  const name = findName(given, names);
  if (name !== undefined) return name;
  throw new RasterGraphError("UNKNOWN_PARAMETER", `${owner} has no ${noun} "${given}". ${offerNames(given, names)}`);
}

function readParameters<P extends ParameterTable>(
  owner: string,
  table: P,
  given: ReadonlyMap<string, unknown>,
): ParameterValues<P> {
  const entries = Object.entries(table).map(([name, type]) => [name, type.read(owner, name, given.get(name))]);
  return Object.fromEntries(entries);
}

/** Validates the options object of any function as an operator's parameters are validated. */
export function readOptions<P extends ParameterTable>(
  owner: string,
  table: P,
  given: unknown,
  noun = "option",
): ParameterValues<P> {
  return readParameters(owner, table, matchNames(owner, noun, given ?? {}, Object.keys(table)));
}

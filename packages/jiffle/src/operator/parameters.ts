import { isRecord, offerNames, type Parameter, param } from "@rastergraph/core";
import { refuse } from "../errors.js";
import type { BandTransform } from "../machine/window.js";

export const BAND_TRANSFORM = param.custom<BandTransform>({
  help: "Gives a source's band from (x, y, the script's band). It keeps the work on the calling thread",
  kind: "function",
  expects: "a function",
  capture: (input) => (typeof input === "function" ? (input as BandTransform) : undefined),
});

/** A list in the order of the sources, or an object by their names. Null is for a source that has none. */
export type PerSource<T> = readonly (T | null)[] | Readonly<Record<string, T | null>>;

export function perSource<Input, Value>(
  item: Parameter<Input, Value, true>,
): Parameter<PerSource<Input>, PerSource<Value> | undefined, false> {
  const { help, kind, expects, capture } = item.definition;
  const captureEntry = (entry: unknown): Value | null | undefined =>
    entry === null || entry === undefined ? null : capture(entry);
  return param
    .custom<PerSource<Input>, PerSource<Value>>({
      help,
      kind: `${kind} by source`,
      expects: `a list in the order of the sources or an object by their names, each null or ${expects}`,
      capture: (input) => {
        if (!Array.isArray(input) && !isRecord(input)) return undefined;
        const values = (Array.isArray(input) ? [...input] : Object.values(input)).map(captureEntry);
        if (values.includes(undefined)) return undefined;
        const byName = (): PerSource<Value> =>
          Object.fromEntries(Object.keys(input).map((name, i) => [name, values[i] ?? null]));
        return Array.isArray(input) ? (values as (Value | null)[]) : byName();
      },
    })
    .optional();
}

/** One entry for each of the names. */
export function inSourceOrder<T>(
  parameter: string,
  given: PerSource<T> | undefined,
  names: readonly string[],
): (T | null)[] {
  if (Array.isArray(given)) {
    if (given.length === names.length) return given;
    refuse(
      "INVALID_PARAMETER",
      `"${parameter}" needs one entry for each of ${names.length} source(s); found ${given.length}`,
    );
  }
  const byName = new Map(Object.entries(given ?? {}));
  const unknown = [...byName.keys()].find((name) => !names.includes(name));
  if (unknown === undefined) return names.map((name) => byName.get(name) ?? null);
  return refuse(
    "INVALID_PARAMETER",
    `"${parameter}" names "${unknown}", which is no source. ${offerNames(unknown, names)}`,
  );
}

export const VARIABLES = param.custom<Readonly<Record<string, number>>>({
  help: "Values for variables of the init block, in place of their initialisers",
  kind: "numbers by name",
  expects: "an object of numbers by name",
  capture: (input) =>
    isRecord(input) && Object.values(input).every((value) => typeof value === "number")
      ? ({ ...input } as Record<string, number>)
      : undefined,
});

// The layout of a result whose samples all come from a table.
import { declaresNoData, type Layout, noDataFor } from "@rastergraph/core";
import { type DataType, integerTypeFor, isFloat, limitsOf, toSample } from "@rastergraph/kernel";

/** Many programs read neither one-bit nor signed one-byte files. */
const WIDELY_READ: readonly DataType[] = ["uint8", "int16", "uint16", "int32", "uint32"];

/** The smallest type that holds the values exactly. NaN stands for no-data, which any type can mark. */
export function typeForClasses(classes: readonly number[]): DataType {
  const values = classes.filter((value) => !Number.isNaN(value));
  if (!values.every(Number.isInteger)) return values.every((v) => Math.fround(v) === v) ? "float32" : "float64";
  const min = values.reduce((least, value) => Math.min(least, value), 0);
  const max = values.reduce((most, value) => Math.max(most, value), 0);
  return integerTypeFor(min, max, WIDELY_READ);
}

/**
 * A no-data value that is no class, so that the two stay apart in a file: the source's if it will do, or else one at
 * an end of the type. Where every candidate is a class, a mask.
 */
export function markingOfClasses(
  classes: readonly number[],
  type: DataType,
  sources: readonly Layout[],
): Pick<Layout, "noData" | "hasMask"> {
  if (!sources.some(declaresNoData) && !classes.some(Number.isNaN)) return { noData: undefined, hasMask: false };
  const [min, max] = limitsOf(type);
  const spare = isFloat(type) ? [Number.NaN] : min < 0 ? [min, max] : [max, min];
  const candidates = type === "bit" ? [] : [...sources.map(({ noData }) => noDataFor(type, noData)), ...spare];
  const taken = new Set(classes.filter((value) => !Number.isNaN(value)).map((value) => toSample(type, value)));
  const noData = candidates.find((candidate) => candidate !== undefined && !taken.has(candidate));
  return { noData, hasMask: noData === undefined };
}

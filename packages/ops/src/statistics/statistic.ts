import { describeValue, findName, type Parameter, param, RasterGraphError, suggestName } from "@rastergraph/core";

const NAMES = {
  MIN: "MIN",
  MAX: "MAX",
  RANGE: "RANGE",
  MEAN: "MEAN",
  SUM: "SUM",
  SDEV: "SDEV",
  VARIANCE: "VARIANCE",
  MEDIAN: "MEDIAN",
  /** Within 0.1% of the values that make the median, and often one pass cheaper on floats. */
  APPROX_MEDIAN: "APPROX_MEDIAN",
  /** The accepted pixels or, when they are weighted, the sum of their weights. */
  COUNT: "COUNT",
  /** The most frequent value; of several, the smallest. */
  MODE: "MODE",
  /** How many different values there are. */
  VARIETY: "VARIETY",
  /** One result for each different value: its count. */
  CLASS_COUNT: "CLASS_COUNT",
  /** One result for each different value: its share of the count, from 0 to 1. */
  CLASS_SHARE: "CLASS_SHARE",
} as const;

/** A statistic's name. `"P90"` is the 90th percentile, and likewise from `"P0"` to `"P100"`. */
export type Statistic = keyof typeof NAMES | `P${number}`;

export const Statistic: typeof NAMES & { percentile(percent: number): Statistic } = Object.freeze({
  ...NAMES,
  percentile: (percent: number): Statistic => parseStatistic(`P${percent}`),
});

/** Takes any case, and gives the one spelling that results use. */
export function parseStatistic(text: unknown): Statistic {
  const names = Object.values(NAMES);
  const percent = Number(/^p(\d+(?:\.\d+)?(?:e-\d+)?)$/i.exec(String(text))?.[1]);
  const statistic = percent <= 100 ? (`P${percent}` as const) : findName(String(text), names);
  if (statistic && typeof text === "string") return statistic;
  const known = `${suggestName(String(text), names)}Known: ${names.join(", ")}, and P0 to P100`;
  throw new RasterGraphError("INVALID_ARGUMENT", `There is no statistic ${describeValue(text)}. ${known}`);
}

export function statisticsParameter(
  help: string,
): Parameter<Statistic | ArrayLike<Statistic>, readonly Statistic[], true> {
  const choices = Object.values(NAMES);
  const expects = `one of ${choices.join(", ")}, or a percentile from P0 to P100`;
  return param.list(param.custom<Statistic>({ help, kind: "statistic", choices, expects, capture: parseStatistic }));
}

/** The share of the values that lie below a median or percentile, and undefined for other statistics. */
export function quantileOf(statistic: Statistic): number | undefined {
  if (statistic === "MEDIAN" || statistic === "APPROX_MEDIAN") return 0.5;
  return statistic.startsWith("P") ? Number(statistic.slice(1)) / 100 : undefined;
}

export function isPerClass(statistic: Statistic): boolean {
  return statistic === "CLASS_COUNT" || statistic === "CLASS_SHARE";
}

/** Whether it takes a count of every different value. */
export function needsClasses(statistic: Statistic): boolean {
  return isPerClass(statistic) || statistic === "MODE" || statistic === "VARIETY";
}

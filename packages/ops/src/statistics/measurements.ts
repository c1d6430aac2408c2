import { Field, type MomentTable } from "./moments.js";
import type { GroupKey } from "./sampler.js";
import { isPerClass, quantileOf, type Statistic } from "./statistic.js";
import type { Survey } from "./survey.js";
import type { Classes } from "./tally.js";

/** One figure, and the pixels behind it. */
export interface Figure {
  readonly statistic: Statistic;
  /** NaN when nothing was accepted, except for COUNT and VARIETY, which are then 0. */
  readonly value: number;
  /** For CLASS_COUNT and CLASS_SHARE: the pixel value that was counted. */
  readonly classValue?: number;
  /** The group's pixels within the image and the ROI. */
  readonly numOffered: number;
  /** Those of them that were neither no-data nor left out by a range or a weight of 0. */
  readonly numAccepted: number;
  readonly numNaN: number;
  /** Includes the NaNs. */
  readonly numNoData: number;
}

const NO_CLASSES: Classes = { values: new Float64Array(), weights: new Float64Array() };

/** The finished accumulators. Figures are made only when asked for, since there may be millions. */
export class Measurements {
  readonly #groups: ReadonlyMap<GroupKey, number>;
  readonly #seriesPerGroup: number;
  readonly #moments: MomentTable;
  readonly byteLength: number;

  constructor(
    survey: Survey,
    private readonly shares: readonly number[],
    /** For each series, one for each share. */
    private readonly quantiles: Float64Array,
    private readonly classesOf: ((series: number) => Classes) | undefined,
  ) {
    this.#groups = survey.groups;
    this.#seriesPerGroup = survey.seriesPerGroup;
    this.#moments = survey.moments;
    const classBytes = classesOf ? 16 * (survey.tally?.size ?? 0) : 0;
    this.byteLength = 48 * survey.groups.size + survey.moments.byteLength + quantiles.byteLength + classBytes;
  }

  keys(): GroupKey[] {
    return [...this.#groups.keys()];
  }

  /** One figure, or one for each class, or none if there is no such group. `position` counts series within the group. */
  figures(key: GroupKey, position: number, statistic: Statistic): Figure[] {
    const group = this.#groups.get(key);
    if (group === undefined) return [];
    const series = group * this.#seriesPerGroup + position;
    const read = (field: Field): number => this.#moments.get(series, field);
    const counts = {
      numOffered: read(Field.Offered),
      numAccepted: read(Field.Accepted),
      numNaN: read(Field.NotANumber),
      numNoData: read(Field.NoData),
    };
    if (!isPerClass(statistic)) return [{ statistic, value: this.#valueOf(series, statistic), ...counts }];
    const { values, weights } = this.#classes(series);
    const divisor = statistic === "CLASS_SHARE" ? read(Field.Weight) : 1;
    return Array.from(values, (classValue, i) => ({ statistic, classValue, value: weights[i] / divisor, ...counts }));
  }

  #classes(series: number): Classes {
    return this.classesOf?.(series) ?? NO_CLASSES;
  }

  #valueOf(series: number, statistic: Statistic): number {
    const read = (field: Field): number => this.#moments.get(series, field);
    if (statistic === "COUNT") return read(Field.Weight);
    if (statistic === "VARIETY") return this.#classes(series).values.length;
    if (read(Field.Accepted) === 0) return Number.NaN;
    switch (statistic) {
      case "MIN":
        return read(Field.Min);
      case "MAX":
        return read(Field.Max);
      case "RANGE":
        return read(Field.Max) - read(Field.Min);
      case "SUM":
        return read(Field.Sum);
      case "MEAN":
        return read(Field.Sum) / read(Field.Weight);
      case "VARIANCE":
        return this.#moments.variance(series);
      case "SDEV":
        return Math.sqrt(this.#moments.variance(series));
      case "MODE":
        return modeOf(this.#classes(series));
      default:
        return this.quantiles[series * this.shares.length + this.shares.indexOf(quantileOf(statistic) as number)];
    }
  }
}

/** Weights that differ by rounding alone are a tie, which the smaller value wins. */
function modeOf({ values, weights }: Classes): number {
  let best = 0;
  for (let i = 1; i < weights.length; i++) if (weights[i] > weights[best] * (1 + 1e-13)) best = i;
  return values[best];
}

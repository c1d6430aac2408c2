import { BYTE_SIZE, INSPECT, Range, type RangeLike, type Table } from "@rastergraph/core";
import type { Figure, Measurements } from "./measurements.js";
import { type NamedGroups, previewOf, tableOf } from "./result-table.js";
import type { GroupKey } from "./sampler.js";
import { parseStatistic, type Statistic } from "./statistic.js";

export interface SeriesResult extends Figure {
  readonly band: number;
  /** The one range of a local statistic, or else all that were given. */
  readonly ranges: readonly Range[];
}

/** What was measured of each group, or what filters have left of that. */
export interface Axes {
  readonly bands: readonly number[];
  readonly rangeLists: readonly (readonly Range[])[];
  readonly statistics: readonly Statistic[];
}

/** Measurements, as some filters leave them. */
export class ResultView {
  constructor(
    readonly measurements: Measurements,
    private readonly all: Axes,
    readonly kept: Axes = all,
  ) {}

  narrow(axes: Partial<Axes>): ResultView {
    return new ResultView(this.measurements, this.all, { ...this.kept, ...axes });
  }

  /** Those of one group and band: by range, then statistic. */
  resultsOf(key: GroupKey, band: number): SeriesResult[] {
    const { measurements, all, kept } = this;
    return kept.rangeLists.flatMap((ranges) => {
      const series = all.bands.indexOf(band) * all.rangeLists.length + all.rangeLists.indexOf(ranges);
      const figures = kept.statistics.flatMap((statistic) => measurements.figures(key, series, statistic));
      return figures.map((figure) => ({ band, ranges, ...figure }));
    });
  }
}

// Keyed by symbols that the package does not export, so that users see only the filters.
export const VIEW: unique symbol = Symbol("view");
export const WITH_VIEW: unique symbol = Symbol("withView");
export const GROUPS: unique symbol = Symbol("groups");

/** Each filter returns a narrower view, and one that matches nothing has no results. */
export abstract class FilterableResults<Self> {
  readonly #view: ResultView;

  constructor(view: ResultView) {
    this.#view = view;
  }

  protected abstract [WITH_VIEW](view: ResultView): Self;

  protected abstract [GROUPS](): NamedGroups;

  protected get [VIEW](): ResultView {
    return this.#view;
  }

  get [BYTE_SIZE](): number {
    return this.#view.measurements.byteLength;
  }

  band(band: number): Self {
    return this.#narrow({ bands: this.#view.kept.bands.filter((each) => each === band) });
  }

  statistic(statistic: Statistic): Self {
    const wanted = parseStatistic(statistic);
    return this.#narrow({ statistics: this.#view.kept.statistics.filter((each) => each === wanted) });
  }

  /** The results all of whose ranges are among these. */
  ranges(ranges: RangeLike | readonly RangeLike[]): Self {
    const wanted = [ranges].flat().map((range) => new Range(range));
    const isWanted = (range: Range): boolean => wanted.some((each) => each.equals(range));
    const matches = (list: readonly Range[]): boolean =>
      list.length === 0 ? wanted.length === 0 : list.every(isWanted);
    return this.#narrow({ rangeLists: this.#view.kept.rangeLists.filter(matches) });
  }

  /** A row for each group, and a column for each statistic. Bands, local ranges and classes get rows of their own. */
  toTable(): Table {
    return tableOf(this.#view, this[GROUPS]());
  }

  /** The start of the table. */
  toString(): string {
    return previewOf(this.#view, this[GROUPS]());
  }

  [INSPECT](): string {
    return this.toString();
  }

  #narrow(axes: Partial<Axes>): Self {
    return this[WITH_VIEW](this.#view.narrow(axes));
  }
}

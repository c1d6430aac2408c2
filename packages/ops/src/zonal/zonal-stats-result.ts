import { firstPositionWhere } from "../sorted.js";
import type { Measurements } from "../statistics/measurements.js";
import type { NamedGroups } from "../statistics/result-table.js";
import {
  type Axes,
  FilterableResults,
  GROUPS,
  ResultView,
  type SeriesResult,
  VIEW,
  WITH_VIEW,
} from "../statistics/results.js";

export interface ZonalResult extends SeriesResult {
  readonly zone: number;
}

/** The results of ZonalStats. */
export class ZonalStats extends FilterableResults<ZonalStats> {
  readonly #zones: readonly number[];

  constructor(
    view: ResultView,
    zones: readonly number[],
    /** What the node warned of while computing, such as zones that miss the image. */
    readonly warnings: readonly string[],
  ) {
    super(view);
    this.#zones = zones;
  }

  zone(zone: number): ZonalStats {
    const found = this.#zones[firstPositionWhere(this.#zones, (each) => each >= zone)];
    return new ZonalStats(this[VIEW], found === zone ? [zone] : [], this.warnings);
  }

  /** Ascending. */
  getZones(): number[] {
    return [...this.#zones];
  }

  /** By band, then zone, then range, then statistic. */
  results(): ZonalResult[] {
    const view = this[VIEW];
    return view.kept.bands.flatMap((band) =>
      this.#zones.flatMap((zone) => view.resultsOf(zone, band).map((result) => ({ zone, ...result }))),
    );
  }

  toJSON(): ZonalResult[] {
    return this.results();
  }

  protected override [GROUPS](): NamedGroups {
    return { columns: ["zone"], groups: this.#zones.map((zone) => ({ key: zone, cells: [zone] })) };
  }

  protected override [WITH_VIEW](view: ResultView): ZonalStats {
    return new ZonalStats(view, this.#zones, this.warnings);
  }
}

export function toZonalStats(measurements: Measurements, axes: Axes, warnings: readonly string[]): ZonalStats {
  const zones = (measurements.keys() as number[]).sort((a, b) => a - b);
  return new ZonalStats(new ResultView(measurements, axes), zones, warnings);
}

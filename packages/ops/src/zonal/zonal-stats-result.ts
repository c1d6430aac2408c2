import { BYTE_SIZE, Range, type RangeLike } from "@rastergraph/core";
import type { Figure, Measurements } from "../statistics/measurements.js";
import { parseStatistic, type Statistic } from "../statistics/statistic.js";

export interface ZonalResult extends Figure {
  readonly band: number;
  readonly zone: number;
  /** The one range of a local statistic, or else all that were given. */
  readonly ranges: readonly Range[];
}

/** The axes of the result: what it has, or what a filter has left of that. */
interface Axes {
  readonly bands: readonly number[];
  readonly zones: readonly number[];
  readonly rangeLists: readonly (readonly Range[])[];
  readonly statistics: readonly Statistic[];
}

let construct: (measurements: Measurements, all: Axes, warnings: readonly string[]) => ZonalStats;

/** The results of ZonalStats. Each filter returns a narrower view, and one that matches nothing has no results. */
export class ZonalStats {
  static {
    construct = (measurements, all, warnings) => new ZonalStats(measurements, all, all, warnings);
  }

  readonly #measurements: Measurements;
  readonly #all: Axes;
  readonly #kept: Axes;

  private constructor(
    measurements: Measurements,
    all: Axes,
    kept: Axes,
    /** What the node warned of while computing, such as zones that miss the image. */
    readonly warnings: readonly string[],
  ) {
    this.#measurements = measurements;
    this.#all = all;
    this.#kept = kept;
  }

  get [BYTE_SIZE](): number {
    return this.#measurements.byteLength;
  }

  band(band: number): ZonalStats {
    return this.#narrow({ bands: this.#kept.bands.filter((each) => each === band) });
  }

  zone(zone: number): ZonalStats {
    return this.#narrow({ zones: includesSorted(this.#kept.zones, zone) ? [zone] : [] });
  }

  statistic(statistic: Statistic): ZonalStats {
    const wanted = parseStatistic(statistic);
    return this.#narrow({ statistics: this.#kept.statistics.filter((each) => each === wanted) });
  }

  /** The results all of whose ranges are among these. */
  ranges(ranges: RangeLike | readonly RangeLike[]): ZonalStats {
    const wanted = [ranges].flat().map((range) => new Range(range));
    const isWanted = (range: Range): boolean => wanted.some((each) => each.equals(range));
    const matches = (list: readonly Range[]): boolean =>
      list.length === 0 ? wanted.length === 0 : list.every(isWanted);
    return this.#narrow({ rangeLists: this.#kept.rangeLists.filter(matches) });
  }

  /** Ascending. */
  getZones(): number[] {
    return [...this.#kept.zones];
  }

  /** By band, then zone, then range, then statistic. */
  results(): ZonalResult[] {
    const [all, kept] = [this.#all, this.#kept];
    const results: ZonalResult[] = [];
    for (const band of kept.bands) {
      for (const zone of kept.zones) {
        for (const ranges of kept.rangeLists) {
          const series = all.bands.indexOf(band) * all.rangeLists.length + all.rangeLists.indexOf(ranges);
          for (const figure of kept.statistics.flatMap((each) => this.#measurements.figures(zone, series, each))) {
            results.push({ band, zone, ranges, ...figure });
          }
        }
      }
    }
    return results;
  }

  #narrow(axes: Partial<Axes>): ZonalStats {
    return new ZonalStats(this.#measurements, this.#all, { ...this.#kept, ...axes }, this.warnings);
  }
}

function includesSorted(sorted: readonly number[], wanted: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === wanted;
}

export function toZonalStats(
  measurements: Measurements,
  axes: Omit<Axes, "zones">,
  warnings: readonly string[],
): ZonalStats {
  const zones = (measurements.keys() as number[]).sort((a, b) => a - b);
  return construct(measurements, { ...axes, zones }, warnings);
}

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
import { fromGroupKey, toGroupKey } from "./classified-task.js";

/** The value of the pivot, if there are pivots, and then that of each classifier. */
export type ClassKey = readonly number[];

export interface ClassifiedResult extends SeriesResult {
  /** The position of the pivot, and 0 without pivots. */
  readonly pivot: number;
  readonly key: ClassKey;
}

/** A Map that finds its keys by their numbers, and not by their identity. */
class ClassMap<Value> extends Map<ClassKey, Value> {
  readonly #keys = new Map<string, ClassKey>();

  override get(key: ClassKey): Value | undefined {
    return super.get(this.#known(key));
  }

  override has(key: ClassKey): boolean {
    return super.has(this.#known(key));
  }

  override set(key: ClassKey, value: Value): this {
    const known = this.#known(key);
    this.#keys.set(String(known), known);
    return super.set(known, value);
  }

  override delete(key: ClassKey): boolean {
    return super.delete(this.#known(key));
  }

  #known(key: ClassKey): ClassKey {
    return this.#keys.get(String(key)) ?? key;
  }
}

/** The tuples that occur under one pivot, ascending. */
interface PivotKeys {
  readonly pivot: number;
  readonly keys: readonly ClassKey[];
}

function compareKeys(a: ClassKey, b: ClassKey): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i];
  return a.length - b.length;
}

function findKey(sorted: readonly ClassKey[], wanted: ClassKey): ClassKey[] {
  const found = sorted[firstPositionWhere(sorted, (key) => compareKeys(key, wanted) >= 0)];
  return found && compareKeys(found, wanted) === 0 ? [found] : [];
}

/** The results of ClassifiedStats. */
export class ClassifiedStats extends FilterableResults<ClassifiedStats> {
  readonly #pivots: readonly PivotKeys[];

  constructor(view: ResultView, pivots: readonly PivotKeys[]) {
    super(view);
    this.#pivots = pivots;
  }

  /** By its position in "pivotClassifiers". Its map is then the only one in `results()`. */
  pivot(pivot: number): ClassifiedStats {
    return new ClassifiedStats(
      this[VIEW],
      this.#pivots.filter((each) => each.pivot === pivot),
    );
  }

  /** A lone number stands for a key of one. */
  key(key: ClassKey | number): ClassifiedStats {
    const wanted = typeof key === "number" ? [key] : key;
    return new ClassifiedStats(
      this[VIEW],
      this.#pivots.map(({ pivot, keys }) => ({ pivot, keys: findKey(keys, wanted) })),
    );
  }

  /** A map for each pivot, or one without pivots. Its keys ascend, and a key's results go by band, range and statistic. */
  results(): Map<ClassKey, ClassifiedResult[]>[] {
    const view = this[VIEW];
    return this.#pivots.map(({ pivot, keys }) => {
      const byKey = new ClassMap<ClassifiedResult[]>();
      for (const key of keys) {
        const results = view.kept.bands.flatMap((band) => view.resultsOf(toGroupKey(pivot, key), band));
        if (results.length > 0)
          byKey.set(
            key,
            results.map((result) => ({ pivot, key, ...result })),
          );
      }
      return byKey;
    });
  }

  /** All results in one list, since JSON has no maps. */
  toJSON(): ClassifiedResult[] {
    return this.results().flatMap((byKey) => [...byKey.values()].flat());
  }

  protected override [GROUPS](): NamedGroups {
    const namesPivot = this.#pivots.length > 1;
    const groups = this.#pivots.flatMap(({ pivot, keys }) =>
      keys.map((key) => ({ key: toGroupKey(pivot, key), cells: namesPivot ? [pivot, ...key] : key })),
    );
    const keyColumns = (this.#pivots.find(({ keys }) => keys[0])?.keys[0] ?? []).map((_, index) => `key${index}`);
    return { columns: namesPivot ? ["pivot", ...keyColumns] : keyColumns, groups };
  }

  protected override [WITH_VIEW](view: ResultView): ClassifiedStats {
    return new ClassifiedStats(view, this.#pivots);
  }
}

export function toClassifiedStats(measurements: Measurements, axes: Axes, pivotCount: number): ClassifiedStats {
  const pivots = Array.from({ length: Math.max(1, pivotCount) }, (_, pivot) => ({ pivot, keys: [] as ClassKey[] }));
  for (const key of measurements.keys()) {
    const { pivot, tuple } = fromGroupKey(key as string);
    pivots[pivot].keys.push(Object.freeze(tuple));
  }
  for (const { keys } of pivots) keys.sort(compareKeys);
  return new ClassifiedStats(new ResultView(measurements, axes), pivots);
}

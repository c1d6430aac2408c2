import { describeValue, RasterGraphError } from "@rastergraph/core";

/** One step of a look-up over several columns: each key narrows it, until only results are left. */
export abstract class SearchStructure<R> {
  /** Every result that is still possible. */
  get(): Set<R>;
  /** What is left for a key. Never null: without a match it is an `EmptySearchStructure`. */
  get(key: unknown): SearchStructure<R>;
  get(...keys: unknown[]): Set<R> | SearchStructure<R> {
    return keys.length === 0 ? this.results() : this.narrow(keys[0]);
  }

  /** The one result. Several are an error, and so is none unless there is a default. */
  getUnique(): R;
  getUnique<D>(defaultValue: D): R | D;
  getUnique(...defaults: unknown[]): unknown {
    const results = [...this.results()];
    if (results.length === 1) return results[0];
    if (results.length > 1) {
      throw new RasterGraphError("AMBIGUOUS_VALUE", `getUnique: expected one result; found ${describeValue(results)}`);
    }
    if (defaults.length > 0) return defaults[0];
    throw new RasterGraphError("UNMATCHED_VALUE", "getUnique: there is no result. Pass a default value to get instead");
  }

  /** Adds what another holds, which stays unchanged. Nothing is ever overwritten. */
  abstract merge(other: SearchStructure<R>): void;

  /** Later changes to either do not reach the other. */
  abstract copy(): SearchStructure<R>;

  /** How many keys lead to the results. Undefined while it holds nothing. */
  abstract get columns(): number | undefined;

  protected abstract results(): Set<R>;

  protected abstract narrow(key: unknown): SearchStructure<R>;
}

export function checkColumns(owner: string, expected: number | undefined, found: number | undefined): void {
  if (expected === undefined || found === undefined || expected === found) return;
  const problem = `every result must lie behind the same number of ranges, here ${expected}; found ${found}`;
  throw new RasterGraphError("INVALID_ARGUMENT", `${owner}: ${problem}`);
}

/** The end of a look-up: a set of results, in the order in which they were added. Further keys change nothing. */
export class ResultStructure<R> extends SearchStructure<R> {
  readonly #results: Set<R>;

  constructor(results: Iterable<R> = []) {
    super();
    this.#results = new Set(results);
  }

  static createWith<R>(result: R): ResultStructure<R> {
    return new ResultStructure([result]);
  }

  override get columns(): number {
    return 0;
  }

  override merge(other: SearchStructure<R>): void {
    checkColumns("ResultStructure", 0, other.columns);
    for (const result of other.get()) this.#results.add(result);
  }

  override copy(): ResultStructure<R> {
    return new ResultStructure(this.#results);
  }

  protected override results(): Set<R> {
    return new Set(this.#results);
  }

  protected override narrow(): this {
    return this;
  }
}

/** What a key without a match leaves. */
export class EmptySearchStructure<R> extends SearchStructure<R> {
  override get columns(): undefined {
    return undefined;
  }

  override merge(): never {
    throw new RasterGraphError("INVALID_ARGUMENT", "An EmptySearchStructure stays empty. Put a range in its parent");
  }

  override copy(): this {
    return this;
  }

  protected override results(): Set<R> {
    return new Set();
  }

  protected override narrow(): this {
    return this;
  }
}

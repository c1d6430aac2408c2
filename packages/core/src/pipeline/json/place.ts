import { RasterGraphError } from "../../errors.js";
import { isRecord } from "../../records.js";
import { describeValue, offerNames } from "../../wording.js";

const DEEPEST = 100;

/** A place in a JSON document, for messages. */
export class Place {
  constructor(
    private readonly code: string,
    private readonly document: string,
    private readonly path = "$",
    private readonly depth = 0,
  ) {}

  at(key: string | number): Place {
    if (this.depth === DEEPEST) this.refuse(`it is nested deeper than ${DEEPEST}`);
    const step = /^[a-z_$][\w$]*$/i.test(String(key)) ? `.${key}` : `[${describeValue(key)}]`;
    return new Place(this.code, this.document, this.path + step, this.depth + 1);
  }

  toString(): string {
    return `${this.document}, at ${this.path}`;
  }

  refuse(problem: string, cause?: unknown): never {
    throw new RasterGraphError(this.code, `${this}: ${problem}`, { cause });
  }

  /** Gives this place to whatever `work` refuses. */
  attempt<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      if (!(cause instanceof RasterGraphError) || cause.code === this.code) throw cause;
      return this.refuse(cause.message, cause);
    }
  }

  /** An object, which may be left out. With `members`, it has no others. */
  record(value: unknown, members?: readonly string[]): Readonly<Record<string, unknown>> {
    if (value === undefined) return {};
    if (!isRecord(value)) return this.refuse(`expected an object; found ${describeValue(value)}`);
    const unknown = members && Object.keys(value).find((key) => !members.includes(key));
    if (members && unknown !== undefined) this.at(unknown).refuse(`no such member. ${offerNames(unknown, members)}`);
    return value;
  }

  /** A list, which may be left out. */
  list(value: unknown = []): readonly unknown[] {
    return Array.isArray(value) ? value : this.refuse(`expected a list; found ${describeValue(value)}`);
  }

  text(value: unknown): string {
    return typeof value === "string" ? value : this.refuse(`expected a string; found ${describeValue(value)}`);
  }
}

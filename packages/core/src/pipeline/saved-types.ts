// What the packages above core add to the JSON format. The names and the data here are part of that format.
import type { AnyDescriptor } from "../descriptor/descriptor.js";
import type { Hints } from "../descriptor/hints.js";
import type { NodeState } from "../graph/node-state.js";
import type { RenderedOp, RequestOptions } from "../graph/rendered-op.js";
import { Range, type RangeLike, rangeToData } from "../range.js";

/** A class whose instances are saved as `{ "$name": data }`. The data may hold nodes. */
export interface ValueType {
  readonly name: string;
  /** Undefined for a value of another type. */
  save(value: object): unknown;
  /** Must check the data, which anyone may have edited. */
  load(data: unknown): unknown;
}

/** A kind of source, saved as the member `name` of a pipeline's source, beside `options`. */
export interface SourceType {
  readonly name: string;
  readonly descriptor: AnyDescriptor;
  /** Where the image comes from, for people. It holds no secret. */
  describe(state: NodeState): string | undefined;
  /** Undefined if the image cannot be found again, as one from a Blob cannot. */
  save(state: NodeState): { readonly data: unknown; readonly options?: object; readonly label?: string } | undefined;
  open(data: unknown, options: object & Hints & RequestOptions): RenderedOp | Promise<RenderedOp>;
}

export const valueTypes: ValueType[] = [
  {
    name: "range",
    save: (value) => (value instanceof Range ? rangeToData(value) : undefined),
    load: (data) => new Range(data as RangeLike),
  },
];

export const sourceTypes: SourceType[] = [];

export function registerSavedTypes(values: readonly ValueType[], sources: readonly SourceType[]): void {
  valueTypes.push(...values.filter((type) => !valueTypes.includes(type)));
  sourceTypes.push(...sources.filter((type) => !sourceTypes.includes(type)));
}

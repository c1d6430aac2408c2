import {
  inheritedNoData,
  type Layout,
  type OperatorDescriptor,
  type ParameterTable,
  param,
  type RenderingHints,
  type SourceTable,
} from "@rastergraph/core";
import { isFloat } from "@rastergraph/kernel";
import { finite } from "../parameters.js";

export const ONE_SOURCE = { source0: { help: "The image" } } as const;
export const TWO_SOURCES = { source0: { help: "The first image" }, source1: { help: "The second image" } } as const;

const BY_BAND = "one for each band, or one for all";

/** Numbers that may be infinite or NaN. */
export const numbersByBand = (help: string): ReturnType<typeof param.list<number, number>> =>
  param.list(param.number(`${help}: ${BY_BAND}`));

export const finiteByBand = (help: string): ReturnType<typeof param.list<number, number>> =>
  param.list(finite(`${help}: ${BY_BAND}`));

export function refuseFloats(layouts: readonly Layout[]): string | undefined {
  const float = layouts.find(({ dataType }) => isFloat(dataType));
  return float && `it takes integer samples; found ${float.dataType}. Convert them first, with Format`;
}

/** How a result marks no-data, when the operator makes some of its own. */
export function layoutWithGaps(context: { layouts: readonly Layout[]; hints: RenderingHints }): Partial<Layout> {
  const [source] = context.layouts;
  return inheritedNoData([{ ...source, hasMask: true }], context.hints.dataType ?? source.dataType);
}

/** What `definePointOperator` gives for an operator that prepares nothing. */
export type PointDescriptor<
  Name extends string,
  S extends SourceTable,
  P extends ParameterTable = Record<never, never>,
> = OperatorDescriptor<Name, S, P, Record<never, never>, undefined>;

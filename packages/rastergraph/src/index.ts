// The public surface. Each package lists its part in its api.ts.
import type { ByName } from "@rastergraph/core";
import type { OPERATORS } from "@rastergraph/ops";

export * from "@rastergraph/core/api";
export * from "@rastergraph/geometry/api";
export * from "@rastergraph/io/api";
export type { DataType, SampleArray } from "@rastergraph/kernel";
export * from "@rastergraph/ops/api";

type BuiltInOperators = ByName<typeof OPERATORS>;

declare module "@rastergraph/core" {
  interface Operators extends BuiltInOperators {}
}

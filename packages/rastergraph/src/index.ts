// The public surface. Each package lists its part in its api.ts.
import type { ByName } from "@rastergraph/core";
import type { JIFFLE_OPERATORS } from "@rastergraph/jiffle";
import type { OPERATORS } from "@rastergraph/ops";

export * from "@rastergraph/core/api";
export * from "@rastergraph/geometry/api";
export * from "@rastergraph/io/api";
export * from "@rastergraph/jiffle/api";
export type { DataType, SampleArray } from "@rastergraph/kernel";
export * from "@rastergraph/ops/api";

type BuiltInOperators = ByName<typeof OPERATORS> & ByName<typeof JIFFLE_OPERATORS>;

// On the module that declares it: through a re-export, a user's own additions would replace these.
declare module "@rastergraph/core/descriptor" {
  interface Operators extends BuiltInOperators {}
}

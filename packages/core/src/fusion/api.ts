export type { Condition, Expression } from "@rastergraph/kernel";
export { definePointOperator, type PointSource, type SampleContext } from "./point-operator.js";
export * as px from "./public-px.js";

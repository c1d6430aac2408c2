import type { Task } from "@rastergraph/core";
import { JiffleDescriptor } from "./operator/descriptor.js";
import { ReserveValue } from "./operator/reserved-value.js";
import { RoiOfImage } from "./operator/roi-of-image.js";
import { JiffleScript } from "./operator/script-node.js";
import { JiffleSource } from "./operator/source-masks.js";

export * from "./api.js";
export { completeScript } from "./compile/complete.js";
export { preferringNoData } from "./operator/reserved-value.js";
export { provideScriptFiles, scriptTextOf } from "./runtime/script-text.js";

export const JIFFLE_OPERATORS = [JiffleDescriptor, JiffleScript, JiffleSource, RoiOfImage, ReserveValue] as const;
export const JIFFLE_TASKS: readonly Task[] = [];

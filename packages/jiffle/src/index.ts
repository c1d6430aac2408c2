import { JiffleDescriptor } from "./operator/descriptor.js";
import { ReserveValue } from "./operator/reserved-value.js";
import { JiffleScript, PreparedJiffleScript } from "./operator/script-node.js";

export * from "./api.js";
export { completeScript } from "./compile/complete.js";
export { preferringNoData } from "./operator/reserved-value.js";
export { provideScriptFiles, scriptTextOf } from "./runtime/script-text.js";

export const JIFFLE_OPERATORS = [JiffleDescriptor, JiffleScript, PreparedJiffleScript, ReserveValue] as const;

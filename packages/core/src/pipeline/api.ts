export { loadPipeline } from "./json/read.js";
export type { PipelineJson } from "./json/write.js";
export { composePipelines, definePipeline, type Pipeline } from "./pipeline.js";
export type { Placeholder } from "./placeholders.js";
export type { Stage } from "./stage.js";

import type { Task } from "@rastergraph/core";
import { FileSource } from "./raster/file-source.js";
import { WRITE_OPERATORS, WRITE_TASKS } from "./write/index.js";

export const FILE_OPERATORS = [FileSource, ...WRITE_OPERATORS];
export const FILE_TASKS: readonly Task[] = [...WRITE_TASKS];

import type { Task } from "@rastergraph/core";
import { GeoTiffSource } from "./tiff/geotiff-image.js";
import { WRITE_OPERATORS, WRITE_TASKS } from "./write/index.js";

export const FILE_OPERATORS = [GeoTiffSource, ...WRITE_OPERATORS];
export const FILE_TASKS: readonly Task[] = [...WRITE_TASKS];

import type { Task } from "@rastergraph/core";
import { GeoTiffSource } from "./tiff/geotiff-image.js";

export const FILE_OPERATORS = [GeoTiffSource];
export const FILE_TASKS: readonly Task[] = [];

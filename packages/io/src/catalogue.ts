import type { Task } from "@rastergraph/core";
import { FileSource } from "./raster/file-source.js";
import { surveyColours } from "./write/colours/survey.js";
import { colourPatches } from "./write/png/write-png.js";
import { encodeTiles } from "./write/tiff/encode-tiles.js";

export const FILE_OPERATORS = [FileSource];
export const FILE_TASKS: readonly Task[] = [encodeTiles, surveyColours, colourPatches];

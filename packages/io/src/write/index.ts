import type { Task } from "@rastergraph/core";
import { encodeTiles } from "./tiff/encode-tiles.js";

export { COMPRESSIONS, type Compression, RESAMPLINGS, type Resampling } from "./tiff/stored-image.js";

export const WRITE_OPERATORS = [] as const;
export const WRITE_TASKS: readonly Task[] = [encodeTiles];

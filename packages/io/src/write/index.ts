import type { Task } from "@rastergraph/core";
import { surveyColours } from "./colours/survey.js";
import { colourPatches } from "./png/write-png.js";
import { encodeTiles } from "./tiff/encode-tiles.js";

export * from "./colours/choose-colouring.js";
export * from "./colours/colour-tile.js";
export { RAMP_NAMES, type RampName } from "./colours/ramps.js";
export { type Survey, surveyTile } from "./colours/survey.js";
export { COMPRESSIONS, type Compression, RESAMPLINGS, type Resampling } from "./tiff/stored-image.js";

export const WRITE_OPERATORS = [] as const;
export const WRITE_TASKS: readonly Task[] = [encodeTiles, surveyColours, colourPatches];

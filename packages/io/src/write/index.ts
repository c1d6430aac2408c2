export * from "./colours/choose-colouring.js";
export * from "./colours/colour-tile.js";
export { RAMP_NAMES, type RampName } from "./colours/ramps.js";
export { type Survey, surveyTile } from "./colours/survey.js";
export { COMPRESSIONS, type Compression, RESAMPLINGS, type Resampling } from "./tiff/stored-image.js";

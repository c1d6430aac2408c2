import * as descriptors from "./api.js";

export const AREA_OPERATORS = Object.values(descriptors);

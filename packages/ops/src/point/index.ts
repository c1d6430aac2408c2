import * as descriptors from "./api.js";

export const POINT_OPERATORS = Object.values(descriptors);

export { CONTOUR_BANDS_PROPERTY_NAME, CONTOUR_PROPERTY_NAME, ContourDescriptor } from "./contour.js";

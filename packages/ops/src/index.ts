export * from "./api.js";
export * from "./catalogue.js";
export { contourBands, contourLines } from "./contour/contour.js";
export { regionPolygons } from "./regions/vectorize.js";
export { SAVED_ARRAY } from "./sources/saved-array.js";
export { isPerClass, parseStatistic } from "./statistics/statistic.js";
export { Histogram } from "./summaries/histogram-result.js";
export { type GeometrySource, type GeometryStream, openGeometry } from "./tracing/geometry-source.js";

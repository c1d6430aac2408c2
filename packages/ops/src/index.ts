export * from "./api.js";
export * from "./catalogue.js";
export { SAVED_ARRAY } from "./sources/saved-array.js";
export { isPerClass, parseStatistic } from "./statistics/statistic.js";

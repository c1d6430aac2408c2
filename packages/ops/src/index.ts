export * from "./api.js";
export * from "./catalogue.js";
export { isPerClass, parseStatistic } from "./statistics/statistic.js";

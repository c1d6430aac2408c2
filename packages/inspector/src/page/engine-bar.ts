import type { Status } from "../messages.js";
import { element, fill } from "./dom.js";
import { formatBytes, formatCount } from "./format.js";

export function showEngine(host: HTMLElement, status: Status): void {
  const { cacheBytes, cacheBudget, cacheHits, cacheMisses, tilesComputed, bytesRead, threads } = status;
  const gauge = element("meter", { max: cacheBudget, value: cacheBytes, ariaLabel: "Cache use" });
  const texts = [
    `${formatCount(cacheHits)} hits, ${formatCount(cacheMisses)} misses`,
    `${formatCount(tilesComputed)} tiles computed`,
    `${formatBytes(bytesRead)} read`,
    `${threads} worker ${threads === 1 ? "thread" : "threads"}`,
  ];
  fill(
    host,
    element("span", {}, "Cache ", gauge, ` ${formatBytes(cacheBytes)} of ${formatBytes(cacheBudget)}`),
    ...texts.map((text) => element("span", {}, text)),
  );
}

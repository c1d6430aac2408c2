import type { Status } from "../messages.js";
import { element, fill } from "./dom.js";
import { formatBytes, formatCount } from "./format.js";

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export function showEngine(host: HTMLElement, status: Status): void {
  const { cacheBytes, cacheBudget, cacheHits, cacheMisses, tilesComputed, bytesRead, threads } = status;
  const gauge = element("meter", { max: cacheBudget, value: cacheBytes, ariaLabel: "Cache use" });
  const texts = [
    `${counted(cacheHits, "hit")}, ${counted(cacheMisses, "miss", "misses")}`,
    `${counted(tilesComputed, "tile")} computed`,
    `${formatBytes(bytesRead)} read`,
    counted(threads, "worker thread"),
  ];
  fill(
    host,
    element("span", {}, "Cache ", gauge, ` ${formatBytes(cacheBytes)} of ${formatBytes(cacheBudget)}`),
    ...texts.map((text) => element("span", {}, text)),
  );
}

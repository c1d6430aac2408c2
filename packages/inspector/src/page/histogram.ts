import type { HistogramView } from "../messages.js";
import { element, svg } from "./dom.js";
import { formatCount, formatNumber } from "./format.js";

const TICKS = [0, 0.25, 0.5, 0.75, 1];

export function histogramChart({ low, high, counts }: HistogramView, name: string): HTMLElement {
  const [most, total] = [Math.max(1, ...counts), counts.reduce((sum, count) => sum + count, 0)];
  const valueAt = (share: number): string => formatNumber(low + share * (high - low), 5);
  // A bin that is not empty stays visible beside a very full one.
  const heightOf = (count: number): number => (count > 0 ? Math.max(0.008, count / most) : 0);
  const bars = counts.map((count, bin) => `M${bin},1v${-heightOf(count)}h1V1z`).join("");
  const marker = svg("rect", { class: "marker", width: 0, height: 1 });
  const chart = svg(
    "svg",
    { viewBox: `0 0 ${counts.length} 1`, preserveAspectRatio: "none", role: "img", "aria-label": `Histogram ${name}` },
    svg("path", { d: bars }),
    marker,
  );
  const summary = `${formatCount(total)} samples, up to ${formatCount(most)} in a bin`;
  const detail = element("span", {}, summary);
  chart.onpointermove = ({ clientX }) => {
    const { left, width } = chart.getBoundingClientRect();
    const bin = Math.max(0, Math.min(counts.length - 1, Math.floor(((clientX - left) / width) * counts.length)));
    marker.setAttribute("x", String(bin));
    marker.setAttribute("width", "1");
    detail.textContent = `${valueAt(bin / counts.length)} to ${valueAt((bin + 1) / counts.length)}: ${formatCount(counts[bin])}`;
  };
  chart.onpointerleave = () => {
    marker.setAttribute("width", "0");
    detail.textContent = summary;
  };
  const axis = element("div", { className: "axis" }, ...TICKS.map((share) => element("span", {}, valueAt(share))));
  return element("figure", {}, element("figcaption", {}, element("b", {}, name), detail), chart, axis);
}

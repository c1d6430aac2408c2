import type { CellView } from "../messages.js";

export function formatNumber(value: number, digits = 7): string {
  if (Number.isSafeInteger(value)) return String(value);
  const wholeDigits = Math.abs(value) < 1e15 ? Math.floor(Math.log10(Math.abs(value))) + 1 : 0;
  return String(Number(value.toPrecision(Math.max(digits, wholeDigits))));
}

export function formatCell(cell: CellView): string {
  return typeof cell === "number" ? formatNumber(cell) : (cell ?? "–");
}

export function formatTime(milliseconds: number): string {
  return milliseconds < 1000
    ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
    : `${(milliseconds / 1000).toFixed(1)} s`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${formatNumber(bytes / 1024 ** power, 3)} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

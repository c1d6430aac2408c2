const BAR_WIDTH = 30;
const ERASE_LINE = "\r\u001b[K";

/** Draws only on a terminal, and only when the percentage changes. */
export function showProgress(stream: NodeJS.WriteStream): { update(fraction: number): void; clear(): void } {
  let shown = -1;
  return {
    update: (fraction) => {
      const percent = Math.floor(100 * fraction);
      if (!stream.isTTY || percent === shown) return;
      shown = percent;
      const bar = "#".repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, "-");
      stream.write(percent < 100 ? `${ERASE_LINE}[${bar}] ${percent}%` : ERASE_LINE);
    },
    clear: () => {
      if (shown >= 0 && shown < 100) stream.write(ERASE_LINE);
    },
  };
}

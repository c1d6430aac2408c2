import type { GeoTransform } from "@rastergraph/core";
import { centreToCorner, isUsableTransform, readNumber } from "./numbers.js";
import { refuseDamage } from "./refusals.js";

/** Six numbers: the step along a row, the step down a column, and the centre of the first pixel, each as x and y. */
export function readWorldFile(name: string, text: string): GeoTransform {
  const numbers = text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (line.match(/[^\s\cZ]+/g) ?? []).map((word) => ({ word, line: index + 1 })))
    .slice(0, 7)
    .map(({ word, line }) => readNumber(name, `a value on line ${line}`, word));
  if (numbers.length !== 6) {
    refuseDamage(name, `a world file has six numbers, and it has ${numbers.length > 6 ? "more" : numbers.length}`);
  }
  const [xPerColumn, yPerColumn, xPerRow, yPerRow, x, y] = numbers;
  const transform = centreToCorner([x, xPerColumn, xPerRow, y, yPerColumn, yPerRow]);
  return isUsableTransform(transform) ? transform : refuseDamage(name, "its numbers give pixels no size or no place");
}

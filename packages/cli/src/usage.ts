import { RasterGraphError } from "@rastergraph/core";
import { InvalidArgumentError, Option } from "commander";

const WRONG_CALL_CODES = new Set([
  "WRONG_CALL",
  "UNKNOWN_OPERATOR",
  "UNKNOWN_PARAMETER",
  "MISSING_PARAMETER",
  "INVALID_PARAMETER",
  "INVALID_SCRIPT",
]);

/** The user must change the command line, as opposed to a file or the machine. */
export function isWrongCall(error: unknown): boolean {
  return error instanceof RasterGraphError && WRONG_CALL_CODES.has(error.code);
}

export function wrongCall(message: string): never {
  throw new RasterGraphError("WRONG_CALL", message);
}

/** A parser for commander. */
export function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a whole number.");
}

/** A parser for commander. */
export function finiteNumber(text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Expected a number.");
}

/** A parser for commander. */
export function finiteNumbers(text: string): number[] {
  return text.split(",").map(finiteNumber);
}

/** A parser for commander. Takes the count from 1 that GDAL's tools use, and gives the library's count from 0. */
export function bandNumber(text: string): number {
  if (wholeNumber(text) > 0) return Number(text) - 1;
  throw new InvalidArgumentError("Bands count from 1 here, as in GDAL's tools: the first is --band 1.");
}

export function checkBand(band: number, numBands: number, path: string): void {
  if (band >= numBands) wrongCall(`--band ${band + 1} does not exist: ${path} has ${numBands} band(s), counted from 1`);
}

export const rawOption = (): Option => new Option("--raw", "use the stored values, without scale and offset");

export const bandOption = (): Option =>
  new Option("--band <n>", "the band, counted from 1 (default: 1)").argParser(bandNumber);

import { messageOf, RasterGraphError, TileError } from "../errors.js";

/** Structured cloning drops an error's class and fields, so errors cross as this. */
export interface ErrorData {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
  readonly isOurs: boolean;
  /** Its own numbers, such as the line of a script. */
  readonly details?: Readonly<Record<string, unknown>>;
  readonly tile?: readonly [operator: string, tileX: number, tileY: number];
  readonly cause?: ErrorData;
}

const DEEPEST_CAUSE = 8;

export function toErrorData(thrown: unknown, depth = 0): ErrorData {
  if (!(thrown instanceof Error)) return { name: "Error", message: messageOf(thrown), isOurs: false };
  const { name, message, stack, cause } = thrown;
  return {
    name,
    message,
    stack,
    code: "code" in thrown ? String(thrown.code) : undefined,
    details: Object.fromEntries(Object.entries(thrown).filter(([, value]) => typeof value === "number")),
    isOurs: thrown instanceof RasterGraphError,
    tile: thrown instanceof TileError ? [thrown.operator, thrown.tileX, thrown.tileY] : undefined,
    cause: cause === undefined || depth === DEEPEST_CAUSE ? undefined : toErrorData(cause, depth + 1),
  };
}

export function fromErrorData({ name, message, stack, code, isOurs, details, tile, cause }: ErrorData): Error {
  const options = cause && { cause: fromErrorData(cause) };
  if (tile) return Object.assign(new TileError(...tile, options?.cause), { stack });
  const error = isOurs ? new RasterGraphError(code as string, message, options) : new Error(message, options);
  return Object.assign(error, details, { name, stack }, code === undefined ? {} : { code });
}

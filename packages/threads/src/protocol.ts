import {
  type Counters,
  type Job,
  messageOf,
  RasterGraphError,
  type Run,
  type StepTime,
  TileError,
} from "@rastergraph/core";

export type ToWorker =
  | { readonly type: "start"; readonly cacheBytes: number }
  | { readonly type: "open"; readonly jobId: number; readonly job: Job }
  | { readonly type: "run"; readonly jobId: number; readonly run: Run }
  /** Also stops the job's runs. */
  | { readonly type: "close"; readonly jobId: number }
  | { readonly type: "clearCache" };

export interface RunReport {
  readonly type: "done";
  readonly partial?: unknown;
  readonly error?: ErrorData;
  /** Since the last report. */
  readonly counters: Counters;
  readonly times: readonly [hash: string, time: StepTime][];
  readonly cacheBytes: number;
}

/** A worker answers its runs in the order in which it got them. */
export type FromWorker = { readonly type: "ready" } | RunReport;

/** Structured cloning drops an error's class and fields, so errors cross as this. */
export interface ErrorData {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: string;
  readonly isOurs: boolean;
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
    isOurs: thrown instanceof RasterGraphError,
    tile: thrown instanceof TileError ? [thrown.operator, thrown.tileX, thrown.tileY] : undefined,
    cause: cause === undefined || depth === DEEPEST_CAUSE ? undefined : toErrorData(cause, depth + 1),
  };
}

export function fromErrorData({ name, message, stack, code, isOurs, tile, cause }: ErrorData): Error {
  const options = cause && { cause: fromErrorData(cause) };
  if (tile) return Object.assign(new TileError(...tile, options?.cause), { stack });
  const error = isOurs ? new RasterGraphError(code as string, message, options) : new Error(message, options);
  return Object.assign(error, { name, stack }, code === undefined ? {} : { code });
}

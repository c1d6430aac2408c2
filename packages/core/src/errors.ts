/** Codes are stable: programs may branch on them. */
export type ErrorCode =
  | "UNKNOWN_OPERATOR"
  | "DUPLICATE_OPERATOR"
  | "UNKNOWN_PARAMETER"
  | "MISSING_PARAMETER"
  | "INVALID_PARAMETER"
  | "MISSING_SOURCE"
  | "INVALID_SOURCE"
  | "GRID_MISMATCH"
  | "CYCLE"
  | "UNKNOWN_PROPERTY"
  | "INVALID_ARGUMENT"
  | "OUT_OF_BOUNDS"
  | "LIMIT_EXCEEDED"
  | "TILE_FAILED"
  | "WORKER_FAILED"
  | "ABORTED"
  | "IO_FAILED"
  | "SOURCE_CHANGED"
  | "INVALID_FILE"
  | "UNSUPPORTED_FORMAT"
  | "UNKNOWN_CRS"
  | "NO_OVERLAP"
  | "CRS_NOT_LOADED"
  | "INVALID_SCRIPT"
  | "SCRIPT_FAILED"
  | "UNMATCHED_VALUE"
  | "AMBIGUOUS_VALUE"
  | "OVERLAPPING_RANGES"
  | "OVERLAY_FAILED"
  | "INVALID_PIPELINE"
  | "CANNOT_SAVE"
  | "CLUSTER_UNAVAILABLE"
  | "NOT_DISTRIBUTABLE"
  | "NOT_ALLOWED"
  | "MISSING_DEPENDENCY"
  | (string & {});

export class RasterGraphError extends Error {
  override name = "RasterGraphError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Computing a tile failed. `cause` holds the original error. */
export class TileError extends RasterGraphError {
  override name = "TileError";

  constructor(
    /** The operator of the node that failed, which may lie upstream of the one that was asked. */
    readonly operator: string,
    readonly tileX: number,
    readonly tileY: number,
    cause: unknown,
  ) {
    super("TILE_FAILED", `${operator} failed on tile (${tileX}, ${tileY}): ${messageOf(cause)}`, { cause });
  }
}

/** Named as the platform names its own, so that the usual `error.name` test works. */
export function abortError(reason: unknown): RasterGraphError {
  const error = new RasterGraphError("ABORTED", "The request was aborted", { cause: reason });
  error.name = "AbortError";
  return error;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal.reason);
}

/** Stops waiting on an abort, although the work behind the promise may go on. */
export function untilAborted<T>(result: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return result;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal.reason));
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort, { once: true });
    result.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

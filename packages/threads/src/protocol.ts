import type { Counters, ErrorData, Job, Run, StepTime } from "@rastergraph/core";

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

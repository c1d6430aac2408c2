// What a cluster keeps in Redis beside BullMQ's queue: each job's graph and results, and which workers are alive.
import type { Counters, Run } from "@rastergraph/core";
import type { Redis } from "ioredis";

/** Set by the build. */
declare const PACKAGE_VERSION: string;

/** Jobs are internal data, so only machines with the same release share a queue. */
export const QUEUE_NAME: string = `rastergraph-${PACKAGE_VERSION}`;
export const RELEASE: string = PACKAGE_VERSION;
/** It carries the id of each chunk that is done. */
export const DONE_CHANNEL: string = `${QUEUE_NAME}:done`;
/** It carries the hash of each job that has ended. */
export const ENDED_CHANNEL: string = `${QUEUE_NAME}:ended`;

/** How long an interrupted job can be resumed. */
const KEEP_SECONDS = 24 * 60 * 60;
const WORKER_LEASE_MILLISECONDS = 4000;
const WORKERS_KEY = `${QUEUE_NAME}:workers`;

/** The data of a BullMQ job. */
export interface ChunkTicket {
  readonly job: string;
  /** A `Chunk` on the wire, in base64. */
  readonly chunk: string;
  /** Tells a failure of this attempt at the job from one that an earlier attempt left behind. */
  readonly session: string;
}

export interface Chunk {
  readonly runs: readonly Run[];
  /** The members of the task's set-up that are cut to these runs. */
  readonly setup?: object;
}

export interface ChunkResult {
  /** One for each run. */
  readonly partials: readonly unknown[];
  readonly counters: Counters;
}

const keysOf = (job: string): [graph: string, results: string] => [
  `${QUEUE_NAME}:${job}:graph`,
  `${QUEUE_NAME}:${job}:results`,
];

/** Only while the job is wanted, so that a straggler leaves nothing behind; and only once. */
const PUT_RESULT = `
  if redis.call("exists", KEYS[1]) == 0 then return end
  redis.call("hsetnx", KEYS[2], ARGV[1], ARGV[2])
  redis.call("expire", KEYS[2], ${KEEP_SECONDS})
  redis.call("publish", ARGV[3], ARGV[1])`;

/** By Redis's clock, since those of the machines may differ. */
const NOW = `local time = redis.call("time") local now = time[1] * 1000 + math.floor(time[2] / 1000)`;
const RENEW_LEASE = `${NOW}
  redis.call("zremrangebyscore", KEYS[1], 0, now)
  redis.call("zadd", KEYS[1], now + ${WORKER_LEASE_MILLISECONDS}, ARGV[1])
  redis.call("pexpire", KEYS[1], ${WORKER_LEASE_MILLISECONDS})`;
const LIVE_LEASES = `${NOW} return redis.call("zrangebyscore", KEYS[1], now, "+inf")`;

export class Store {
  constructor(private readonly redis: Redis) {}

  /** Sends the graph unless Redis has it. */
  async keepGraph(job: string, graph: Buffer): Promise<void> {
    const [graphKey] = keysOf(job);
    if (!(await this.redis.expire(graphKey, KEEP_SECONDS))) await this.redis.set(graphKey, graph, "EX", KEEP_SECONDS);
  }

  getGraph(job: string): Promise<Buffer | null> {
    return this.redis.getBuffer(keysOf(job)[0]);
  }

  async isWanted(job: string, chunk: string): Promise<boolean> {
    const [graphKey, resultsKey] = keysOf(job);
    const [isOpen, isDone] = await Promise.all([this.redis.exists(graphKey), this.redis.hexists(resultsKey, chunk)]);
    return isOpen === 1 && isDone === 0;
  }

  async putResult(job: string, chunk: string, result: Buffer): Promise<void> {
    await this.redis.eval(PUT_RESULT, 2, ...keysOf(job), chunk, result, DONE_CHANNEL);
  }

  getResult(job: string, chunk: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(keysOf(job)[1], chunk);
  }

  async dropResult(job: string, chunk: string): Promise<void> {
    await this.redis.hdel(keysOf(job)[1], chunk);
  }

  /** Tells the workers to stop. */
  async endJob(job: string, keepsResults: boolean): Promise<void> {
    await this.redis.unlink(keysOf(job).slice(0, keepsResults ? 1 : 2));
    await this.redis.publish(ENDED_CHANNEL, job);
  }

  /** A lease starts with the number of chunks that its worker takes at once. */
  async renewLease(lease: string): Promise<void> {
    await this.redis.eval(RENEW_LEASE, 1, WORKERS_KEY, lease);
  }

  async endLease(lease: string): Promise<void> {
    await this.redis.zrem(WORKERS_KEY, lease);
  }

  /** How many chunks the live workers take at once. */
  async countSlots(): Promise<number> {
    const leases = (await this.redis.eval(LIVE_LEASES, 1, WORKERS_KEY)) as string[];
    return leases.reduce((slots, lease) => slots + Number.parseInt(lease, 10), 0);
  }
}

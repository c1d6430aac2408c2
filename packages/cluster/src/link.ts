import { setTimeout as delay } from "node:timers/promises";
import { RasterGraphError, throwIfAborted } from "@rastergraph/core";
import type { Queue } from "bullmq";
import { EventEmitter } from "eventemitter3";
import type { Redis } from "ioredis";
import { connect, describeRedis, loadLibraries } from "./connection.js";
import { type ChunkTicket, DONE_CHANNEL, QUEUE_NAME, RELEASE, Store } from "./store.js";

const TICK_MILLISECONDS = 500;
/** Enough for a worker that was started together with the job to come up. */
const FIRST_WORKER_MILLISECONDS = 4000;

interface LinkEvents {
  done: [chunk: string];
  /** Twice a second, while Redis answers. */
  tick: [];
  lost: [error: RasterGraphError];
}

/** The coordinator's connection to a cluster. It watches that Redis and some worker are still there. */
export class Link extends EventEmitter<LinkEvents> {
  readonly store: Store;
  /** How many chunks the workers take at once. */
  slots = 0;
  failure: RasterGraphError | undefined;
  #timer: NodeJS.Timeout | undefined;

  private constructor(
    private readonly name: string,
    private readonly redis: Redis,
    private readonly subscriber: Redis,
    readonly queue: Queue<ChunkTicket>,
  ) {
    super();
    this.store = new Store(redis);
    subscriber.on("message", (_, chunk) => this.emit("done", chunk));
    // Outages are noticed by the watch.
    queue.on("error", () => undefined);
  }

  static async open(url: string, patience: number, signal?: AbortSignal): Promise<Link> {
    const [{ Queue }] = await loadLibraries();
    const redis = await connect(url);
    const subscriber = redis.duplicate().on("error", () => undefined);
    // Nobody reads BullMQ's events, so few are kept.
    const queue = new Queue<ChunkTicket>(QUEUE_NAME, { connection: redis, streams: { events: { maxLen: 1 } } });
    const link = new Link(describeRedis(url), redis, subscriber, queue);
    link.#watch(patience);
    try {
      await link.unlessLost(Promise.all([subscriber.subscribe(DONE_CHANNEL), link.#awaitWorker(signal)]));
    } catch (error) {
      link.close();
      throw error;
    }
    return link;
  }

  /** Commands wait out any outage, so whoever awaits one must also hear when we give up. */
  unlessLost<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.once("lost", reject);
      work.then(resolve, reject).finally(() => this.off("lost", reject));
    });
  }

  get isConnected(): boolean {
    return this.redis.status === "ready";
  }

  close(): void {
    clearInterval(this.#timer);
    this.queue.close().catch(() => undefined);
    this.redis.disconnect();
    this.subscriber.disconnect();
  }

  #noWorker(): RasterGraphError {
    const remedy = `Start one of release ${RELEASE} on each machine: rastergraph worker --redis URL --root DIR`;
    return new RasterGraphError("CLUSTER_UNAVAILABLE", `No worker is connected to ${this.name}. ${remedy}`);
  }

  async #awaitWorker(signal: AbortSignal | undefined): Promise<void> {
    for (const deadline = Date.now() + FIRST_WORKER_MILLISECONDS; ; await delay(50)) {
      throwIfAborted(signal);
      this.slots = await this.store.countSlots();
      if (this.slots > 0) return;
      if (Date.now() > deadline) throw this.#noWorker();
    }
  }

  /** It counts ticks, and not time, so that a long merge on this thread does not pass for an outage. */
  #watch(patience: number): void {
    let [silentTicks, idleTicks] = [0, 0];
    const mostTicks = patience / TICK_MILLISECONDS;
    const ask = async (): Promise<void> => {
      const slots = await this.store.countSlots();
      [silentTicks, idleTicks] = [0, slots > 0 ? 0 : idleTicks + 1];
      this.slots = slots || this.slots;
      this.emit("tick");
    };
    let isAsking = false;
    this.#timer = setInterval(() => {
      const silence = `Redis at ${this.name} has not answered for ${patience / 1000} s. Run the job again to resume it`;
      if (idleTicks > mostTicks) this.failure ??= this.#noWorker();
      if (silentTicks++ > mostTicks) this.failure ??= new RasterGraphError("CLUSTER_UNAVAILABLE", silence);
      if (this.failure) this.emit("lost", this.failure);
      if (isAsking) return;
      isAsking = true;
      ask()
        .catch(() => undefined)
        .finally(() => {
          isAsking = false;
        });
    }, TICK_MILLISECONDS);
  }
}

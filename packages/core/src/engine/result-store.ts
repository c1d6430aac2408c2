import type { Request } from "../descriptor/descriptor.js";
import { throwIfAborted, untilAborted } from "../errors.js";
import type { NodeState } from "../graph/node-state.js";
import type { TileCache } from "./tile-cache.js";

const SAMPLED_ITEMS = 8;
const DEEPEST_SAMPLED = 8;

/** For a result whose bulk is private: `[BYTE_SIZE]` gives the bytes that it holds. */
export const BYTE_SIZE: unique symbol = Symbol("byteSize");

/** A rough size, from a sample of each list, so that weighing a result costs far less than making it. */
function estimateBytes(value: unknown, seen = new Set<object>(), depth = 0): number {
  if (typeof value === "string") return 16 + value.length;
  if (typeof value !== "object" || value === null || seen.has(value) || depth > DEEPEST_SAMPLED) return 16;
  seen.add(value);
  if (BYTE_SIZE in value) return value[BYTE_SIZE] as number;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const items = Array.isArray(value) ? value : value instanceof Map ? [...value.values()] : Object.values(value);
  const step = Array.isArray(value) || items.length > 64 ? Math.ceil(items.length / SAMPLED_ITEMS) : 1;
  let bytes = 32;
  for (let i = 0; i < items.length; i += step) bytes += step * estimateBytes(items[i], seen, depth + 1);
  return bytes;
}

interface Generation {
  readonly result: Promise<unknown>;
  readonly controller: AbortController;
  readonly waiting: Set<Request>;
}

/** Results that belong to a whole node, such as properties. Each is generated once, however many ask at a time. */
export class ResultStore {
  /** Lasts while the node does, so a result larger than the cache is still generated only once. */
  readonly #byState = new WeakMap<NodeState, Map<string, unknown>>();
  readonly #running = new Map<string, Generation>();

  /** The cache lets an equal node find a result, after an undo for one. */
  constructor(private readonly cache: TileCache) {}

  /** Whether `obtain` would have nothing to compute. */
  has(state: NodeState, what: string): boolean {
    return this.#byState.get(state)?.has(what) || this.cache.has(`${state.fullHash} ${what}`);
  }

  async obtain<T>(
    state: NodeState,
    what: string,
    request: Request,
    generate: (shared: Request) => Promise<T>,
  ): Promise<T> {
    throwIfAborted(request.signal);
    const own = this.#byState.get(state) ?? new Map<string, unknown>();
    this.#byState.set(state, own);
    if (own.has(what)) {
      this.cache.hits++;
      return own.get(what) as T;
    }
    const key = `${state.fullHash} ${what}`;
    const cached = this.cache.get(key);
    const value = cached ? cached.value : await this.#join(key, request, generate);
    own.set(what, value);
    return value as T;
  }

  /** The work stops only when all who wait for it have aborted. */
  async #join(key: string, request: Request, generate: (shared: Request) => Promise<unknown>): Promise<unknown> {
    const generation = this.#running.get(key) ?? this.#start(key, request, generate);
    const ticket = { ...request };
    generation.waiting.add(ticket);
    try {
      return await untilAborted(generation.result, request.signal);
    } finally {
      generation.waiting.delete(ticket);
      if (generation.waiting.size === 0 && request.signal?.aborted) {
        this.#forget(key, generation);
        generation.controller.abort(request.signal.reason);
      }
    }
  }

  #start(key: string, { engine }: Request, generate: (shared: Request) => Promise<unknown>): Generation {
    const controller = new AbortController();
    const waiting = new Set<Request>();
    const onProgress = (fraction: number): void => {
      for (const request of waiting) request.onProgress?.(fraction);
    };
    // Deferred, so that the first caller is waiting before the generator can report or fail.
    const result = Promise.resolve()
      .then(() => generate({ engine, signal: controller.signal, onProgress }))
      .then((value) => {
        this.cache.put(key, value, estimateBytes(value));
        return value;
      })
      .finally(() => this.#forget(key, generation));
    const generation = { result, controller, waiting };
    this.#running.set(key, generation);
    return generation;
  }

  #forget(key: string, generation: Generation): void {
    if (this.#running.get(key) === generation) this.#running.delete(key);
  }
}

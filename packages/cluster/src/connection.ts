import { setTimeout as delay } from "node:timers/promises";
import { messageOf, RasterGraphError } from "@rastergraph/core";
import type { Redis } from "ioredis";

const CONNECT_MILLISECONDS = 3000;
const RECONNECT_MILLISECONDS = 200;

export type Libraries = [bullmq: typeof import("bullmq"), ioredis: typeof import("ioredis")];

export function loadLibraries(): Promise<Libraries> {
  return Promise.all([import("bullmq"), import("ioredis")]).catch((cause) => {
    if (cause?.code !== "ERR_MODULE_NOT_FOUND") throw cause;
    const message = "A cluster needs two more packages. Install them with: npm install bullmq ioredis";
    throw new RasterGraphError("MISSING_DEPENDENCY", message, { cause });
  });
}

/** The address without its user, password or query. A URL that is not understood is not repeated at all. */
export function describeRedis(url: unknown): string {
  const parsed = typeof url === "string" && URL.canParse(url) ? new URL(url) : undefined;
  // An unescaped "/" or "#" in a password makes its start pass for the host.
  if (
    parsed?.host &&
    /^rediss?:$/.test(parsed.protocol) &&
    /^\/?\d*$/.test(parsed.pathname) &&
    !/@/.test(parsed.search + parsed.hash)
  )
    return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
  const expected = "redis://[:password@]host:port[/database] or rediss://…, with the password percent-encoded";
  throw new RasterGraphError("INVALID_PARAMETER", `The address of Redis must be like ${expected}`);
}

/** Fails within seconds if Redis is not there. Once made, the connection outlasts outages: commands wait for it. */
export async function connect(url: string): Promise<Redis> {
  const [, { Redis }] = await loadLibraries();
  const name = describeRedis(url);
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
  });
  const stopWaiting = new AbortController();
  const failure = await Promise.race([
    new Promise<string>((resolve) => redis.on("error", (error) => resolve(messageOf(error) || Object(error).code))),
    redis
      .connect()
      .then(() => redis.ping())
      .then(() => undefined, messageOf),
    delay(CONNECT_MILLISECONDS, "it does not answer", { signal: stopWaiting.signal }),
  ]);
  stopWaiting.abort();
  if (failure === undefined) return redis;
  redis.disconnect();
  // Without a cause: the library's errors carry the command, and AUTH's holds the password.
  throw new RasterGraphError("CLUSTER_UNAVAILABLE", `Cannot reach Redis at ${name}: ${failure}`);
}

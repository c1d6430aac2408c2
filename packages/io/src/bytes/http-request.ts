// One HTTP exchange, with its redirects, time-out and retries.
import { messageOf, RasterGraphError, throwIfAborted, untilAborted } from "@rastergraph/core";
import { host } from "../host.js";
import type { HttpSettings } from "./http-options.js";

export interface HttpRequest {
  readonly url: string;
  readonly settings: HttpSettings;
  readonly range?: string;
  readonly method?: "HEAD";
  readonly signal?: AbortSignal;
}

/** Hands each piece of the body to `accept`, until that returns false. */
export type BodyReader = (accept: (piece: Uint8Array) => boolean) => Promise<void>;

/** A failure that asking again will not cure. Anything else that is thrown during an exchange may pass. */
export class LastingFailure extends Error {}

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
const FIRST_PAUSE = 100;
const LONGEST_PAUSE = 15_000;

/** Without credentials or a query, which may hold a signature. */
export function describeUrl(url: string): string {
  const { origin, pathname, protocol } = new URL(url);
  return protocol.startsWith("http") ? origin + pathname : `the ${protocol} URL`;
}

/** A prefix ends at a slash, and a server must not be able to find a way up in what follows it. */
export function isUnderAny({ origin, pathname }: URL, prefixes: readonly string[]): boolean {
  if (/(\/|%2f|%5c)(\.|%2e){2}(\/|%2f|%5c|;|$)/i.test(pathname)) return false;
  return prefixes
    .map((prefix) => new URL(prefix))
    .some((prefix) => prefix.origin === origin && `${pathname}/`.startsWith(prefix.pathname.replace(/\/?$/, "/")));
}

/** `fetch` refuses a URL with a password in it, and quotes it in doing so. */
function takeCredentials(url: URL): Record<string, string> {
  if (!url.username && !url.password) return {};
  const toByte = (_: string, digits: string): string => String.fromCharCode(Number.parseInt(digits, 16));
  const pair = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, toByte);
  url.username = "";
  url.password = "";
  return { authorization: `Basic ${btoa(pair)}` };
}

/** `fetch` would carry most headers along a redirect to any origin, so with the user's we follow it ourselves. */
async function send({ url, settings, range, method }: HttpRequest, signal: AbortSignal): Promise<Response> {
  let target = new URL(url);
  let secrets = { ...takeCredentials(target), ...settings.headers };
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (settings.allowedPrefixes && !isUnderAny(target, settings.allowedPrefixes))
      throw new LastingFailure(`it leads to ${describeUrl(target.href)}, which is not allowed`);
    const redirect = host().files || Object.keys(secrets).length > 0 ? "manual" : "follow";
    const response = await host().fetch(target, {
      method,
      headers: { ...secrets, ...(range && { range }) },
      redirect,
      signal,
    });
    if (response.type === "opaqueredirect") {
      throw new LastingFailure("it redirects, and a browser would take the headers along. Give the final URL");
    }
    const destination = response.headers.get("location");
    if (!destination || !REDIRECT_STATUSES.includes(response.status)) return response;
    await response.body?.cancel();
    const next = URL.canParse(destination, target) ? new URL(destination, target) : undefined;
    if (!next?.protocol.startsWith("http")) throw new LastingFailure("it redirects to something that is not a web URL");
    secrets = { ...(next.origin === target.origin && secrets), ...takeCredentials(next) };
    target = next;
  }
  throw new LastingFailure(`it redirects more than ${MOST_REDIRECTS} times`);
}

/** In milliseconds. The header gives seconds or a date. */
function pauseAskedBy({ headers }: Response): number {
  const text = headers.get("retry-after") ?? "";
  return (/^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now()) || 0;
}

async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await untilAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

/** The time-out is on silence, so that a slow link can still bring a large body. */
async function tryOnce<T>(
  request: HttpRequest,
  receive: (response: Response, readBody: BodyReader) => Promise<T>,
): Promise<T> {
  const { timeout } = request.settings;
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restartTimer = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => controller.abort(new Error(`the server sent nothing for ${timeout} ms`)), timeout);
  };
  request.signal?.addEventListener("abort", stop);
  try {
    restartTimer();
    const response = await send(request, controller.signal);
    const reader = response.body?.getReader();
    const readBody: BodyReader = async (accept) => {
      restartTimer();
      for (let piece = await reader?.read(); piece?.value && accept(piece.value); piece = await reader?.read()) {
        restartTimer();
      }
    };
    return await receive(response, readBody).finally(() => reader?.cancel().catch(() => undefined));
  } finally {
    clearTimeout(timer);
    request.signal?.removeEventListener("abort", stop);
  }
}

/** `receive` gets any answer but one that says to try later, and may be called again if it throws. */
export async function exchange<T>(
  request: HttpRequest,
  receive: (response: Response, readBody: BodyReader) => Promise<T>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    throwIfAborted(request.signal);
    // The random part keeps the threads of one job from coming back together.
    let wait = FIRST_PAUSE * 2 ** (tries - 1) * (1 + Math.random());
    try {
      return await tryOnce(request, async (response, readBody) => {
        if (!PASSING_STATUSES.includes(response.status)) return receive(response, readBody);
        wait = Math.max(wait, pauseAskedBy(response));
        throw new Error(`the server answered ${response.status}`);
      });
    } catch (cause) {
      throwIfAborted(request.signal);
      if (cause instanceof RasterGraphError) throw cause;
      if (cause instanceof LastingFailure || tries > request.settings.retries) {
        const problem = messageOf((cause as Error).cause ?? cause) || messageOf(cause);
        const message = `Cannot read ${describeUrl(request.url)}: ${problem}${tries > 1 ? ` (tried ${tries} times)` : ""}`;
        throw new RasterGraphError("IO_FAILED", message, { cause });
      }
    }
    await pause(Math.min(wait, LONGEST_PAUSE), request.signal);
  }
}

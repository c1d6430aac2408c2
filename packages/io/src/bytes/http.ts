import { messageOf, RasterGraphError } from "@rastergraph/core";
import type { ByteRange } from "../host.js";

export interface UrlLocation {
  readonly kind: "url";
  readonly url: string;
  readonly size: number;
  /** The ETag, or else the time of the last change. */
  readonly version: string | undefined;
}

/** Without credentials or a query, which may hold a signature. */
export function describeUrl(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

function refuse(url: string, problem: string, cause?: unknown): never {
  throw new RasterGraphError("IO_FAILED", `Cannot read ${describeUrl(url)}: ${problem}`, { cause });
}

function versionOf({ headers }: Response): string | undefined {
  return headers.get("etag") ?? headers.get("last-modified") ?? undefined;
}

async function request(
  url: string,
  range: ByteRange | undefined,
  signal?: AbortSignal,
): Promise<[Response, Uint8Array]> {
  const headers = range && { range: `bytes=${range.offset}-${range.offset + range.length - 1}` };
  try {
    const response = await fetch(url, { headers, signal });
    if (response.status === (range ? 206 : 200)) return [response, new Uint8Array(await response.arrayBuffer())];
    await response.body?.cancel();
    throw new Error(response.ok ? "the server does not serve byte ranges" : `the server answered ${response.status}`);
  } catch (cause) {
    return refuse(url, messageOf((cause as Error).cause ?? cause), cause);
  }
}

export async function locateUrl(url: string, signal?: AbortSignal): Promise<UrlLocation> {
  const [response] = await request(url, { offset: 0, length: 1 }, signal);
  const size = Number(response.headers.get("content-range")?.split("/")[1]);
  return size > 0 ? { kind: "url", url, size, version: versionOf(response) } : refuse(url, "the server gives no size");
}

export async function readUrlRange(
  { url, version }: UrlLocation,
  range: ByteRange,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const [response, bytes] = await request(url, range, signal);
  if (versionOf(response) !== version) {
    throw new RasterGraphError("SOURCE_CHANGED", `${describeUrl(url)} has changed since it was opened. Open it again`);
  }
  return bytes.length === range.length ? bytes : refuse(url, `asked for ${range.length} bytes and got ${bytes.length}`);
}

export async function download(url: string, signal?: AbortSignal): Promise<Uint8Array> {
  return (await request(url, undefined, signal))[1];
}

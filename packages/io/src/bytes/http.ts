import { RasterGraphError } from "@rastergraph/core";
import type { ByteRange } from "../host.js";
import type { HttpSettings } from "./http-options.js";
import { type BodyReader, describeUrl, exchange, LastingFailure } from "./http-request.js";
import { joinBytes } from "./join.js";

export interface UrlLocation {
  readonly kind: "url";
  readonly url: string;
  readonly size: number;
  /** The ETag, or else the time of the last change. */
  readonly version: string | undefined;
  readonly settings: HttpSettings;
}

/** The first request asks for this much, which holds all the directories of most cloud-optimised files. */
const START_BYTES = 2 ** 15;
/** From a server that ignores Range, a file up to this size is taken whole. */
const LARGEST_WITHOUT_RANGES = 2 ** 28;
const LARGEST_DOWNLOAD = 2 ** 31 - 1;
const NO_RANGES = "the server does not serve byte ranges, and the file is over 256 MiB. Download it first";

function versionOf({ headers }: Response): string | undefined {
  return headers.get("etag")?.replace(/^W\//, "") ?? headers.get("last-modified") ?? undefined;
}

/** A browser hides this header unless the server exposes it. */
function contentRangeOf({ headers }: Response): { first?: number; size?: number } {
  const [, first, size] = /^bytes[ =](\d+)-\d+\/(\d+)?/i.exec(headers.get("content-range") ?? "") ?? [];
  return { first: first ? Number(first) : undefined, size: size ? Number(size) : undefined };
}

/** The server has no such file, or none for us: object stores do not say which. */
export class NotServed extends LastingFailure {}

function refuseStatus({ status }: Response): never {
  const hint = status === 401 || status === 403 ? ". If it wants a token, pass that in the headers option" : "";
  throw new (status >= 400 && status < 500 ? NotServed : LastingFailure)(`the server answered ${status}${hint}`);
}

async function receiveAll(response: Response, readBody: BodyReader, most: number, excess: string): Promise<Uint8Array> {
  if (Number(response.headers.get("content-length")) > most) throw new LastingFailure(excess);
  const pieces: Uint8Array[] = [];
  let length = 0;
  await readBody((piece) => {
    pieces.push(piece);
    length += piece.length;
    return length <= most;
  });
  if (length > most) throw new LastingFailure(excess);
  return joinBytes(pieces);
}

/** `start` is the beginning of the file. Without a `location` it is all of it. */
export async function locateUrl(
  url: string,
  settings: HttpSettings,
  signal?: AbortSignal,
): Promise<{ location?: UrlLocation; start: Uint8Array }> {
  const range = `bytes=0-${START_BYTES - 1}`;
  const { start, response } = await exchange({ url, settings, range, signal }, async (response, readBody) => {
    if (response.status === 416) return { start: new Uint8Array() };
    if (response.status === 200)
      return { start: await receiveAll(response, readBody, LARGEST_WITHOUT_RANGES, NO_RANGES) };
    if (response.status !== 206) refuseStatus(response);
    if (contentRangeOf(response).first) throw new LastingFailure("the server sent other bytes than those asked for");
    return {
      start: await receiveAll(response, readBody, START_BYTES, "the server sent more than was asked for"),
      response,
    };
  });
  if (!response) return { start };
  const size = contentRangeOf(response).size ?? (await askSize(url, settings, signal));
  return { start, location: { kind: "url", url, size, version: versionOf(response), settings } };
}

function askSize(url: string, settings: HttpSettings, signal?: AbortSignal): Promise<number> {
  return exchange({ url, settings, method: "HEAD", signal }, async ({ ok, headers }) => {
    const size = Number(headers.get("content-length"));
    if (ok && size > 0) return size;
    throw new LastingFailure("the server does not tell the file's size");
  });
}

export function readUrlRange(
  { url, size, version, settings }: UrlLocation,
  { offset, length }: ByteRange,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const range = `bytes=${offset}-${offset + length - 1}`;
  return exchange({ url, settings, range, signal }, async (response, readBody) => {
    const { status } = response;
    if (status !== 200 && status !== 206 && status !== 416) refuseStatus(response);
    const sent = contentRangeOf(response);
    if (status === 416 || versionOf(response) !== version || (sent.size ?? size) !== size) {
      throw new RasterGraphError(
        "SOURCE_CHANGED",
        `${describeUrl(url)} has changed since it was opened. Open it again`,
      );
    }
    // Some caches answer with the whole file when they do not hold it yet.
    let position = status === 200 ? -offset : (sent.first ?? offset) - offset;
    if (position > 0) throw new LastingFailure("the server sent other bytes than those asked for");
    if (-position > LARGEST_WITHOUT_RANGES) throw new LastingFailure(NO_RANGES);
    const bytes = new Uint8Array(length);
    await readBody((piece) => {
      if (position < length)
        bytes.set(piece.subarray(Math.max(0, -position), length - position), Math.max(0, position));
      position += piece.length;
      return position <= length;
    });
    if (position < length) throw new Error(`the server sent ${Math.max(0, position)} of the ${length} bytes asked for`);
    return bytes;
  });
}

export function download(url: string, settings: HttpSettings, signal?: AbortSignal): Promise<Uint8Array> {
  return exchange({ url, settings, signal }, (response, readBody) =>
    response.status === 200
      ? receiveAll(response, readBody, LARGEST_DOWNLOAD, "it is over 2 GiB")
      : refuseStatus(response),
  );
}

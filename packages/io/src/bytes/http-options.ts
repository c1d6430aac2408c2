import { param } from "@rastergraph/core";

export interface HttpOptions {
  /** Sent with every request to the URL's own origin, and to no other. */
  readonly headers?: Readonly<Record<string, string>> | Headers;
  /** How often a request is repeated after a failure that may pass. The default is 3. */
  readonly retries?: number;
  /** The milliseconds for which a server may be silent. The default is 30,000. */
  readonly timeout?: number;
}

export interface HttpSettings {
  readonly headers: Readonly<Record<string, string>>;
  readonly retries: number;
  readonly timeout: number;
  /** If given, no request goes anywhere else, not by a redirect either. */
  readonly allowedPrefixes?: readonly string[];
}

export const DEFAULT_HTTP: HttpSettings = { headers: {}, retries: 3, timeout: 30_000 };

/** The platform's message would quote the value, which is most often a secret. */
function captureHeaders(input: unknown): Record<string, string> {
  // Touching `Headers` makes Node load all of its HTTP client, which every thread would wait for as it starts.
  if (input?.constructor === Object && Object.keys(input).length === 0) return {};
  try {
    const headers = new Headers(input as HeadersInit);
    const values = input instanceof Headers || Array.isArray(input) ? [] : Object.values(input as object);
    if (values.every((value) => typeof value === "string") && !headers.has("range")) return Object.fromEntries(headers);
  } catch {}
  throw new Error("It must be an object of header names other than Range, each with one line of text");
}

export const HTTP_OPTIONS = {
  headers: param
    .custom<HttpOptions["headers"], HttpSettings["headers"]>({
      help: "Headers for each request",
      kind: "headers",
      expects: "an object of header names and values",
      capture: captureHeaders,
    })
    .default(DEFAULT_HTTP.headers),
  retries: param.integer("Repeats of a failed request", { min: 0, max: 20 }).default(DEFAULT_HTTP.retries),
  timeout: param.number("Milliseconds of silence to bear", { min: 1, max: 2 ** 31 - 1 }).default(DEFAULT_HTTP.timeout),
};

// Any web page can make the user's browser send requests to a local port, and so can other users of the machine.
import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

export const LOOPBACK = "127.0.0.1";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // The browser then refuses to take any string as markup.
  "require-trusted-types-for 'script'",
];

export const GUARD_HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
  // The address holds the token.
  "referrer-policy": "same-origin",
  "cache-control": "no-store",
};

function isToken(given: string, token: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Why a request must not be answered, if that is so. The token is the first part of every path. */
export function refusalOf({ headers, url = "", socket }: IncomingMessage, token: string): string | undefined {
  // Another name for this address is a site that has pointed its own name here.
  const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? "")) return `The inspector answers only as ${hosts.join(" or ")}`;
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`)
    return "The inspector answers only its own page";
  if (!isToken(/^\/([^/?]*)/.exec(url)?.[1] ?? "", token))
    return "The token is missing or wrong. Use the whole address that the inspector gave when it started";
  return undefined;
}

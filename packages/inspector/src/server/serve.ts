import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, RasterGraphError, type RenderedOp } from "@rastergraph/core";
import type { Inspector } from "../inspect.js";
import { GUARD_HEADERS, LOOPBACK, refusalOf } from "./guards.js";
import { type Reply, type Routes, routesFor } from "./routes.js";

const TOKEN_BYTES = 24;
const MOST_BODY_BYTES = 2 ** 22;
const STATUS_OF_CODE: Readonly<Record<string, number>> = { NOT_FOUND: 404, TOO_LARGE: 413 };

async function readJson(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let length = 0;
  // Read to the end, or the sender would get a broken connection in place of the message.
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= MOST_BODY_BYTES) chunks.push(chunk);
  }
  if (length > MOST_BODY_BYTES)
    throw new RasterGraphError("TOO_LARGE", `A request may have ${MOST_BODY_BYTES} bytes; found ${length}`);
  try {
    return length === 0 ? {} : JSON.parse(Buffer.concat(chunks).toString());
  } catch (cause) {
    throw new RasterGraphError("INVALID_ARGUMENT", `The request is not JSON: ${messageOf(cause)}`);
  }
}

function textReply(status: number, body: string): Reply {
  return { status, type: "text/plain; charset=utf-8", body };
}

async function answer(request: IncomingMessage, routes: Routes, token: string, signal: AbortSignal): Promise<Reply> {
  const refusal = refusalOf(request, token);
  if (refusal) return textReply(403, refusal);
  try {
    const { pathname, searchParams } = new URL(request.url as string, `http://${LOOPBACK}`);
    // The page's own addresses are relative to the slash.
    if (pathname === `/${token}`) return { ...textReply(308, ""), headers: { location: `/${token}/` } };
    const route = routes.get(`${request.method} ${pathname.replace(`/${token}/`, "")}`);
    if (!route) return textReply(404, "There is no such page");
    return await route({ query: searchParams, body: await readJson(request), signal });
  } catch (error) {
    return textReply(error instanceof RasterGraphError ? (STATUS_OF_CODE[error.code] ?? 400) : 500, messageOf(error));
  }
}

export async function serve(node: RenderedOp, title: string | undefined, port: number): Promise<Inspector> {
  const token = randomBytes(TOKEN_BYTES).toString("hex");
  const routes = await routesFor(node, title);
  const respond = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    // The page hangs up on what it no longer needs.
    const controller = new AbortController();
    response.on("close", () => controller.abort());
    const { status = 200, type, headers, body } = await answer(request, routes, token, controller.signal);
    response.writeHead(status, { ...GUARD_HEADERS, ...headers, "content-type": type }).end(body);
  };
  const server = createServer(respond).listen(port, LOOPBACK);
  await once(server, "listening").catch((cause) => {
    const problem = `The inspector cannot listen on port ${port}: ${messageOf(cause)}`;
    throw new RasterGraphError("IO_FAILED", `${problem}. Choose another, or leave the port out`, { cause });
  });
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}

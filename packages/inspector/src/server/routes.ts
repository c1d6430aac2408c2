// All that the page can ask. No request names a file: it names nodes of the graph, by number.
import { readFile } from "node:fs/promises";
import { param, type RenderedOp, requestOn, stateOf } from "@rastergraph/core";
import { Pictures } from "../map/pictures.js";
import { type CellView, EFFORTS, type Effort, TILE_HEADERS } from "../messages.js";
import { detailOf, labelOf } from "./node-detail.js";
import { cellOf, downloadOf, viewOf } from "./result-views.js";
import type { Result } from "./results.js";
import { Session } from "./session.js";

export interface Call {
  readonly query: URLSearchParams;
  readonly body: unknown;
  readonly signal: AbortSignal;
}

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly headers?: Readonly<Record<string, string | number>>;
  readonly body: string | Uint8Array;
}

type Route = (call: Call) => Reply | Promise<Reply>;

/** By method and path. */
export type Routes = ReadonlyMap<string, Route>;

const PAGE_FILES = [
  ["", "index.html", "text/html"],
  ["main.js", "main.js", "text/javascript"],
  ["style.css", "style.css", "text/css"],
];

const HEAD_START_MILLISECONDS = 1500;

const json = (value: unknown, indent?: number): Reply => ({
  type: "application/json",
  body: JSON.stringify(value, undefined, indent),
});

function integerIn({ query }: Call, name: string, min?: number): number {
  const text = query.get(name);
  return param.integer("", { min }).read("The request", name, text && /^-?\d+$/.test(text) ? Number(text) : text);
}

const EFFORT = param.choice("", EFFORTS).default("more");
const effortIn = ({ query }: Call): Effort => EFFORT.read("The request", "effort", query.get("effort"));

async function pageRoutes(): Promise<[string, Route][]> {
  return Promise.all(
    PAGE_FILES.map(async ([path, file, type]): Promise<[string, Route]> => {
      // The build puts the page in a folder beside that of this chunk.
      const body = await readFile(new URL(`../inspector/${file}`, import.meta.url));
      return [`GET ${path}`, () => ({ type: `${type}; charset=utf-8`, body })];
    }),
  );
}

/** The exact samples of one pixel, whatever the map shows there. */
async function pixelOf(node: RenderedOp, call: Call): Promise<CellView[]> {
  const [x, y] = [integerIn(call, "x"), integerIn(call, "y")];
  const raster = await node.getData({ x, y, width: 1, height: 1 }, { signal: call.signal });
  return raster.bands.map((_, band) => (raster.isValid(x, y, band) ? cellOf(raster.getSample(x, y, band)) : null));
}

export async function routesFor(root: RenderedOp, title: string | undefined): Promise<Routes> {
  const session = new Session(root, title ?? labelOf(stateOf(root)));
  const pictures = new Pictures();
  const nodeIn = (call: Call): RenderedOp => session.nodeWith(integerIn(call, "node"));
  const resultIn = (call: Call): Promise<Result> =>
    session.results.read(nodeIn(call), call.query.get("kind"), call.query.get("name") ?? "", call.signal);
  const editing =
    (edit: (call: Call) => unknown): Route =>
    (call) => {
      edit(call);
      return json(session.graph());
    };
  const tile: Route = async (call) => {
    const [level, x, y] = ["level", "x", "y"].map((name) => integerIn(call, name, 0));
    const { rgba, width, progress } = await pictures.tile(
      call.query.get("picture") ?? "",
      { level, x, y },
      effortIn(call),
      call.signal,
    );
    const headers = { [TILE_HEADERS.width]: width, [TILE_HEADERS.progress]: progress };
    return { type: "application/octet-stream", headers, body: new Uint8Array(rgba.buffer) };
  };
  const page = new Map(await pageRoutes());
  const routes: Record<string, Route> = {
    "GET ": (call) => {
      // The first view gets a start while the browser loads the page, whose own request will report any failure.
      const request = requestOn(root, { signal: AbortSignal.timeout(HEAD_START_MILLISECONDS) });
      pictures.open(stateOf(root), {}, "first", request).catch(() => undefined);
      return (page.get("GET ") as Route)(call);
    },
    "GET graph": () => json(session.graph()),
    "GET status": () => json(session.status()),
    "GET node": (call) => json(detailOf(nodeIn(call), integerIn(call, "node"))),
    "POST legend": async (call) =>
      json(await pictures.open(stateOf(nodeIn(call)), call.body, effortIn(call), requestOn(nodeIn(call), call))),
    "GET tile": tile,
    "GET pixel": async (call) => json(await pixelOf(nodeIn(call), call)),
    "GET result": async (call) => json(await viewOf(await resultIn(call), nodeIn(call).layout)),
    "GET download": async (call) => ({
      type: "application/octet-stream",
      body: [...downloadOf(await resultIn(call), call.query.get("format"))].join(""),
    }),
    "GET pipeline": () => json(root, 2),
    "POST parameters": editing((call) => session.setParameters(nodeIn(call), call.body)),
    "POST undo": editing(() => session.history.undo()),
    "POST redo": editing(() => session.history.redo()),
  };
  return new Map([...page, ...Object.entries(routes)]);
}

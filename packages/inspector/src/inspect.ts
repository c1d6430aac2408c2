import { describeValue, param, RasterGraphError, RenderedOp, readOptions } from "@rastergraph/core";

export interface InspectOptions {
  /** By default any that is free. */
  readonly port?: number;
  /** Heads the page, and names the pipeline that it saves. */
  readonly title?: string;
}

export interface Inspector {
  /** The page's address. Whoever has it can read and edit the graph, from this machine. */
  readonly url: string;
  /** Stops the server, which keeps the process alive until then, and what it is computing. */
  close(): Promise<void>;
}

const OPTIONS = {
  port: param.integer("The port to listen on", { min: 0, max: 65535 }).default(0),
  title: param.string("The page's heading").optional(),
};

/** Serves a page that shows a node and all that it is made from. Edits on the page are edits of these very nodes. */
export async function inspect(node: RenderedOp, options?: InspectOptions): Promise<Inspector> {
  if (!(node instanceof RenderedOp)) {
    throw new RasterGraphError("INVALID_ARGUMENT", `inspect: expected a node; found ${describeValue(node)}`);
  }
  const { port, title } = readOptions("inspect", OPTIONS, options);
  const { serve } = await import("./server/serve.js");
  return serve(node, title, port);
}

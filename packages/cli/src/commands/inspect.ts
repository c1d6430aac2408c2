import { basename } from "node:path";
import type { RenderedOp } from "@rastergraph/core";
import { inspect } from "@rastergraph/inspector";
import { isRasterFile, openRaster } from "@rastergraph/io";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { openPipelineFile, type PipelineFlags, withPipelineFlags } from "../pipeline-input.js";
import { wholeNumber, wrongCall } from "../usage.js";

interface InspectFlags extends ComputeFlags, PipelineFlags {
  readonly port?: number;
}

async function openGraph(path: string, name: string, flags: InspectFlags): Promise<RenderedOp> {
  // Any other file that is no raster gets the reader's advice on converting it.
  if (/\.json$/i.test(name) && !(await isRasterFile(path))) return openPipelineFile(path, flags);
  if (flags.src || flags.set) wrongCall(`--src and --set are for a pipeline, whose name ends in .json; found ${name}`);
  return openRaster(path, { raw: flags.raw });
}

async function serve(path: string, flags: InspectFlags): Promise<void> {
  const title = basename(path.split("?")[0]);
  const { url } = await inspect(await openGraph(path, title, flags), { port: flags.port, title });
  process.stdout.write(`${url}\n`);
  process.stderr.write("Open this address in a browser. Ctrl-C stops the inspector.\n");
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command("inspect")
    .description("serve a page with the graph, a map of each node, and its properties and parameters")
    .argument("<file>", "a raster's path or URL, or a saved pipeline (.json)")
    .option("--port <n>", "the port on this machine (default: any that is free)", wholeNumber);
  withComputeFlags(withPipelineFlags(command)).action((path: string, flags: InspectFlags) =>
    compute(flags, () => serve(path, flags)),
  );
}

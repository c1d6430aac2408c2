import { once } from "node:events";
import { basename } from "node:path";
import { describeLayout, messageOf, printable, RasterGraphError } from "@rastergraph/core";
import { isRasterFile, openRaster, readFeatures, readPipeline } from "@rastergraph/io";
import type { Command } from "commander";
import { type ComputeFlags, compute, withComputeFlags } from "../computing.js";
import { loadOperatorModules, type ModuleFlags, withModuleFlag } from "../operator-modules.js";
import { completeName } from "./repl-completion.js";

const KEYWORDS = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if import in instanceof let new null return super switch this throw true try typeof var void while with`.split(
    /\s+/,
  ),
);

/** A name that is no keyword and hides nothing. */
function variableFor(path: string, isTaken: (name: string) => boolean): string {
  const stem = basename(path.split("?")[0])
    .replace(/\.[^.]*$/, "")
    .replace(/[^\w$]+/g, "_");
  let name = /^[a-z_$]/i.test(stem) && !KEYWORDS.has(stem) ? stem : `_${stem}`;
  while (isTaken(name)) name += "_";
  return name;
}

interface Opened {
  readonly value: unknown;
  readonly summary: string;
}

async function openCollection(path: string): Promise<Opened> {
  const collection = await readFeatures(path);
  return { value: collection, summary: `${collection.features.length} feature(s)` };
}

/** A .json file may be a pipeline or GeoJSON. If it is neither, both reasons are given. */
async function openJson(path: string): Promise<Opened> {
  try {
    const pipeline = await readPipeline(path);
    return { value: pipeline, summary: `the pipeline ${pipeline.name}` };
  } catch (cause) {
    return openCollection(path).catch((other) => {
      const message = `As a pipeline: ${messageOf(cause)}. As GeoJSON: ${messageOf(other)}`;
      throw new RasterGraphError("INVALID_FILE", message, { cause });
    });
  }
}

async function openAny(path: string): Promise<Opened> {
  if (!(await isRasterFile(path))) return /\.json$/i.test(path) ? openJson(path) : openCollection(path);
  const image = await openRaster(path);
  return { value: image, summary: describeLayout(image.layout) };
}

async function repl(paths: readonly string[], flags: ModuleFlags): Promise<void> {
  await loadOperatorModules(flags);
  const [{ start }, api] = await Promise.all([import("node:repl"), import("@rastergraph/rastergraph/node")]);
  const variables = new Map<string, unknown>(Object.entries(api));
  const lines = ["The API is loaded, and await works. Tab completes operator, parameter and property names."];
  for (const path of paths) {
    const { value, summary } = await openAny(path);
    const name = variableFor(path, (each) => variables.has(each) || each in globalThis);
    variables.set(name, value);
    lines.push(printable(`  ${name}: ${summary}`));
  }
  process.stdout.write(`${lines.join("\n")}\n`);
  // In a context of its own, the user's objects and promises would not be the library's kind.
  const server = start({ prompt: "rastergraph> ", useGlobal: true, breakEvalOnSigint: true });
  Object.assign(server.context, Object.fromEntries(variables));
  const completeCode = server.completer.bind(server) as (line: string, done: unknown) => void;
  const completer = (line: string, done: (error: null, result: [string[], string]) => void): void => {
    const names = completeName(line);
    if (names) done(null, names);
    else completeCode(line, done);
  };
  Object.assign(server, { completer });
  // Ctrl-C stops what was typed, and not the whole session.
  process.removeAllListeners("SIGINT");
  await once(server, "exit");
}

export function addReplCommand(program: Command): void {
  const command = program
    .command("repl")
    .description("a JavaScript prompt with the API loaded and the files open")
    .argument("[files...]", "rasters, vector files or pipelines; each becomes a variable named after it");
  withComputeFlags(withModuleFlag(command)).action((paths: string[], flags: ComputeFlags & ModuleFlags) =>
    compute(flags, () => repl(paths, flags)),
  );
}

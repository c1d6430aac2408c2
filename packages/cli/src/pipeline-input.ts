// How the commands open a saved pipeline on the user's files.
import {
  declaredName,
  type Parameter,
  type Pipeline,
  parameterFromText,
  type RenderedOp,
  type RequestOptions,
} from "@rastergraph/core";
import { openRaster, readPipeline } from "@rastergraph/io";
import type { Command } from "commander";
import { type FeatureFlags, openFeatures, withFeatureFlags } from "./features.js";
import { loadOperatorModules, type ModuleFlags, withModuleFlag } from "./operator-modules.js";
import { collect, toPair, toPairs } from "./pairs.js";
import { wrongCall } from "./usage.js";

export interface PipelineFlags extends FeatureFlags, ModuleFlags {
  readonly src?: readonly string[];
  readonly set?: readonly string[];
  readonly raw?: boolean;
}

export function withPipelineFlags(command: Command): Command {
  command
    .option("--src <name=file>", "a raster for one of the sources; without a name, for the first", collect)
    .option(
      "--set <name=value>",
      "a parameter: a word, a list such as 1,2,3, JSON, or for zones a vector file",
      collect,
    )
    .option("--raw", "use the stored values of the --src files, without scale and offset");
  return withModuleFlag(withFeatureFlags(command));
}

async function readValue({ definition }: Parameter, text: string, flags: PipelineFlags): Promise<unknown> {
  const value = parameterFromText(definition, text);
  return definition.kind === "features" && typeof value === "string" ? openFeatures(text, flags) : value;
}

async function openSources({ name: owner, sources }: Pipeline, flags: PipelineFlags): Promise<Map<string, unknown>> {
  const names = Object.keys(sources);
  const images = new Map<string, unknown>();
  for (const item of flags.src ?? []) {
    const [given, path] = toPair("--src", item, "NAME=FILE", names[0]);
    const name = declaredName(owner, "source", given, names);
    const isList = sources[name].many === "list";
    if (images.has(name) && !isList) wrongCall(`--src names "${name}" twice. The sources are ${names.join(", ")}`);
    const image = await openRaster(path, { raw: flags.raw });
    images.set(name, isList ? [...((images.get(name) as RenderedOp[]) ?? []), image] : image);
  }
  return images;
}

export async function openPipelineFile(
  path: string,
  flags: PipelineFlags,
  { signal }: RequestOptions = {},
): Promise<RenderedOp> {
  await loadOperatorModules(flags);
  const pipeline = await readPipeline(path, { signal });
  const args = await openSources(pipeline, flags);
  for (const [given, text] of toPairs("--set", flags.set ?? [], "NAME=VALUE")) {
    const name = declaredName(pipeline.name, "parameter", given, Object.keys(pipeline.parameters));
    args.set(name, await readValue(pipeline.parameters[name], text, flags));
  }
  return pipeline.open(Object.fromEntries(args), { signal }).catch((error) => {
    if (error?.code === "MISSING_SOURCE") wrongCall(`${error.message}. Give it with --src NAME=FILE`);
    if (error?.code === "MISSING_PARAMETER") wrongCall(`${error.message}. Give it with --set NAME=VALUE`);
    throw error;
  });
}

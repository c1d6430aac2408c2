import type { FeatureCollection, PathStore } from "@rastergraph/geometry";
import { readPackedFeatures } from "@rastergraph/io";
import type { Command } from "commander";

export interface FeatureFlags {
  readonly layer?: string;
}

/** Adds the flags of every command that reads a vector file. */
export function withFeatureFlags(command: Command): Command {
  return command.option("--layer <name>", "the layer to read, in a GeoPackage or zip file that has several");
}

export function openFeatures(path: string, { layer }: FeatureFlags, store?: PathStore): Promise<FeatureCollection> {
  return readPackedFeatures(path, { layer }, store);
}

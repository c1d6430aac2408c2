import { pathToFileURL } from "node:url";
import { type AnyDescriptor, isRegistered, messageOf, RasterGraphError, registerOperator } from "@rastergraph/core";
import type { Command } from "commander";
import { collect } from "./pairs.js";

export interface ModuleFlags {
  readonly module?: readonly string[];
}

export function withModuleFlag(command: Command): Command {
  return command.option(
    "--module <file>",
    "run this JavaScript module, and register the operators it exports",
    collect,
  );
}

function isDescriptor(value: unknown): value is AnyDescriptor {
  return typeof value === "object" && value !== null && ["name", "sources", "parameters"].every((key) => key in value);
}

/** The only way in which a command comes to run a user's code. */
export async function loadOperatorModules({ module: paths = [] }: ModuleFlags): Promise<void> {
  for (const path of paths) {
    const module = pathToFileURL(path).href;
    const exported: object = await import(module).catch((cause) => {
      throw new RasterGraphError("IO_FAILED", `${path} did not load: ${messageOf(cause)}`, { cause });
    });
    for (const descriptor of Object.values(exported).filter(isDescriptor))
      if (!isRegistered(descriptor.name)) registerOperator(descriptor, { module });
  }
}

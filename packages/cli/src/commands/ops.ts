import { alignedLines, getDescriptor, listOperators, type OperatorDescriptor, registrationOf } from "@rastergraph/core";
import type { Command } from "commander";
import { writeText } from "../output/destination.js";

function* describe({ name, description, sources, parameters }: OperatorDescriptor): Generator<string> {
  yield `${name}: ${description}\n`;
  if (Object.keys(sources).length > 0) yield "\nSources\n";
  for (const [source, { help, optional, many }] of Object.entries(sources)) {
    yield `  ${source} (${optional ? "optional" : "required"}${many ? ", any number" : ""})\n      ${help}.\n`;
  }
  if (Object.keys(parameters).length > 0) yield "\nParameters\n";
  for (const [parameter, { definition, required, defaultValue }] of Object.entries(parameters)) {
    const need = required
      ? "required"
      : defaultValue === undefined
        ? "optional"
        : `default ${JSON.stringify(defaultValue)}`;
    yield `  ${parameter} (${need})\n      ${definition.help}.\n      Takes ${definition.expects}.\n`;
  }
  const properties = [...registrationOf(name).generators.values()].map((generator) => generator.name);
  if (properties.length > 0) yield `\nProperties\n  ${properties.join(", ")}\n`;
}

export function addOpsCommand(program: Command): void {
  program
    .command("ops")
    .description("list the operators, or show one's sources and parameters")
    .argument("[name]", "an operator")
    .action((name: string | undefined) => {
      if (name !== undefined) return writeText({}, describe(getDescriptor(name)));
      const rows = listOperators().map((descriptor) => [descriptor.name, descriptor.description]);
      return writeText({}, alignedLines({ columns: ["operator", "description"], rows }));
    });
}

import { alignedLines, getDescriptor, listOperators, type OperatorDescriptor } from "@rastergraph/core";
import type { Command } from "commander";
import { loadOperatorModules, type ModuleFlags, withModuleFlag } from "../operator-modules.js";
import { type ArgumentWording, wordingOf } from "../operator-wording.js";
import { writeText } from "../output/destination.js";

function* section(title: string, entries: readonly ArgumentWording[]): Generator<string> {
  if (entries.length > 0) yield `\n${title}\n`;
  for (const { name, need, sentences } of entries) {
    yield `  ${name} (${need})\n`;
    for (const sentence of sentences) yield `      ${sentence}\n`;
  }
}

function* describe(descriptor: OperatorDescriptor): Generator<string> {
  const { sources, parameters, properties } = wordingOf(descriptor);
  yield `${descriptor.name}: ${descriptor.description}\n`;
  yield* section("Sources", sources);
  yield* section("Parameters", parameters);
  if (properties.length > 0) yield `\nProperties\n  ${properties.join(", ")}\n`;
}

export function addOpsCommand(program: Command): void {
  const command = program
    .command("ops")
    .description("list the operators, or show one's sources and parameters")
    .argument("[name]", "an operator");
  withModuleFlag(command).action(async (name: string | undefined, flags: ModuleFlags) => {
    await loadOperatorModules(flags);
    if (name !== undefined) return writeText({}, describe(getDescriptor(name)));
    const rows = listOperators().map((descriptor) => [descriptor.name, descriptor.description]);
    return writeText({}, alignedLines({ columns: ["operator", "description"], rows }));
  });
}

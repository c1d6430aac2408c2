import type { Command } from "commander";

export function addVectorizeCommand(_program: Command): void {}

import type { Command } from "commander";

export function addCrosstabCommand(_program: Command): void {}

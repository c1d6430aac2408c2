import type { Command } from "commander";

export function addCalcCommand(_program: Command): void {}

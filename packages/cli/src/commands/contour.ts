import type { Command } from "commander";

export function addContourCommand(_program: Command): void {}

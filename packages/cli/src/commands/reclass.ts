import type { Command } from "commander";

export function addReclassCommand(_program: Command): void {}

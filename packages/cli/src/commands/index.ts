import type { Command } from "commander";
import { addInfoCommand } from "./info.js";
import { addOpsCommand } from "./ops.js";
import { addZonalCommand } from "./zonal.js";

/** In the order of the help. */
export const COMMANDS: readonly ((program: Command) => void)[] = [addInfoCommand, addZonalCommand, addOpsCommand];

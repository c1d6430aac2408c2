import type { Command } from "commander";
import { addCalcCommand } from "./calc.js";
import { addContourCommand } from "./contour.js";
import { addConvertCommand } from "./convert.js";
import { addCrosstabCommand } from "./crosstab.js";
import { addInfoCommand } from "./info.js";
import { addInspectCommand } from "./inspect.js";
import { addOpsCommand } from "./ops.js";
import { addReclassCommand } from "./reclass.js";
import { addReplCommand } from "./repl.js";
import { addRunCommand } from "./run.js";
import { addVectorizeCommand } from "./vectorize.js";
import { addWorkerCommand } from "./worker.js";
import { addZonalCommand } from "./zonal.js";

/** In the order of the help. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addInfoCommand,
  addZonalCommand,
  addCrosstabCommand,
  addCalcCommand,
  addReclassCommand,
  addContourCommand,
  addVectorizeCommand,
  addConvertCommand,
  addRunCommand,
  addOpsCommand,
  addReplCommand,
  addInspectCommand,
  addWorkerCommand,
];

import { messageOf, printable, RasterGraphError } from "@rastergraph/core";
import { Command, CommanderError } from "commander";
import { COMMANDS } from "./commands/index.js";
import { isWrongCall } from "./usage.js";

/** Set by the build. */
declare const PACKAGE_VERSION: string;

const WRONG_CALL = 2;
const FAILED_JOB = 1;

/** Returns the exit status. */
export async function runProgram(argv: readonly string[]): Promise<number> {
  const program = new Command("rastergraph")
    .description("Raster analysis on all cores, in flat memory")
    .version(PACKAGE_VERSION)
    .showHelpAfterError("Add --help to see the options.")
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program);
  try {
    await program.parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_CALL;
    const text = error instanceof RasterGraphError ? error.message : ((error as Error).stack ?? messageOf(error));
    process.stderr.write(`rastergraph: ${text.split("\n").map(printable).join("\n")}\n`);
    return isWrongCall(error) ? WRONG_CALL : FAILED_JOB;
  }
}

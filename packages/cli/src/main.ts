#!/usr/bin/env node
import { wireNode } from "@rastergraph/rastergraph/wiring/node";
import { runProgram } from "./program.js";

wireNode();
// Exiting, and not dying of the signal, lets unfinished output files be removed.
process.on("SIGINT", () => process.exit(130)).on("SIGTERM", () => process.exit(143));
// A reader that has seen enough, such as head, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));
process.exitCode = await runProgram(process.argv);

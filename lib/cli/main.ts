#!/usr/bin/env node
import { CommanderError } from "commander";
import { ColemanError } from "../errors.js";
import { CommandError, EXIT } from "./failure.js";
import { runProgram } from "./program.js";

/** Says what went wrong, and gives the exit status. Anything unforeseen keeps its stack trace. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (error instanceof CommandError) {
    if (error.message) console.error(`error: ${error.message}`);
    return error.status;
  }
  console.error(error instanceof ColemanError ? `error (${error.code}): ${error.message}` : error);
  return EXIT.failed;
}

// Each write reports its own failure; unheard, the same failure would also end the process with a stack trace.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await runProgram(process.argv.slice(2));
} catch (error) {
  process.exit(report(error));
}

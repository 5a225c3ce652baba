import { CommanderError } from "commander";
import { Problems } from "../problem.js";
import { UsageError } from "../usage-error.js";
import { notify, showProblems } from "./terminal.js";

const WRONG_USAGE = 2;

/** Prints an error without its stack, and returns the exit code that it calls for. */
export function showError(error: unknown): number {
  // Commander has already printed its message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof Problems) showProblems(error.problems);
  else notify(`intentgen: ${error instanceof Error ? error.message : String(error)}`);
  if (process.env.INTENTGEN_DEBUG && error instanceof Error) notify(error.stack ?? "");
  return error instanceof UsageError ? WRONG_USAGE : 1;
}

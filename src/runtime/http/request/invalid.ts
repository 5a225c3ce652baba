import { Failure } from "../../failure.js";

/** A value that fits its schema but cannot be sent. */
export function invalid(argument: string, problem: string, suggestion: string): Failure {
  return new Failure("validation", `${argument} ${problem}.`, {
    issues: [{ argument, problem }],
    suggestion,
  });
}

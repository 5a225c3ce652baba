import { Failure } from "../../failure.js";

/** The failure for a value that fits its schema but cannot be sent. */
export function invalidArgument(argument: string, problem: string, suggestion: string): Failure {
  return new Failure("validation", `${argument} ${problem}.`, {
    issues: [{ argument, problem }],
    suggestion,
  });
}

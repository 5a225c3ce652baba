import { showError } from "./errors.js";
import { createProgram } from "./program.js";

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  process.exit(error.code === "EPIPE" ? undefined : showError(error));
});
process.on("uncaughtException", (error) => process.exit(showError(error)));

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = showError(error);
}

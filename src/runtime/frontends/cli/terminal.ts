import { createInterface } from "node:readline";
import { printable } from "../../text/printable.js";

/** Asks the person at the terminal. Anything but "y" or "yes" is a refusal, and so are Ctrl+C and Ctrl+D. */
export function askAtTerminal(question: string): Promise<boolean> {
  process.stderr.write(`${printable(question)}\n`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise((resolve) => {
    terminal.once("close", () => resolve(false));
    terminal.question("Approve? [y/N] ", (reply) => {
      resolve(/^y(es)?$/i.test(reply.trim()));
      terminal.close();
    });
  });
}

/** Sends whatever `work` writes to stdout, such as a handler's `console.log`, to stderr instead. */
export async function withStdoutReserved<T>(work: () => Promise<T>): Promise<T> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await work();
  } finally {
    process.stdout.write = write;
  }
}

/** Prints a command's output and ends the process, even if a handler has left a timer or a connection. */
export function printAndExit(text: string, exitCode: number): void {
  // A reader such as `head` may close the pipe once it has seen enough.
  process.stdout.on("error", () => process.exit(exitCode));
  process.stdout.write(`${printable(text)}\n`, () => process.exit(exitCode));
}

import { formatProblem, type Problem } from "../problem.js";
import { printable } from "../runtime/text/printable.js";

const CLEAR_LINE = "\r\u001b[K";
let showsProgress = false;

/** Shows a status line until the next output replaces it. It appears only on a terminal. */
export function progress(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return;
  process.stderr.write(`${CLEAR_LINE}${printable(text).slice(0, (process.stderr.columns || 80) - 2)}…`);
  showsProgress = true;
}

export function endProgress(): void {
  if (showsProgress) process.stderr.write(CLEAR_LINE);
  showsProgress = false;
}

function writeLine(stream: NodeJS.WriteStream, text: string): void {
  endProgress();
  stream.write(`${printable(text)}\n`);
}

/** A command's output, on stdout. */
export const print = (text: string): void => writeLine(process.stdout, text);

/** A notice, on stderr. */
export const notify = (text: string): void => writeLine(process.stderr, text);

/** Prints each problem on one line, even if it quotes several lines of a spec. */
export function showProblems(problems: Problem[]): void {
  for (const problem of problems) notify(formatProblem(problem).replace(/\s*\n\s*/g, " "));
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

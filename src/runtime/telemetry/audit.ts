import { appendFileSync } from "node:fs";
import { SettingError } from "../settings.js";

/** Tests the file at once, so that a server that cannot write its audit log does not start. */
export function openAuditFile(file: string, variable: string): (line: string) => void {
  // Opened for each line: whole appends do not mix between processes, and the file can be rotated.
  const append = (text: string): void => appendFileSync(file, text, { mode: 0o600 });
  try {
    append("");
  } catch (error) {
    throw new SettingError(
      `${variable} names a file that cannot be written (${(error as Error).message}). Choose another.`,
    );
  }
  return (line) => append(`${line}\n`);
}

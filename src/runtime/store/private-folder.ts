import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A folder that only this user can enter. On Windows the temporary folder is the user's own already. */
export function privateFolder(): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `intentgen-calls-${user ?? "state"}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const found = lstatSync(folder);
  if (user !== undefined && (!found.isDirectory() || found.uid !== user || found.mode & 0o077)) {
    throw new Error(`${folder} is not private to you. Remove it, or set TMPDIR to a folder of your own.`);
  }
  return folder;
}

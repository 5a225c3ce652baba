import { randomUUID } from "node:crypto";
import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hashOf } from "../emit/lock.js";
import type { Store } from "../runtime/store/store.js";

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

/** Undefined where another process was first to take or clear the file. */
function unlessGone<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return undefined;
  }
}

/** A store that separate runs share: one file an entry, whose modification time is when it expires. */
export function fileStore(folder: string, scope: string): Store {
  const fileOf = (key: string): string => join(folder, hashOf(`${scope}:${key}`));
  const scratchFile = (): string => join(folder, `${randomUUID()}.tmp`);
  const expiryOf = (file: string): number => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const read = (file: string): string | undefined =>
    expiryOf(file) > Date.now() ? unlessGone(() => readFileSync(file, "utf8")) : undefined;
  const write = (file: string, value: string, expiry: number): void => {
    const scratch = scratchFile();
    writeFileSync(scratch, value, { mode: 0o600 });
    utimesSync(scratch, new Date(), new Date(expiry));
    renameSync(scratch, file);
  };

  return {
    get: async (key) => read(fileOf(key)),
    set: async (key, value, ttlMs) => write(fileOf(key), value, Date.now() + ttlMs),
    async take(key) {
      // Of several processes that rename one file, only one succeeds.
      const taken = scratchFile();
      unlessGone(() => renameSync(fileOf(key), taken));
      const value = read(taken);
      rmSync(taken, { force: true });
      return value;
    },
    // Two runs at the same instant may count once; no token depends on a count.
    async increment(key, ttlMs) {
      const file = fileOf(key);
      const count = Number(read(file) ?? 0) + 1;
      write(file, String(count), count === 1 ? Date.now() + ttlMs : expiryOf(file));
      return count;
    },
    async close() {
      const files = readdirSync(folder)
        .filter((name) => !name.endsWith(".tmp"))
        .map((name) => join(folder, name));
      for (const file of files) if (expiryOf(file) <= Date.now()) rmSync(file, { force: true });
    },
  };
}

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
import { hashText } from "../../emit/lock.js";
import { createMemoryStore } from "../../runtime/store/memory.js";
import type { Store } from "../../runtime/store/store.js";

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

/** Returns undefined if another process has already taken or removed the file. */
function ignoreMissing<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return undefined;
  }
}

/** The next run needs these tokens to continue a call. Counters and cached responses would only surprise it. */
const OUTLIVES_THE_RUN = /^(confirm|approval|resume):/;

/** A store whose tokens separate runs share: one file each, whose modification time is when it expires. */
export function fileStore(scope: string): Store {
  const memory = createMemoryStore();
  const locateFile = (key: string): string => join(privateFolder(), hashText(`${scope}:${key}`));
  const scratchFile = (): string => join(privateFolder(), `${randomUUID()}.tmp`);
  const isLive = (file: string): boolean =>
    (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > Date.now();
  const read = (file: string): string | undefined =>
    isLive(file) ? ignoreMissing(() => readFileSync(file, "utf8")) : undefined;
  const sweep = (): void => {
    const entries = readdirSync(privateFolder()).filter((name) => !name.endsWith(".tmp"));
    for (const file of entries.map((name) => join(privateFolder(), name)))
      if (!isLive(file)) rmSync(file, { force: true });
  };

  return {
    ...memory,
    get: async (key) => (OUTLIVES_THE_RUN.test(key) ? read(locateFile(key)) : memory.get(key)),
    async set(key, value, ttlMs) {
      if (!OUTLIVES_THE_RUN.test(key)) return memory.set(key, value, ttlMs);
      sweep();
      const scratch = scratchFile();
      writeFileSync(scratch, value, { mode: 0o600 });
      utimesSync(scratch, new Date(), new Date(Date.now() + ttlMs));
      renameSync(scratch, locateFile(key));
    },
    async take(key) {
      if (!OUTLIVES_THE_RUN.test(key)) return memory.take(key);
      // Of several processes that rename one file, only one succeeds.
      const taken = scratchFile();
      ignoreMissing(() => renameSync(locateFile(key), taken));
      const value = read(taken);
      rmSync(taken, { force: true });
      return value;
    },
  };
}

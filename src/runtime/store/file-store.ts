import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fingerprint } from "../text/json.js";
import { privateFolder } from "./private-folder.js";
import type { Store } from "./store.js";

/** Returns undefined if another process has already taken or removed the file. */
function ignoreMissing<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return undefined;
  }
}

/** The next run needs these entries to continue a call. Counters and cached responses would only surprise it. */
const OUTLIVES_THE_RUN = /^(confirm|approval|resume|redacted):/;

/**
 * A store whose tokens separate runs share: one file each, whose modification time is when it expires.
 * Runs share tokens only if they have the same `scope`. All other entries go to `rest`.
 */
export function createFileStore(scope: string, rest: Store): Store {
  const locateFile = (key: string): string => join(privateFolder(), `${fingerprint([scope, key])}.token`);
  const scratchFile = (): string => join(privateFolder(), `${randomUUID()}.tmp`);
  const isLive = (file: string): boolean =>
    (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) > Date.now();
  const read = (file: string): string | undefined =>
    isLive(file) ? ignoreMissing(() => readFileSync(file, "utf8")) : undefined;
  const sweep = (): void => {
    const entries = readdirSync(privateFolder()).filter((name) => name.endsWith(".token"));
    for (const file of entries.map((name) => join(privateFolder(), name)))
      if (!isLive(file)) rmSync(file, { force: true });
  };

  return {
    ...rest,
    get: async (key) => (OUTLIVES_THE_RUN.test(key) ? read(locateFile(key)) : rest.get(key)),
    async set(key, value, ttlMs) {
      if (!OUTLIVES_THE_RUN.test(key)) return rest.set(key, value, ttlMs);
      sweep();
      const scratch = scratchFile();
      writeFileSync(scratch, value, { mode: 0o600 });
      utimesSync(scratch, new Date(), new Date(Date.now() + ttlMs));
      renameSync(scratch, locateFile(key));
    },
    async take(key) {
      if (!OUTLIVES_THE_RUN.test(key)) return rest.take(key);
      // Of several processes that rename one file, only one succeeds.
      const taken = scratchFile();
      ignoreMissing(() => renameSync(locateFile(key), taken));
      const value = read(taken);
      rmSync(taken, { force: true });
      return value;
    },
  };
}

import { mkdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 25;
/** A holder touches its lock this often. A lock that stays untouched for `STALE_MS` is that of a dead process. */
const TOUCH_MS = 2_000;
const STALE_MS = 12_000;

/**
 * Takes a lock that all processes on a file system share, and returns the function that releases it. The
 * lock is a folder, since only one process can create it. Throws if it cannot be created at all.
 */
export async function acquireFileLock(path: string): Promise<() => void> {
  while (!tryCreate(path)) {
    if (isStale(path)) removeStale(path);
    await sleep(POLL_MS);
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(path, new Date(), new Date());
    } catch {
      // Someone removed the lock, and the work goes on without it.
    }
  }, TOUCH_MS).unref();
  return () => {
    clearInterval(heartbeat);
    remove(path);
  };
}

/** Takes a second lock first. Otherwise a slow waiter could remove the lock that a quick one has just taken. */
function removeStale(path: string): void {
  const guard = `${path}.takeover`;
  if (isStale(guard)) remove(guard);
  if (!tryCreate(guard)) return;
  if (isStale(path)) remove(path);
  remove(guard);
}

function tryCreate(path: string): boolean {
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

const isStale = (path: string): boolean =>
  Math.abs(Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now())) > STALE_MS;

const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

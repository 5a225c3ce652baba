import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const POLL_MS = 100;

function readStamp(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "missing";
  }
}

/**
 * Runs a task now, and again whenever a file that it read has changed. It polls, since file events miss
 * an editor's save-by-rename, a folder that is not there yet, and mounted volumes.
 */
export async function watch(task: (onFile: (file: string) => void) => Promise<void>): Promise<never> {
  for (;;) {
    // A file is stamped before it is read, so a save during the run is not missed.
    const read = new Map<string, string>();
    await task((file) => read.set(file, read.get(file) ?? readStamp(file)));
    const stampsNow = (): string => [...read.keys()].map(readStamp).join("|");
    const atRun = [...read.values()].join("|");
    // A save can be several writes, so wait until two polls give the same stamps.
    for (let [earlier, now] = [atRun, stampsNow()]; now === atRun || now !== earlier; ) {
      await setTimeout(POLL_MS);
      [earlier, now] = [now, stampsNow()];
    }
  }
}

/** A log line that is formatted only when it is written. */
export type LazyLine = () => string;

const FLUSH_AFTER_MS = 20;
const MAX_UNREAD_BYTES = 1_000_000;

const pending: LazyLine[] = [];
let isWatching = false;

/** Queues a line, so that no result waits for a log and a busy server makes few system calls. */
export function writeLine(line: LazyLine): void {
  if (!isWatching) {
    isWatching = true;
    process.once("exit", flushLines);
    // A client that closes our stderr must not end the server.
    process.stderr.on("error", () => {});
  }
  if (pending.push(line) === 1) setTimeout(flushLines, FLUSH_AFTER_MS).unref();
}

export function flushLines(): void {
  const lines = pending.splice(0);
  // Some clients never read stderr; what they leave must not pile up in memory.
  if (lines.length === 0 || process.stderr.writableLength > MAX_UNREAD_BYTES) return;
  process.stderr.write(`${lines.map((line) => line()).join("\n")}\n`);
}

const FLUSH_AFTER_MS = 10;
const MAX_UNREAD_BYTES = 1_000_000;

let pending = "";
let watching = false;

/** Queues a line, so that no answer waits for a log and a busy server makes few system calls. */
export function writeLine(line: string): void {
  if (!watching) {
    watching = true;
    process.once("exit", flushLines);
    // A client that closes our stderr must not end the server.
    process.stderr.on("error", () => {});
  }
  if (!pending) setTimeout(flushLines, FLUSH_AFTER_MS).unref();
  pending += `${line}\n`;
}

export function flushLines(): void {
  // Some clients never read stderr; what they leave must not pile up in memory.
  if (pending && process.stderr.writableLength < MAX_UNREAD_BYTES) process.stderr.write(pending);
  pending = "";
}

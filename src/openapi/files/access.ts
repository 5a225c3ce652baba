import { LIMITS, MEGABYTE } from "./limits.js";
import { refuse } from "./refuse.js";

export interface FilePolicy {
  /** The headers to send to a URL. */
  headersFor(url: URL): Record<string, string>;
  /** Throws if a URL may not be read. It is called again at each redirect. */
  check(url: URL): void | Promise<void>;
  /** Counts bytes against the limit for a whole spec, and throws past it. */
  spend(bytes: number, file: string): void;
}

export function createBudget(): FilePolicy["spend"] {
  let left = LIMITS.megabytes * MEGABYTE;
  return (bytes, file) => {
    left -= bytes;
    if (left >= 0) return;
    refuse({ file }, `the spec is larger than the limit of ${LIMITS.megabytes} MB.`, "Give a part of it.");
  };
}

export const isWeb = (url: URL): boolean => url.protocol === "http:" || url.protocol === "https:";

export async function collectBytes(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  access: FilePolicy,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) {
    access.spend(chunk.length, file);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

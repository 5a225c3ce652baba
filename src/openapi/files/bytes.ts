import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { Problems } from "../../problem.js";
import { LIMITS, MEGABYTE } from "./limits.js";
import { refuse } from "./refuse.js";

export interface Access {
  /** The headers to send to a URL. */
  headersFor(url: URL): Record<string, string>;
  /** Throws where a URL may not be read. Is asked again at each redirect. */
  check(url: URL): void | Promise<void>;
  /** Counts bytes against the limit for a whole spec, and throws past it. */
  spend(bytes: number, file: string): void;
}

export function createBudget(): Access["spend"] {
  let left = LIMITS.megabytes * MEGABYTE;
  return (bytes, file) => {
    left -= bytes;
    if (left >= 0) return;
    refuse({ file }, `the spec is larger than the limit of ${LIMITS.megabytes} MB.`, "Give a part of it.");
  };
}

/** The content of a file or an address, and the URL that it came from in the end. */
export async function readBytes(url: URL, file: string, access: Access): Promise<[Uint8Array, URL]> {
  try {
    if (isWeb(url)) {
      const { download } = await import("./download.js");
      return await download(url, file, access);
    }
    await access.check(url);
    const info = await stat(url);
    // A pipe has no size to ask for.
    if (!info.isFile()) return [await collect(createReadStream(url), file, access), url];
    access.spend(info.size, file);
    return [await readFile(url), url];
  } catch (error) {
    if (error instanceof Problems || !(error instanceof Error)) throw error;
    return refuse({ file }, ...explain(error, url));
  }
}

export const isWeb = (url: URL): boolean => url.protocol === "http:" || url.protocol === "https:";

export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  file: string,
  access: Access,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) {
    access.spend(chunk.length, file);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

function explain(error: NodeJS.ErrnoException, url: URL): [message: string, remedy: string] {
  if (error.code === "ENOENT" || error.code === "ENOTDIR")
    return ["there is no such file.", "Check the path."];
  if (error.code === "EISDIR") return ["this is a folder.", "Name the spec's main file in it."];
  if (!isWeb(url)) return [`this cannot be read (${error.code}).`, "Check the path and its permissions."];
  const cause =
    error.name === "AbortError" ? `no answer in ${LIMITS.downloadSeconds} s` : error.message || error.code;
  const remedy = "Check the address, or save the spec and give its path.";
  return [`this cannot be downloaded (${cause}).`, remedy];
}

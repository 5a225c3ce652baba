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
    if (url.protocol !== "file:") return await download(url, file, access);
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

async function download(start: URL, file: string, access: Access): Promise<[Uint8Array, URL]> {
  const signal = AbortSignal.timeout(LIMITS.downloadSeconds * 1000);
  let url = start;
  for (let hop = 0; hop <= LIMITS.redirects; hop++) {
    await access.check(url);
    if (!isWeb(url)) refuse({ file }, `this leads to a ${url.protocol} address.`, "Use http or https.");
    const headers = { accept: "application/json, application/yaml, */*;q=0.5", ...access.headersFor(url) };
    const response = await fetch(url, { headers, redirect: "manual", signal });
    if (response.ok) return [await collect(response.body ?? [], file, access), url];
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get("location");
    if (!location)
      refuse({ file }, `the server answered ${response.status}.`, remedyFor(response, start, url));
    url = new URL(location, url);
  }
  return refuse({ file }, `this redirects more than ${LIMITS.redirects} times.`, "Give the final address.");
}

export const isWeb = (url: URL): boolean => url.protocol === "http:" || url.protocol === "https:";

function remedyFor({ status }: Response, start: URL, end: URL): string {
  if (status !== 401 && status !== 403) return "Check the address.";
  return start.origin === end.origin
    ? 'Pass a valid key with --header "Name: value".'
    : `It redirected to ${end.origin}, where --header does not follow; give that address instead.`;
}

async function collect(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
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
  const cause = (error.cause ?? error) as NodeJS.ErrnoException;
  const remedy = "Check the address, or save the spec and give its path.";
  return [`this cannot be downloaded (${cause.message || cause.code}).`, remedy];
}

import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { Problems } from "../../problem.js";
import { collectBytes, type FilePolicy, isWeb } from "./access.js";
import { LIMITS } from "./limits.js";
import { refuse } from "./refuse.js";

/** Reads a file or a URL, and returns its content with the final URL after redirects. */
export async function readBytes(url: URL, file: string, access: FilePolicy): Promise<[Uint8Array, URL]> {
  try {
    if (isWeb(url)) {
      const { download } = await import("./download.js");
      return await download(url, file, access);
    }
    await access.check(url);
    const info = await stat(url);
    // A pipe has no known size, so its bytes are counted as they arrive.
    if (!info.isFile()) return [await collectBytes(createReadStream(url), file, access), url];
    access.spend(info.size, file);
    return [await readFile(url), url];
  } catch (error) {
    if (error instanceof Problems || !(error instanceof Error)) throw error;
    return refuse({ file }, ...explain(error, url));
  }
}

function explain(error: NodeJS.ErrnoException, url: URL): [message: string, remedy: string] {
  if (error.code === "ENOENT" || error.code === "ENOTDIR")
    return ["there is no such file.", "Check the path."];
  if (error.code === "EISDIR") return ["this is a folder.", "Name the spec's main file in it."];
  if (!isWeb(url)) return [`this cannot be read (${error.code}).`, "Check the path and its permissions."];
  const cause =
    error.name === "AbortError" ? `no response in ${LIMITS.downloadSeconds} s` : error.message || error.code;
  const remedy = "Check the address, or save the spec and give its path.";
  return [`this cannot be downloaded (${cause}).`, remedy];
}

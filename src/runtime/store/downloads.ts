import { createHash } from "node:crypto";
import { mkdir, readdir, rm, stat, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { privateFolder } from "./private-folder.js";

const KEEP_MS = 24 * 3_600_000;
const MAX_NAME_LENGTH = 60;

/**
 * Saves a file from the API, and returns its path. Without a `folder` it goes to a private temporary one, where
 * it is kept for a day. Its name starts with a hash of its content, so it never replaces a different file.
 */
export async function saveDownload(
  bytes: Buffer,
  { name, mediaType }: { name?: string; mediaType: string },
  folder: string,
): Promise<string> {
  const target = folder ? resolve(folder) : join(privateFolder(), "downloads");
  await mkdir(target, { recursive: true, mode: 0o700 });
  if (!folder) await removeOldFiles(target);
  const { extension } = (await import("mime-types")).default;
  // The API chose the name, so only plain characters of it are kept.
  const plainName = (name ?? `file.${extension(mediaType) || "bin"}`)
    .replace(/[^\p{L}\p{N}._-]+/gu, "_")
    .slice(-MAX_NAME_LENGTH);
  const path = join(target, `${createHash("sha256").update(bytes).digest("hex").slice(0, 12)}-${plainName}`);
  await writeFile(path, bytes, { mode: 0o600 });
  return path;
}

async function removeOldFiles(folder: string): Promise<void> {
  const removeIfOld = async (path: string): Promise<void> => {
    if ((await stat(path)).mtimeMs < Date.now() - KEEP_MS) await rm(path);
  };
  // Another process may remove a file first.
  await Promise.allSettled((await readdir(folder)).map((name) => removeIfOld(join(folder, name))));
}

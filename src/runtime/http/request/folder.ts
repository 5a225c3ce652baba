import { constants } from "node:fs";
import { open, realpath } from "node:fs/promises";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Failure } from "../../failure.js";
import type { HttpSettings } from "../settings.js";
import { invalidArgument } from "./invalid.js";

const AS_CONTENT = "pass the content as data:<type>;name=<file name>;base64,<data>";

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Reads a file that lies within the operator's folder once every link is followed. */
export async function readFromFolder(
  reference: string,
  argument: string,
  { filesDir, maxUploadBytes, variable }: HttpSettings,
): Promise<{ path: string; bytes: Buffer }> {
  if (!filesDir) {
    const advice = `Either ${AS_CONTENT}, or ask the user to set ${variable("filesDir")}.`;
    throw invalidArgument(argument, "is a path, but this server reads no files from disk", advice);
  }
  try {
    const path = resolve(filesDir, toFilePath(reference));
    const real = await realpath(path);
    if (!isInside(await realpath(filesDir), real)) throw new Error("outside");
    // The flags guard against a link put in place since the check, and against a pipe, which would hang.
    const file = await open(real, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const stats = await file.stat();
      if (!stats.isFile()) throw new Error("no file");
      if (maxUploadBytes && stats.size > maxUploadBytes) {
        const problem = `has ${stats.size} bytes, over the limit of ${maxUploadBytes}`;
        throw invalidArgument(
          argument,
          problem,
          `Send a smaller file, or ask the user to raise ${variable("maxUploadBytes")}.`,
        );
      }
      return { path, bytes: await file.readFile() };
    } finally {
      await file.close();
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    // A missing file and a file outside the folder get the same error, which reveals nothing about the disk.
    const advice = `Give a path within ${variable("filesDir")}, or ${AS_CONTENT}.`;
    throw invalidArgument(argument, "names no readable file in the upload folder", advice);
  }
}

const toFilePath = (reference: string): string =>
  reference.startsWith("file:///") ? fileURLToPath(reference) : reference.replace(/^file:(\/\/)?/, "");

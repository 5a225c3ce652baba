import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { Problems } from "../problem.js";
import { isRecord, own } from "../runtime/text/json.js";
import { json } from "./literal.js";

export const LOCK_FILE = "intentgen.lock";
export const LOCK_VERSION = 1;

const texts = z.record(z.string(), z.string());

const lockSchema = z.object({
  lockVersion: z.literal(LOCK_VERSION),
  generator: z.string().default(""),
  /** The hash of each generated file, by path. */
  files: texts,
  /** Present only while a run is writing: other hashes that the files may have if the run is interrupted. */
  pending: z.record(z.string(), z.array(z.string())).optional(),
  /** The packages that intentgen put into package.json, by section. Any others are the user's. */
  packages: z.record(z.string(), texts).default({}),
  /** `GET /path` by ID for the whole spec, so that `check` can tell how the spec has changed. */
  operations: texts.default({}),
  /** What callers rely on, for `diff`. */
  surface: z.unknown().optional(),
});

export type Lock = z.infer<typeof lockSchema>;

/** Git may check a file out with either line ending, and an editor may add a BOM. */
export const normaliseText = (text: string): string => text.replace(/^\ufeff/, "").replaceAll("\r\n", "\n");

export const hashText = (text: string): string => createHash("sha256").update(text).digest("hex");

export const formatLock = (lock: Lock): string => `${json(lock)}\n`;

/** Every hash that a lock allows each of its files to have. */
export function listAllowedHashes(lock: Lock | undefined): Map<string, string[]> {
  const paths = Object.keys({ ...lock?.files, ...lock?.pending });
  return new Map(
    paths.map((path) => [path, [own(lock?.files, path) ?? [], own(lock?.pending, path) ?? []].flat()]),
  );
}

export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Reads a server's lock. Returns undefined if it is missing, or if a merge or a crash has damaged it. */
export async function readLock(folder: string): Promise<Lock | undefined> {
  const file = join(folder, LOCK_FILE);
  const lock = tryParseJson(normaliseText(await readFile(file, "utf8").catch(() => "")));
  if (isRecord(lock) && typeof lock.lockVersion === "number" && lock.lockVersion > LOCK_VERSION) {
    const message = `a newer intentgen wrote this lock (format ${lock.lockVersion}).`;
    throw new Problems([{ place: { file }, message, remedy: "Upgrade intentgen." }]);
  }
  // Zod's copy would lose an operation called `__proto__`.
  const parsed = lockSchema.safeParse(lock).data;
  return parsed && { ...parsed, ...(lock as Lock) };
}

import { HANDLERS_FOLDER } from "../handlers/locate.js";
import type { Problem } from "../problem.js";
import { own } from "../runtime/json.js";
import type { Folder } from "./folder.js";
import { hashOf, LOCK_FILE, type Lock } from "./lock.js";
import { ownPart, PACKAGE_FILE, withUsersPackages } from "./package-file.js";
import type { Files } from "./templates.js";

/** What it takes to bring one file up to date. */
export type Change =
  { kind: "added" | "changed"; path: string; content: string } | { kind: "removed"; path: string };

export interface Comparison {
  changes: Change[];
  /** The changes that would lose a person's work. */
  conflicts: Problem[];
  warnings: Problem[];
}

export const hashOfFile = (path: string, content: string): string =>
  hashOf(path === PACKAGE_FILE ? ownPart(content) : content);

/** Every hash that a lock allows each of its files to have. */
export function hashesIn(lock: Lock | undefined): Map<string, string[]> {
  const paths = Object.keys({ ...lock?.files, ...lock?.pending });
  return new Map(
    paths.map((path) => [path, [own(lock?.files, path) ?? [], own(lock?.pending, path) ?? []].flat()]),
  );
}

/** Compares the files that should be in a folder with those that are. Writes nothing. */
export function compare(files: Files, folder: Folder, previous: Lock | undefined): Comparison {
  const comparison: Comparison = { changes: [], conflicts: [], warnings: [] };
  const locked = hashesIn(previous);
  // Where the file system ignores case, a tool renamed from `Find` to `find` finds its old file in its place.
  const written = new Set(
    [...locked].flatMap(([path, hashes]) => hashes.map((hash) => hash + path.toLowerCase())),
  );

  const note = (change: Change, current: string | undefined): void => {
    const { path } = change;
    comparison.changes.push(change);
    // An empty file is what a power cut leaves, and holds no one's work.
    if (!current || written.has(hashOfFile(path, current) + path.toLowerCase())) return;
    if (change.kind !== "removed" && hashOfFile(path, current) === hashOfFile(path, change.content)) return;
    comparison.conflicts.push(conflict(change, current, folder, locked.has(path) ? "edited" : "foreign"));
  };

  for (const path of locked.keys()) {
    if (files.has(path)) continue;
    if (!isRemovable(path, folder)) {
      const message = `${JSON.stringify(path)} is no file that intentgen writes, so it was left alone.`;
      comparison.warnings.push({ place: { file: folder.fileAt(LOCK_FILE) }, message, remedy: "" });
      continue;
    }
    const current = folder.read(path);
    if (current !== undefined) note({ kind: "removed", path }, current);
  }

  for (const [path, generated] of files) {
    const current = folder.read(path);
    const merges = path === PACKAGE_FILE && current !== undefined;
    const content = merges ? withUsersPackages(generated, current, previous?.packages) : generated;
    if (content !== current)
      note({ kind: current === undefined ? "added" : "changed", path, content }, current);
  }
  return comparison;
}

/** A lock is only a file in a repository: it is not trusted to name anything but generated sources. */
function isRemovable(path: string, folder: Folder): boolean {
  const isUsers = new RegExp(`^(${HANDLERS_FOLDER}|\\.git|\\.env|node_modules|${LOCK_FILE})(/|$)`, "i");
  return folder.holds(path) && !isUsers.test(path);
}

function conflict(change: Change, current: string, folder: Folder, cause: "edited" | "foreign"): Problem {
  const file = folder.fileAt(change.path);
  if (cause === "foreign") {
    return {
      place: { file },
      message: `${LOCK_FILE} does not list this file, so it may be yours.`,
      remedy: "Move it away, choose another folder with -o, or pass --force to overwrite it.",
    };
  }
  const home =
    change.path === PACKAGE_FILE
      ? "Only its dependencies are yours to change"
      : `Changes to a tool belong in the manifest, and your own code in ${HANDLERS_FOLDER}/`;
  return {
    place: change.kind === "removed" ? { file } : { file, line: firstDifference(current, change.content) },
    message: "this generated file was edited by hand.",
    remedy: `${home}. Undo the edit, or pass --force to discard it.`,
  };
}

function firstDifference(current: string, wanted: string): number {
  const [lines, wantedLines] = [current.split("\n"), wanted.split("\n")];
  return lines.findIndex((line, index) => line !== wantedLines[index]) + 1 || lines.length;
}

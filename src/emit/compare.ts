import type { Problem } from "../problem.js";
import type { Folder } from "./folder.js";
import { HANDLERS_FOLDER } from "./handlers/locate.js";
import { hashesIn, hashOf, LOCK_FILE, type Lock } from "./lock.js";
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

/** Compares the files that should be in a folder with those that are. Writes nothing. */
export function compare(files: Files, folder: Folder, previous: Lock | undefined): Comparison {
  const comparison: Comparison = { changes: [], conflicts: [], warnings: [] };
  const locked = hashesIn(previous);
  // Where the file system ignores case, a tool renamed from `Find` to `find` meets its old file in its place.
  const written = new Set(
    [...locked].flatMap(([path, hashes]) => hashes.map((hash) => hash + path.toLowerCase())),
  );
  const isGenerated = (path: string, text: string): boolean =>
    written.has(hashOfFile(path, text) + path.toLowerCase());

  const note = (change: Change, current: string | undefined): void => {
    comparison.changes.push(change);
    const { path } = change;
    const wanted = change.kind === "removed" ? "" : change.content;
    // An empty file is what a power cut leaves, and holds no one's work.
    if (!current || isGenerated(path, current) || hashOfFile(path, current) === hashOfFile(path, wanted))
      return;
    // Only where the file has no other cause to change does its first difference show the edit.
    const line = isGenerated(path, wanted) ? firstDifference(current, wanted) : undefined;
    const place = { file: folder.fileAt(path), line };
    comparison.conflicts.push({ place, ...(locked.has(path) ? handEdit(path) : NOT_OURS) });
  };

  for (const path of locked.keys()) {
    if (files.has(path)) continue;
    if (isRemovable(path, folder)) {
      const current = folder.read(path);
      if (current !== undefined) note({ kind: "removed", path }, current);
    } else {
      const message = `${JSON.stringify(path)} is no file that intentgen writes, so it was left alone.`;
      comparison.warnings.push({ place: { file: folder.fileAt(LOCK_FILE) }, message, remedy: "" });
    }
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

/** Anyone may have edited a lock, so it is trusted to name generated sources and nothing else. */
const isRemovable = (path: string, folder: Folder): boolean =>
  path.startsWith("src/") &&
  !`${path.toLowerCase()}/`.startsWith(`${HANDLERS_FOLDER}/`) &&
  folder.holds(path);

const NOT_OURS = {
  message: `${LOCK_FILE} does not list this file, so it may be yours.`,
  remedy: "Move it away, choose another folder with -o, or pass --force to overwrite it.",
};

function handEdit(path: string): Omit<Problem, "place"> {
  const home =
    path === PACKAGE_FILE
      ? "Only its dependencies are yours to change"
      : `Changes to a tool belong in the manifest, and your own code in ${HANDLERS_FOLDER}/`;
  return {
    message: "this generated file was edited by hand.",
    remedy: `${home}. Undo the edit, or pass --force to discard it.`,
  };
}

function firstDifference(current: string, wanted: string): number {
  const [lines, wantedLines] = [current.split("\n"), wanted.split("\n")];
  return lines.findIndex((line, index) => line !== wantedLines[index]) + 1 || lines.length;
}

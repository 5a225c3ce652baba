import type { Problem } from "../problem.js";
import type { Folder } from "./folder.js";
import { HANDLERS_FOLDER } from "./handlers/locate.js";
import { hashText, LOCK_FILE, type Lock, listAllowedHashes } from "./lock.js";
import { extractGeneratedPart, mergeUserPackages, PACKAGE_FILE } from "./package-file.js";
import type { Files } from "./templates.js";

/** The write or removal that brings one file up to date. */
export type FileChange =
  { kind: "added" | "changed"; path: string; content: string } | { kind: "removed"; path: string };

export interface Comparison {
  changes: FileChange[];
  /** The changes that would lose a person's work. */
  conflicts: Problem[];
  warnings: Problem[];
}

export const hashFile = (path: string, content: string): string =>
  hashText(path === PACKAGE_FILE ? extractGeneratedPart(content) : content);

/** Compares the files that should be in a folder with those that are. Writes nothing. */
export function compareFiles(files: Files, folder: Folder, previous: Lock | undefined): Comparison {
  const comparison: Comparison = { changes: [], conflicts: [], warnings: [] };
  const locked = listAllowedHashes(previous);
  // Paths are compared in lower case: on some file systems `Find.ts` is still there when `find.ts` is written.
  const written = new Set(
    [...locked].flatMap(([path, hashes]) => hashes.map((hash) => hash + path.toLowerCase())),
  );
  const isGenerated = (path: string, text: string): boolean =>
    written.has(hashFile(path, text) + path.toLowerCase());

  const addChange = (change: FileChange, current: string | undefined): void => {
    comparison.changes.push(change);
    const { path } = change;
    const wanted = change.kind === "removed" ? "" : change.content;
    // A crash can leave a file empty. Overwriting an empty file loses nothing.
    if (!current || isGenerated(path, current) || hashFile(path, current) === hashFile(path, wanted)) return;
    // The first different line is the hand edit only if the generated content has not changed as well.
    const line = isGenerated(path, wanted) ? findFirstDifferentLine(current, wanted) : undefined;
    const place = { file: folder.fileAt(path), line };
    comparison.conflicts.push({ place, ...(locked.has(path) ? describeHandEdit(path) : NOT_IN_LOCK) });
  };

  for (const path of locked.keys()) {
    if (files.has(path)) continue;
    if (isRemovable(path, folder)) {
      const current = folder.read(path);
      if (current !== undefined) addChange({ kind: "removed", path }, current);
    } else {
      const message = `${JSON.stringify(path)} is no file that intentgen writes, so it was left alone.`;
      comparison.warnings.push({ place: { file: folder.fileAt(LOCK_FILE) }, message, remedy: "" });
    }
  }

  for (const [path, generated] of files) {
    const current = folder.read(path);
    const merges = path === PACKAGE_FILE && current !== undefined;
    const content = merges ? mergeUserPackages(generated, current, previous?.packages) : generated;
    if (content !== current)
      addChange({ kind: current === undefined ? "added" : "changed", path, content }, current);
  }
  return comparison;
}

/** Anyone can edit a lock, so a path in it is removed only if it could be a generated source or skill. */
const isRemovable = (path: string, folder: Folder): boolean =>
  /^src\/|^skills\/[^/]+\/SKILL\.md$/.test(path) &&
  !`${path.toLowerCase()}/`.startsWith(`${HANDLERS_FOLDER}/`) &&
  folder.isSafePath(path);

const NOT_IN_LOCK = {
  message: `${LOCK_FILE} does not list this file, so it may be yours.`,
  remedy: "Move it away, choose another folder with -o, or pass --force to overwrite it.",
};

function describeHandEdit(path: string): Omit<Problem, "place"> {
  const home =
    path === PACKAGE_FILE
      ? "Only its dependencies are yours to change"
      : `Changes to a tool belong in the manifest, and your own code in ${HANDLERS_FOLDER}/`;
  return {
    message: "this generated file was edited by hand.",
    remedy: `${home}. Undo the edit, or pass --force to discard it.`,
  };
}

function findFirstDifferentLine(current: string, wanted: string): number {
  const [lines, wantedLines] = [current.split("\n"), wanted.split("\n")];
  return lines.findIndex((line, index) => line !== wantedLines[index]) + 1 || lines.length;
}

import { existsSync } from "node:fs";
import { handlersOf } from "../handlers/locate.js";
import { type Problem, Problems } from "../problem.js";
import type { Compiled } from "../project.js";
import { type Change, compare, hashesIn, hashOfFile } from "./compare.js";
import { Folder } from "./folder.js";
import { LOCK_FILE, type Lock, lockText, readLock } from "./lock.js";
import { emitServer, lockOf } from "./server.js";

export interface GenerateOptions {
  /** Only say what would change. */
  check?: boolean;
  /** Overwrite hand edits, and files that intentgen did not write. */
  force?: boolean;
}

export interface Generated {
  /** What changed, or with `check` what would. Empty where the server was up to date. */
  changes: Change[];
  /** The work that `force` discarded, or that `check` found in the way. */
  conflicts: Problem[];
  warnings: Problem[];
}

/** Brings the server in a folder up to date. Throws `Problems`, before any write, where work would be lost. */
export async function generateServer(
  project: Compiled,
  directory: string,
  { check, force }: GenerateOptions = {},
): Promise<Generated> {
  const folder = new Folder(directory);
  const files = emitServer(project);
  refuseLinksOutward([...files.keys()], folder);
  const previous = await readLock(directory);
  const lock = lockOf(project, files);

  const { changes, conflicts, warnings } = compare(files, folder, previous);
  const [currentLock, content] = [folder.read(LOCK_FILE), lockText(lock)];
  if (currentLock !== undefined && !previous) warnings.push(damagedLock(folder));
  if (conflicts.length > 0 && !force && !check) throw new Problems([...warnings, ...conflicts]);

  const interim = changes.length > 0 ? lockWhileWriting(previous, lock, changes) : undefined;
  changes.push(...(await missingStubs(project, folder)));
  if (interim || content !== currentLock) {
    // It comes last, so that it speaks only of files that are in place.
    changes.push({ kind: currentLock === undefined ? "added" : "changed", path: LOCK_FILE, content });
  }
  if (!check) {
    if (interim) folder.write(LOCK_FILE, lockText(interim));
    for (const change of changes) {
      if (change.kind === "removed") folder.remove(change.path);
      else folder.write(change.path, change.content);
    }
  }
  const isNews = ({ path }: Change): boolean => path !== LOCK_FILE || content !== currentLock;
  return { changes: changes.filter(isNews), conflicts, warnings };
}

/** Owns up to both the old and the new files, so that the next run takes neither for a hand edit. */
function lockWhileWriting(previous: Lock | undefined, next: Lock, changes: Change[]): Lock {
  const hashes = hashesIn(previous);
  for (const change of changes) {
    if (change.kind === "removed") continue;
    hashes.set(change.path, [...(hashes.get(change.path) ?? []), hashOfFile(change.path, change.content)]);
  }
  return {
    ...(previous ?? { ...next, operations: {}, surface: undefined }),
    pending: Object.fromEntries(hashes),
  };
}

async function missingStubs(project: Compiled, folder: Folder): Promise<Change[]> {
  const missing = handlersOf(project).filter(({ path }) => !existsSync(folder.fileAt(path)));
  if (missing.length === 0) return [];
  const { handlerStub } = await import("../handlers/stub.js");
  return missing.map((handler) => ({ kind: "added", path: handler.path, content: handlerStub(handler) }));
}

function refuseLinksOutward(paths: string[], folder: Folder): void {
  const path = paths.find((candidate) => !folder.holds(candidate));
  if (path === undefined) return;
  const message = `a link on this path leads out of ${folder.root}.`;
  throw new Problems([{ place: { file: folder.fileAt(path) }, message, remedy: "Remove the link." }]);
}

const damagedLock = (folder: Folder): Problem => ({
  place: { file: folder.fileAt(LOCK_FILE) },
  message: "the lock is damaged, so it cannot tell generated files from yours.",
  remedy: "It is written anew; the files of tools that are gone must be removed by hand.",
});

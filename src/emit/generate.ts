import { existsSync } from "node:fs";
import type { Compiled } from "../compile/compiled.js";
import { type Problem, Problems } from "../problem.js";
import { own } from "../runtime/text/json.js";
import { compareFiles, type FileChange } from "./compare.js";
import { Folder } from "./folder.js";
import { locateHandlers } from "./handlers/locate.js";
import { findPrivateImports, readUserSources } from "./handlers/sources.js";
import { oneLine } from "./literal.js";
import { formatLock, LOCK_FILE, type Lock, listAllowedHashes, readLock } from "./lock.js";
import { buildLock, emitServer } from "./server.js";

export interface GenerateOptions {
  /** Only say what would change. */
  check?: boolean;
  /** Overwrite hand edits, and files that intentgen did not write. */
  force?: boolean;
  /** Called for each of the user's source files that the run reads. */
  onFile?: (file: string) => void;
}

export interface Generated {
  /** What changed, or with `check` what would. Empty where the server was up to date. */
  changes: FileChange[];
  /** The hand edits that `force` discarded, or that `check` found. */
  conflicts: Problem[];
  warnings: Problem[];
}

/** Brings the server in a folder up to date. Throws `Problems`, before any write, where work would be lost. */
export async function generateServer(
  project: Compiled,
  directory: string,
  { check, force, onFile }: GenerateOptions = {},
): Promise<Generated> {
  const folder = new Folder(directory);
  const sources = locateHandlers(project).length > 0 ? readUserSources(folder) : new Map<string, string>();
  for (const file of sources.keys()) onFile?.(file);
  const files = emitServer(project, [...sources.values()].join("\n"));
  refuseLinks([...files.keys()], folder);
  const previous = await readLock(directory);
  const lock = buildLock(project, files);

  const { changes, conflicts, warnings } = compareFiles(files, folder, previous);
  warnings.push(...findPrivateImports(folder, sources));
  const currentLock = folder.read(LOCK_FILE);
  if (currentLock !== undefined && !previous) warnings.push(describeDamagedLock(folder));
  if (conflicts.length > 0 && !force && !check) throw new Problems([...warnings, ...conflicts]);
  changes.push(...(await createMissingStubs(project, folder)));

  const content = formatLock(lock);
  const lockChange: FileChange = {
    kind: currentLock === undefined ? "added" : "changed",
    path: LOCK_FILE,
    content,
  };
  const all = content === currentLock ? changes : [...changes, lockChange];
  if (!check) folder.removeScratchFiles();
  if (!check && all.length > 0) {
    folder.write(LOCK_FILE, oneLine(buildPendingLock(previous, lock, changes)));
    for (const change of [...changes, lockChange]) {
      if (change.kind === "removed") folder.remove(change.path);
      else folder.write(change.path, change.content);
    }
  }
  return { changes: all, conflicts, warnings };
}

/** Lists both the old and the new hashes, so that neither looks like a hand edit if the run is interrupted. */
function buildPendingLock(previous: Lock | undefined, next: Lock, changes: FileChange[]): Lock {
  const hashes = listAllowedHashes(previous);
  for (const { path } of changes) {
    const hash = own(next.files, path);
    if (hash) hashes.set(path, [...(hashes.get(path) ?? []), hash]);
  }
  return { ...(previous ?? next), pending: Object.fromEntries(hashes) };
}

async function createMissingStubs(project: Compiled, folder: Folder): Promise<FileChange[]> {
  const missing = locateHandlers(project).filter(({ path }) => !existsSync(folder.fileAt(path)));
  if (missing.length === 0) return [];
  const { printHandlerStub } = await import("./handlers/stub.js");
  return missing.map((handler) => ({
    kind: "added",
    path: handler.path,
    content: printHandlerStub(handler),
  }));
}

function refuseLinks(paths: string[], folder: Folder): void {
  const path = paths.find((candidate) => !folder.isSafePath(candidate));
  if (path === undefined) return;
  const message = "a folder on this path is a link, and intentgen writes through none.";
  throw new Problems([{ place: { file: folder.fileAt(path) }, message, remedy: "Remove the link." }]);
}

const describeDamagedLock = (folder: Folder): Problem => ({
  place: { file: folder.fileAt(LOCK_FILE) },
  message: "the lock is damaged, so it cannot tell generated files from yours.",
  remedy: "It is written anew; the files of tools that are gone must be removed by hand.",
});

import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { Problems } from "../problem.js";
import { normaliseText } from "./lock.js";

/** The name has the process ID, so that two runs at once do not write to the same scratch file. */
const SCRATCH_FILE = `.intentgen-${process.pid}.tmp`;
const ANY_SCRATCH_FILE = /^\.intentgen-\d+\.tmp$/;

/** A server's folder on disk. Paths are relative to it, with `/` as the separator. */
export class Folder {
  constructor(readonly root: string) {}

  fileAt(path: string): string {
    return join(this.root, path);
  }

  /** Whether a path stays in the folder: it has no `..`, no name that Windows rejects, and no linked parent. */
  isSafePath(path: string): boolean {
    const parts = path.split("/");
    if (!parts.every((part) => /^[\w.-]*[\w-]$/.test(part))) return false;
    return parts.slice(0, -1).every((_, index) => {
      const parent = join(this.root, ...parts.slice(0, index + 1));
      return !withFileErrors(parent, () => lstatSync(parent, { throwIfNoEntry: false }))?.isSymbolicLink();
    });
  }

  read(path: string): string | undefined {
    const file = this.fileAt(path);
    return withFileErrors(file, () => {
      const found = statSync(file, { throwIfNoEntry: false });
      return found && normaliseText(readFileSync(file, "utf8"));
    });
  }

  /** Writes atomically. If the path is a symbolic link, the link is replaced and its target is untouched. */
  write(path: string, content: string): void {
    const [file, scratch] = [this.fileAt(path), this.fileAt(SCRATCH_FILE)];
    withFileErrors(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(scratch, content, { flag: "wx" });
      renameSync(scratch, file);
    });
  }

  /** Removes the half-written file that an interrupted run may have left. */
  removeScratchFiles(): void {
    const names = existsSync(this.root) ? readdirSync(this.root) : [];
    for (const name of names.filter((one) => ANY_SCRATCH_FILE.test(one))) this.remove(name);
  }

  /** Removes a file, and the folders that this leaves empty. */
  remove(path: string): void {
    withFileErrors(this.fileAt(path), () => rmSync(this.fileAt(path), { force: true }));
    for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
      if (readdirSync(this.fileAt(parent)).length > 0) return;
      rmdirSync(this.fileAt(parent));
    }
  }
}

const IN_THE_WAY = "a part of this path is a file, where a folder belongs.";

const FILE_ERRORS: Record<string, [message: string, remedy: string]> = {
  EISDIR: ["this is a folder, where a file belongs.", "Move it away."],
  ENOTDIR: [IN_THE_WAY, "Move it away, or choose another path."],
  EEXIST: [IN_THE_WAY, "Move it away, or choose another path."],
  EACCES: ["permission was denied.", "Allow it, or choose another path."],
  EPERM: ["permission was denied.", "Allow it, or choose another path."],
  EROFS: ["this file system is read-only.", "Choose another path."],
  ENOSPC: ["the disk is full.", "Free some space and run the command again."],
};

/** Runs a file system operation, and turns its usual errors into a `Problem` about `file`. */
export function withFileErrors<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const fault = FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ""];
    throw fault ? new Problems([{ place: { file }, message: fault[0], remedy: fault[1] }]) : error;
  }
}

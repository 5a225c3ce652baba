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
import { normalised } from "./lock.js";

/** Each process has its own, so that two runs at once cannot put one file's content in another's place. */
const SCRATCH_FILE = `.intentgen-${process.pid}.tmp`;
const ANY_SCRATCH_FILE = /^\.intentgen-\d+\.tmp$/;

/** A server's folder on disk. Paths lead from it, with `/` between their parts. */
export class Folder {
  constructor(readonly root: string) {}

  fileAt(path: string): string {
    return join(this.root, path);
  }

  /** Whether a path leads where it seems to: no step up, nothing odd to Windows, and no link on its way. */
  holds(path: string): boolean {
    const parts = path.split("/");
    if (!parts.every((part) => /^[\w.-]*[\w-]$/.test(part))) return false;
    return parts.slice(0, -1).every((_, index) => {
      const parent = join(this.root, ...parts.slice(0, index + 1));
      return !explained(parent, () => lstatSync(parent, { throwIfNoEntry: false }))?.isSymbolicLink();
    });
  }

  read(path: string): string | undefined {
    const file = this.fileAt(path);
    return explained(file, () => {
      const found = statSync(file, { throwIfNoEntry: false });
      return found && normalised(readFileSync(file, "utf8"));
    });
  }

  /** The file is whole or untouched, whenever the run ends; a link in its place is replaced, not followed. */
  write(path: string, content: string): void {
    const [file, scratch] = [this.fileAt(path), this.fileAt(SCRATCH_FILE)];
    explained(file, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(scratch, content, { flag: "wx" });
      renameSync(scratch, file);
    });
  }

  /** Removes the half-written file that an interrupted run may have left. */
  tidy(): void {
    const names = existsSync(this.root) ? readdirSync(this.root) : [];
    for (const name of names.filter((one) => ANY_SCRATCH_FILE.test(one))) this.remove(name);
  }

  /** Removes a file, and the folders that this leaves empty. */
  remove(path: string): void {
    explained(this.fileAt(path), () => rmSync(this.fileAt(path), { force: true }));
    for (let parent = dirname(path); parent !== "."; parent = dirname(parent)) {
      if (readdirSync(this.fileAt(parent)).length > 0) return;
      rmdirSync(this.fileAt(parent));
    }
  }
}

const IN_THE_WAY = "a part of this path is a file, where a folder belongs.";

const FAULTS: Record<string, [message: string, remedy: string]> = {
  EISDIR: ["this is a folder, where a file belongs.", "Move it away."],
  ENOTDIR: [IN_THE_WAY, "Move it away, or choose another path."],
  EEXIST: [IN_THE_WAY, "Move it away, or choose another path."],
  EACCES: ["permission was denied.", "Allow it, or choose another path."],
  EPERM: ["permission was denied.", "Allow it, or choose another path."],
  EROFS: ["this file system is read-only.", "Choose another path."],
  ENOSPC: ["the disk is full.", "Free some space and run the command again."],
};

/** Runs a step on the file system, and words its usual failures as a problem with `file`. */
export function explained<T>(file: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    const fault = FAULTS[(error as NodeJS.ErrnoException).code ?? ""];
    throw fault ? new Problems([{ place: { file }, message: fault[0], remedy: fault[1] }]) : error;
  }
}

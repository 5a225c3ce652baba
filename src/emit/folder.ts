import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { Problems } from "../problem.js";
import { normalised } from "./lock.js";

const SCRATCH_FILE = ".intentgen.tmp";

/** A server's folder on disk. Paths lead from it, with `/` between their parts. */
export class Folder {
  constructor(readonly root: string) {}

  fileAt(path: string): string {
    return join(this.root, path);
  }

  /** Whether a path stays inside, both as it is spelled and through any link on its way. */
  holds(path: string): boolean {
    if (!path.split("/").every((part) => /^[\w.-]*[\w-]$/.test(part))) return false;
    if (!existsSync(this.root)) return true;
    let parent = dirname(this.fileAt(path));
    while (!existsSync(parent)) parent = dirname(parent);
    const way = relative(realpathSync.native(this.root), realpathSync.native(parent));
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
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
      rmSync(scratch, { force: true });
      writeFileSync(scratch, content, { flag: "wx" });
      renameSync(scratch, file);
    });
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

const FAULTS: Record<string, [message: string, remedy: string]> = {
  EISDIR: ["this is a folder, where a file belongs.", "Move it away."],
  ENOTDIR: [
    "a part of this path is a file, where a folder belongs.",
    "Move it away, or choose another path.",
  ],
  EEXIST: ["a part of this path is a file, where a folder belongs.", "Move it away, or choose another path."],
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

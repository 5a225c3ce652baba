import { join } from "node:path";
import { type Problem, Problems } from "../problem.js";
import { isRecord, own } from "../runtime/text/json.js";
import { Folder } from "./folder.js";
import { hashText, tryParseJson } from "./lock.js";
import { readOwnFolder } from "./own-files.js";

const SKILL_NAME = "intentgen";

/** The hash of each installed file, so that an older version of the skill is not taken for a user's edit. */
const HASHES_FILE = ".installed.json";

export interface InstalledSkill {
  folder: string;
  /** False if the folder already had this version. */
  isChanged: boolean;
  /** The files whose edits `force` discarded. */
  discarded: string[];
}

/** Copies intentgen's skill into each folder of skills. Throws `Problems`, before any write, if an edit would be lost. */
export function installSkill(skillsFolders: string[], force = false): InstalledSkill[] {
  const files = readOwnFolder(join("skills", SKILL_NAME), "");
  const hashes = Object.fromEntries([...files].map(([path, text]) => [path, hashText(text)]));
  const targets = skillsFolders.map((skills) => {
    const folder = new Folder(join(skills, SKILL_NAME));
    const installed = tryParseJson(folder.read(HASHES_FILE) ?? "");
    const isEdited = (path: string): boolean => {
      const text = folder.read(path);
      return Boolean(text) && !(isRecord(installed) && own(installed, path) === hashText(text ?? ""));
    };
    const outdated = [...files].filter(([path, text]) => folder.read(path) !== text);
    const edited = outdated.filter(([path]) => isEdited(path)).map(([path]) => folder.fileAt(path));
    return { folder, outdated, edited };
  });

  const conflicts = targets.flatMap(({ edited }) => edited.map(describeEdit));
  if (conflicts.length > 0 && !force) throw new Problems(conflicts);
  return targets.map(({ folder, outdated, edited }) => {
    for (const [path, text] of outdated) folder.write(path, text);
    folder.write(HASHES_FILE, `${JSON.stringify(hashes, null, 2)}\n`);
    return { folder: folder.root, isChanged: outdated.length > 0, discarded: edited };
  });
}

const describeEdit = (file: string): Problem => ({
  place: { file },
  message: "this file was edited, or intentgen did not install it.",
  remedy: "Move it away, or pass --force to overwrite it.",
});

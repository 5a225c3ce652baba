import { homedir } from "node:os";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { repeated, withExamples } from "./inputs.js";
import { notify, print } from "./terminal.js";

interface SkillFlags {
  global?: boolean;
  out?: string[];
  force?: boolean;
}

/** Claude Code looks in the first folder, and Codex in the second. */
const SKILLS_FOLDERS = [join(".claude", "skills"), join(".agents", "skills")];

export function addSkill(program: Command): void {
  const command = program
    .command("skill")
    .description("install the skill that teaches a coding agent to write a manifest")
    .addOption(new Option("--global", "install it in your home folder, for every project").conflicts("out"))
    .option(
      "-o, --out <folder>",
      "a folder of skills (repeatable; default: .claude/skills and .agents/skills)",
      repeated,
    )
    .option("--force", "overwrite a copy that was edited")
    .action(run);
  withExamples(command, "skill", "skill --global", "skill -o .cursor/skills");
}

async function run({ global, out, force }: SkillFlags): Promise<void> {
  const { installSkill } = await import("../emit/install-skill.js");
  const folders = out ?? SKILLS_FOLDERS.map((folder) => (global ? join(homedir(), folder) : folder));
  for (const { folder, isChanged, discarded } of installSkill(folders, force)) {
    for (const file of discarded) notify(`--force discarded what was in ${file}.`);
    print(isChanged ? `Installed the skill in ${folder}.` : `${folder} is up to date.`);
  }
}

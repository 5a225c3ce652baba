import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { hashText } from "../../src/emit/lock.js";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { removeFolder, runCli, succeed, workspace, writeFiles } from "../support/generated.js";

const SHIPPED = readFileSync(join(PACKAGE_ROOT, "skills", "intentgen", "SKILL.md"), "utf8");
const [CLAUDE, CODEX] = [".claude", ".agents"].map((agent) => `${agent}/skills/intentgen/SKILL.md`);

let cwd: string;
const read = (path: string) => readFileSync(join(cwd, path), "utf8");
const install = (...flags: string[]) =>
  runCli(["skill", ...flags], { cwd, env: { HOME: join(cwd, "home"), USERPROFILE: join(cwd, "home") } });

beforeEach(() => {
  cwd = workspace();
});
afterEach(() => removeFolder(cwd));

test("it goes where Claude Code and Codex look, in the project or the home folder", async () => {
  await succeed(install("--global"));
  await succeed(install("-o", "elsewhere"));
  expect(existsSync(join(cwd, ".claude"))).toBe(false);
  await succeed(install());
  for (const path of [CLAUDE, CODEX, `home/${CLAUDE}`, `home/${CODEX}`, "elsewhere/intentgen/SKILL.md"])
    expect(read(path)).toBe(SHIPPED);
  expect((await install()).stdout).toContain("is up to date");
});

test("an older version is replaced, but an edit stops the run before any write, unless forced", async () => {
  await succeed(install());
  writeFiles(cwd, {
    [CLAUDE]: "An older version.",
    ".claude/skills/intentgen/.installed.json": { "SKILL.md": hashText("An older version.") },
  });
  appendFileSync(join(cwd, CODEX), "My own note.");
  const { code, stderr } = await install();
  expect(code).toBe(1);
  expect(stderr).toMatch(/^\.agents.*was edited.*--force[^\n]*\n$/);
  expect([read(CLAUDE), read(CODEX)]).toEqual(["An older version.", `${SHIPPED}My own note.`]);

  expect((await succeed(install("--force"))).stderr).toMatch(
    /^--force discarded what was in \.agents[^\n]*\n$/,
  );
  expect([read(CLAUDE), read(CODEX)]).toEqual([SHIPPED, SHIPPED]);
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { startNotesApi } from "../../samples/notes/api.js";
import { openModel } from "../../src/eval/model.js";
import { samplePath } from "../samples/sample.js";
import { removeFolder, runCli, workspace } from "../support/generated.js";
import { inOrder, startScriptedModel } from "./scripted-model.js";

const api = await startNotesApi();
const folder = workspace({
  "tasks.yaml": {
    tasks: [
      { name: "soup", prompt: "Which soup?", check: { contains: ["lentil"] } },
      { name: "cake", prompt: "Which cake?", check: { contains: ["lemon"] } },
    ],
  },
  "count.cjs": 'require("node:fs").appendFileSync("count.txt", "x");',
});
afterAll(async () => {
  await api.close();
  removeFolder(folder);
});

async function runEval(...flags: string[]) {
  const { url } = await startScriptedModel((seen) =>
    inOrder([seen.tools.includes("list_notes") ? "list_notes" : "find_notes", {}], JSON.stringify)(seen),
  );
  const env = {
    NOTES_BASE_URL: api.url,
    NOTES_TOKEN: api.token,
    OPENAI_BASE_URL: url,
    OPENAI_API_KEY: "model-key",
  };
  const args = ["eval", "tasks.yaml", "-m", samplePath("notes/intentgen.yaml"), "--model", "openai/scripted"];
  return runCli([...args, ...flags], { cwd: folder, env });
}

const saved = (...path: string[]) => readFileSync(join(folder, ...path), "utf8");

it("shows both sides in one table, and saves a transcript of each run", async () => {
  const { code, stdout, stderr } = await runEval(
    "--baseline",
    "--runs",
    "2",
    "--before-each",
    "node count.cjs",
  );
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/^ +\| +manifest +\| +baseline$/m);
  expect(stdout).toMatch(/^soup( +\| +2\/2 +1\.0 +0\.0 +220 +\d+\.\d){2}$/m);
  expect(stdout).toContain("manifest: 50% of runs passed; 1 of 2 task(s) passed every time.");
  expect(stderr).toContain('cake (baseline, run 2): failed. The answer lacks "lemon".');
  expect(saved("count.txt")).toHaveLength(8);

  const [latest = ""] = readdirSync(join(folder, "transcripts"));
  expect(readdirSync(join(folder, "transcripts", latest))).toHaveLength(8 + 1);
  const transcript = saved("transcripts", latest, "baseline.soup.1.json");
  expect(JSON.parse(transcript).turns[0].calls).toMatchObject([
    { tool: "list_notes", result: expect.stringContaining("Lentil soup") },
  ]);
  expect(transcript).not.toMatch(new RegExp(`model-key|${api.token}`));
});

it("prints JSON, exits 1 below --min-success, and overwrites no transcripts", async () => {
  const flags = ["--task", "cake", "--runs", "1", "--json", "--min-success", "50", "--transcripts", "mine"];
  const { code, stdout } = await runEval(...flags);
  expect(code).toBe(1);
  expect(JSON.parse(stdout).sides).toMatchObject([{ tasks: [{ name: "cake", passed: 0, scored: 1 }] }]);
  expect(saved("mine", "scores.json")).toBe(stdout);
  expect(await runEval(...flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("mine is not empty"),
  });
});

it("exits 2 for a task that the file lacks", async () => {
  expect(await runEval("--task", "soap")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"soup"?'),
  });
});

it.each([
  ["antropic/x", 'Did you mean "anthropic"?'],
  ["anthropic", "--model takes provider/name"],
  ["anthropic/x", "Set ANTHROPIC_API_KEY."],
  ["openai-compatible/x", "Give --model-url"],
])("says what --model %s lacks", async (id, remedy) => {
  await expect(openModel(id, undefined, {})).rejects.toThrow(remedy);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { startGitea } from "../../samples/gitea/instance.js";
import { resolveTarget } from "../../src/eval/target.js";
import { loadProject } from "../../src/project.js";
import { evaluateScript } from "../eval/harness.js";
import { inOrder } from "../eval/scripted-model.js";
import { samplePath } from "../samples/sample.js";
import { removeFolder, runCli, workspace } from "../support/generated.js";
import { findFreePorts } from "./free-ports.js";
import { WITH_SCRIPTS, WITH_TOOLS } from "./gitea-solutions.js";

const MANIFEST = samplePath("gitea/intentgen.yaml");
const { tasks, ...tasksFile } = parse(readFileSync(samplePath("gitea/tasks.yaml"), "utf8"));

const folder = workspace();
const [port] = await findFreePorts(1);
const gitea = await startGitea(folder, port);
afterAll(() => gitea.stop().then(() => removeFolder(folder)));

const spec = `${gitea.url}/swagger.v1.json`;
const variables = { GITEA_BASE_URL: `${gitea.url}/api/v1`, GITEA_AUTHORIZATION_HEADER_TOKEN: gitea.token };

async function play(project, task, moves) {
  const { runs } = await evaluateScript(
    { project, api: gitea },
    { ...tasksFile, tasks: [task] },
    inOrder(...moves),
    { target: resolveTarget(project, variables, false) },
  );
  return runs[0];
}

describe.each([
  ["the sample's tools", MANIFEST, WITH_TOOLS],
  ["scripts on the untouched draft", join(folder, "intentgen.yaml"), WITH_SCRIPTS],
])("with %s", (_, manifest, solutions) => {
  let project: unknown;
  beforeAll(async () => {
    await gitea.reset();
    project = await loadProject({ spec, manifest });
  });

  test.each(tasks)("$name fails for a model that does nothing, and passes when solved", async (task) => {
    expect((await play(project, task, ["Done."])).outcome).toBe("failed");
    const { outcome, reasons, turns } = await play(project, task, solutions[task.name]);
    const calls = turns.flatMap((turn) => turn.calls);
    expect(calls.filter(({ isError }) => isError)).toEqual([]);
    expect({ outcome, reasons }).toEqual({ outcome: "passed", reasons: [] });
  });
});

test("the sample's manifest is short, and draws no advice", async () => {
  expect(readFileSync(MANIFEST, "utf8").split("\n").length).toBeLessThanOrEqual(150);
  expect(await runCli(["check", spec, "--strict", "-m", MANIFEST], { cwd: folder })).toMatchObject({
    code: 0,
  });
});

import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkProject } from "../../../src/report/check/check.js";
import { removeFolder, workspace } from "../../support/generated.js";
import { startRuntime } from "../../support/runtime.js";

const responses = { 200: { description: "ok" } };
const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
const spec = {
  openapi: "3.0.3",
  info: { title: "Sites", version: "1" },
  paths: {
    "/sites/{id}/rollback": { post: { operationId: "rollBack", parameters, responses } },
    "/sites/{id}/publish": { post: { operationId: "publish", parameters, responses } },
    "/stats/visits/share": { get: { operationId: "visitsShare", responses } },
  },
};
const usecase = "Change which version of a site visitors see.";
const actions = { roll_back: "rollBack", publish: "publish" };

describe("a write that cannot be undone is previewed, and then sent", () => {
  test.each([
    ["its own tool", { operation: "rollBack" }, {}],
    ["a tool that is declared to write", { operation: "rollBack", risk: "write" }, {}],
    ["a tool with other writes", { actions }, { action: "roll_back" }],
  ])("in %s", async (_, tool, choice) => {
    const { call, follow, api } = await startRuntime({
      spec,
      manifest: { tools: { site: { usecase, ...tool } } },
    });
    const preview = await call("site", { ...choice, id: 7 });
    expect(api.requests).toEqual([]);
    await follow(preview.next[0]);
    expect(api.requests).toHaveLength(1);
  });

  test("in run_write_operation", async () => {
    const { call, follow, api } = await startRuntime({ spec, manifest: { catalog: true } });
    const preview = await call("run_write_operation", { operation: "rollBack", arguments: { id: 7 } });
    expect(api.requests).toEqual([]);
    await follow(preview.next[0]);
    expect(api.requests).toHaveLength(1);
  });
});

test("the other actions of its tool need no preview", async () => {
  const { call, api } = await startRuntime({ spec, manifest: { tools: { site: { usecase, actions } } } });
  await call("site", { action: "publish", id: 7 });
  expect(api.requests).toHaveLength(1);
});

test("a line under `operations` drops the preview", async () => {
  const manifest = {
    tools: { site: { usecase, operation: "rollBack" } },
    operations: { rollBack: { risk: "write" } },
  };
  const { call, api } = await startRuntime({ spec, manifest });
  await call("site", { id: 7 });
  expect(api.requests).toHaveLength(1);
});

test("a GET that only looks like a write runs in a tool of writes, and in every run tool", async () => {
  const tools = { site: { usecase, actions: { publish: "publish", share: "visitsShare" } } };
  const { call, api } = await startRuntime({ spec, manifest: { tools, catalog: true } });
  await call("site", { action: "share" });
  for (const risk of ["read", "write", "destructive"])
    await call(`run_${risk}_operation`, { operation: "visitsShare" });
  expect(api.requests).toHaveLength(4);
});

test.each([
  [{}, ["irreversible-write"]],
  [{ rollBack: { risk: "destructive" } }, []],
  [{ rollBack: { risk: "write" } }, []],
])("check names the preview unless the manifest states the risk: %j", async (operations, rules) => {
  const tools = { site: { usecase, operation: "rollBack" } };
  const manifest = { version: 1, name: "sites", spec: "openapi.json", catalog: true, tools, operations };
  const folder = workspace({ "openapi.json": spec, "intentgen.yaml": manifest });
  onTestFinished(() => removeFolder(folder));
  const { advice } = await checkProject({ manifest: join(folder, "intentgen.yaml") }, join(folder, "server"));
  expect(advice.map(({ rule }) => rule).filter((rule) => /risk|irreversible/.test(rule))).toEqual(rules);
});

test("run_read_operation sends a GET with a command on to the tool that writes", async () => {
  const action = { name: "action", in: "query", schema: { type: "string" } };
  const paths = { ...spec.paths, "/job": { get: { operationId: "job", parameters: [action], responses } } };
  const { call, follow, api } = await startRuntime({ spec: { ...spec, paths }, manifest: { catalog: true } });
  const refused = await call("run_read_operation", { operation: "job", arguments: { action: "create" } });
  expect(refused).toMatchObject({ errorCategory: "permission", next: [{ tool: "run_write_operation" }] });
  expect(api.requests).toEqual([]);
  await follow(refused.next[0]);
  expect(api.requests).toHaveLength(1);
});

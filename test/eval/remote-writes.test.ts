import { beforeAll, beforeEach, expect, it, vi } from "vitest";
import { resolveTarget } from "../../src/eval/target.js";
import type { Project } from "../../src/project.js";
import type { Runtime } from "../../src/runtime/types.js";
import { loadSample } from "../samples/sample.js";
import { evaluateScript } from "./harness.js";
import { inOrder, type Move } from "./scripted-model.js";

// The runtime is a mock that records calls, so nothing is sent anywhere even if the guard fails.
const called = vi.hoisted((): string[] => []);
vi.mock("../../src/runtime/runtime.js", () => ({
  createRuntime: ({ name, tools }): Partial<Runtime> => ({
    name,
    prompts: [],
    listResources: () => [],
    listTools: () => tools.map(({ definition }) => definition),
    async callTool(tool) {
      called.push(tool);
      return { content: [{ type: "text", text: "{}" }] };
    },
    close: async () => {},
  }),
}));

const REMOTE = "https://notes.invalid";
const task = { name: "any", prompt: "Go on.", check: { contains: ["done"] } };
const WRITE: Move = ["write_note", { action: "tag", note_id: 101, tag: "x" }];

let project: Project;
beforeAll(async () => {
  project = await loadSample("notes");
});
beforeEach(() => {
  called.length = 0;
});

function evaluateRemotely(tasks: object, moves: Move[], { allow = false, baseline = false } = {}) {
  const api = { url: REMOTE, token: "none", close: async () => {} };
  const target = resolveTarget(project, { NOTES_BASE_URL: REMOTE }, allow);
  return evaluateScript({ project, api }, tasks, inOrder(...moves, "Done."), { target, baseline });
}

it.each(["http://localhost:1", "http://127.8.9.1", "http://[::1]:1", "http://2130706433"])(
  "takes %s for loopback",
  (url) => expect(resolveTarget(project, { NOTES_BASE_URL: url }, false).guardedOrigin).toBeUndefined(),
);

it.each(["http://localhost.invalid", "http://127.0.0.1.invalid", "http://192.0.2.1"])("guards %s", (url) =>
  expect(resolveTarget(project, { NOTES_BASE_URL: url }, false).guardedOrigin).toBe(url),
);

it("guards an API of which one operation has a server elsewhere", () => {
  const operations = project.api.operations.map((one, index) =>
    index === 4 ? { ...one, baseUrl: REMOTE } : one,
  );
  expect(resolveTarget({ ...project, api: { ...project.api, operations } }, {}, false).guardedOrigin).toBe(
    REMOTE,
  );
});

it("lets reads through", async () => {
  const { runs } = await evaluateRemotely({ tasks: [task] }, [["find_notes", {}]]);
  expect(runs).toMatchObject([{ outcome: "passed" }]);
  expect(called).toEqual(["find_notes"]);
});

it.each<Move>(
  [WRITE, ["delete_note", { note_id: 101 }], ["run_write_operation", { operation: "createNotebook" }]].map(
    (move) => [move],
  ),
)("ends a run, unscored, at its first write: %j", async (move) => {
  const { runs } = await evaluateRemotely({ tasks: [task] }, [move]);
  expect(runs).toMatchObject([
    { outcome: "unscored", reasons: [expect.stringContaining("--allow-remote-writes")] },
  ]);
  expect(called).toEqual([]);
});

it("guards the baseline's tools too", async () => {
  const { runs } = await evaluateRemotely({ tasks: [task] }, [["tag_note", {}]], { baseline: true });
  expect(runs[1]).toMatchObject({ side: "baseline", outcome: "unscored" });
  expect(called).toEqual([]);
});

const writes = [{ operation: "deleteNote", with: { note_id: 101 } }];

it.each([{ reset: writes, tasks: [task] }, { tasks: [task, { ...task, name: "second", setup: writes }] }])(
  "refuses, before any run, steps that would write",
  async (tasks) => {
    await expect(evaluateRemotely(tasks, [["find_notes", {}]])).rejects.toThrow(`would write to ${REMOTE}`);
    expect(called).toEqual([]);
  },
);

it("writes when the flag allows it", async () => {
  const { runs } = await evaluateRemotely({ reset: writes, tasks: [task] }, [WRITE], { allow: true });
  expect(runs).toMatchObject([{ outcome: "passed" }]);
  expect(called).toEqual(["fixture", "write_note"]);
});

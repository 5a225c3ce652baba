import { readFileSync } from "node:fs";
import { afterEach, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { startNotesApi } from "../../samples/notes/api.js";
import type { RunningApi } from "../../samples/support/serve.js";
import { computeScores } from "../../src/eval/scores.js";
import { compile } from "../../src/index.js";
import type { Project } from "../../src/project.js";
import { loadSample, read, samplePath } from "../samples/sample.js";
import { evaluateScript } from "./harness.js";
import { inOrder, type Move, USAGE } from "./scripted-model.js";

const notes = {} as { project: Project; api: RunningApi };
beforeAll(async () => {
  notes.project = await loadSample("notes");
});
beforeEach(async () => {
  notes.api = await startNotesApi();
});
afterEach(() => notes.api.close());

/** The notes sample with a line of its manifest replaced. */
function edited(line: string, replacement: string) {
  const text = readFileSync(samplePath("notes/intentgen.yaml"), "utf8").replace(line, replacement);
  return { ...notes, project: { ...notes.project, ...compile(notes.project.api, text) } };
}

const question = { name: "soup", prompt: "Which soup is in my recipes?", check: { contains: ["lentil"] } };
const FIND: Move = ["find_notes", { q: "soup" }];
const findSoup = inOrder(FIND, ({ data }) => `It is ${JSON.stringify(data)}.`);

const WRITE: Move = ["write_note", { action: "create", notebook_id: "Work", title: "Retro" }];
const retros = { id: "found", operation: "listNotes", with: { q: "Retro" }, paginate: true };
const chore = {
  name: "retro",
  prompt: "Start a note for the retrospective.",
  check: { read: [retros], that: ["${{ length(steps.found) == `1` }}"] },
};

describe("providers", () => {
  it.each([
    ["anthropic", "/v1/messages", { "x-api-key": "anthropic-key" }],
    ["openai", "/v1/chat/completions", { authorization: "Bearer openai-key" }],
    ["openai-responses", "/v1/responses", { authorization: "Bearer openai-key" }],
    ["openai-compatible", "/v1/chat/completions", {}],
  ])("%s gets the tools, calls one and answers", async (provider, path, headers) => {
    const { runs, requests } = await evaluateScript(notes, { tasks: [question] }, findSoup, { provider });
    expect(runs).toMatchObject([{ outcome: "passed", model: `${provider}/scripted` }]);
    expect(runs[0]?.turns).toMatchObject([
      { calls: [{ tool: "find_notes", arguments: { q: "soup" }, isError: false }], inputTokens: USAGE.input },
      { text: expect.stringContaining("Lentil soup"), outputTokens: USAGE.output },
    ]);
    expect(requests[0]).toMatchObject({ path, headers, prompt: question.prompt });
    expect(requests[0]?.tools).toEqual(notes.project.plan.tools.map(({ definition }) => definition.name));
    expect(requests[0]?.raw).toContain("Each note is in one notebook");
  });

  it("sends no other provider's key to a compatible URL", async () => {
    const { requests } = await evaluateScript(notes, { tasks: [question] }, findSoup);
    expect(JSON.stringify(requests)).not.toContain("-key");
  });

  it("stops at once, without repeating the key, when the model never replies", async () => {
    const refusal = inOrder({ status: 401, message: "Bad key openai-key." });
    await expect(
      evaluateScript(notes, { tasks: [question] }, refusal, { provider: "openai" }),
    ).rejects.toThrow("openai/scripted could not be asked: Bad key [redacted].");
  });

  it("leaves a run unscored when the provider fails later", async () => {
    const script = inOrder(FIND, { status: 400, message: "Too long." });
    const { runs } = await evaluateScript(notes, { tasks: [question] }, script);
    expect(runs).toMatchObject([{ outcome: "unscored", reasons: [expect.stringContaining("Too long.")] }]);
    expect(computeScores("", runs).sides[0]?.overall).toEqual({ passed: 0, scored: 0, unscored: 1 });
  });
});

describe("checks", () => {
  it("never shows one to the model", async () => {
    const check = { ...chore.check, contains: ["zebra"], matches: "giraffe" };
    const { runs, requests } = await evaluateScript(
      notes,
      { tasks: [{ ...chore, check }] },
      inOrder(FIND, "Hm."),
    );
    expect(runs[0]?.reasons).toHaveLength(3);
    expect(JSON.stringify(requests)).not.toMatch(/zebra|giraffe|Retro|steps\.found|fixture/);
  });

  it("goes by the API's state, not by what the model claims", async () => {
    const claimed = await evaluateScript(notes, { tasks: [chore] }, inOrder("Done."));
    expect(claimed.runs).toMatchObject([
      { outcome: "failed", reasons: [`Not true: ${chore.check.that[0]}`] },
    ]);
    const done = await evaluateScript(notes, { tasks: [chore] }, inOrder(WRITE, "Done."));
    expect(done.runs).toMatchObject([{ outcome: "passed" }]);
  });

  it.each([
    ["It is Standup.", "passed"],
    ["It is Flatbread.", "failed"],
  ])("compares the answer %j with live data", async (answer, outcome) => {
    const read = [{ id: "note", operation: "getNote", with: { note_id: 105 } }];
    const check = { read, that: ["${{ contains(inputs.answer, steps.note.title) }}"] };
    const { runs } = await evaluateScript(notes, { tasks: [{ ...question, check }] }, inOrder(answer));
    expect(runs).toMatchObject([{ outcome }]);
  });

  it("fails a run whose check finds nothing, and does not score one whose check cannot look", async () => {
    const check = {
      read: [{ id: "note", operation: "getNote", with: { note_id: 106 } }],
      that: ["${{ steps.note }}"],
    };
    const tasks = { tasks: [{ ...chore, check }] };
    expect((await evaluateScript(notes, tasks, inOrder("Done."))).runs).toMatchObject([
      { outcome: "failed" },
    ]);
    const locked = { ...notes, api: { ...notes.api, token: "wrong" } };
    expect((await evaluateScript(locked, tasks, inOrder("Done."))).runs).toMatchObject([
      { outcome: "unscored" },
    ]);
  });
});

describe("runs", () => {
  it("start from the state that reset and setup make", async () => {
    const reset = [
      retros,
      { forEach: "${{ steps.found }}", operation: "deleteNote", with: { note_id: "${{ item.id }}" } },
    ];
    const setup = [{ operation: "tagNote", with: { note_id: 101, tag: "prepared" } }];
    const outcomes = async (tasks: object) =>
      (await evaluateScript(notes, tasks, inOrder(WRITE, "Done."), { runs: 2 })).runs.map(
        ({ outcome }) => outcome,
      );
    expect(await outcomes({ tasks: [chore] })).toEqual(["passed", "failed"]);
    expect(await outcomes({ reset, tasks: [{ ...chore, setup }] })).toEqual(["passed", "passed"]);
    expect((await read(notes.api, "/notes/101")).tags).toContain("prepared");
  });

  it("stop when the reset fails", async () => {
    const tasks = `reset:\n  - { operation: getNote, with: { note_id: 9 } }\ntasks: [${JSON.stringify(question)}]`;
    await expect(evaluateScript(notes, tasks, findSoup)).rejects.toThrow(
      /^tasks.yaml:1:1: .*no note with id 9/,
    );
  });

  it("count a failed call, an unknown tool and broken JSON as errors, and go on", async () => {
    const mistakes: Move[] = [
      ["read_note", { note_id: 9 }],
      ["no_such_tool", {}],
      ["find_notes", "{"],
    ];
    const { runs } = await evaluateScript(
      notes,
      { tasks: [question] },
      inOrder(...mistakes, FIND, "Lentil."),
      { runs: 2 },
    );
    expect(computeScores("", runs).sides[0]?.overall).toMatchObject({
      passed: 2,
      mean: { calls: 4, errors: 3, inputTokens: 5 * USAGE.input, outputTokens: 5 * USAGE.output },
    });
  });

  it.each([
    [FIND, { maxTurns: 3, timeoutSeconds: 60 }, "No answer within 3 turn(s)."],
    [null, { maxTurns: 3, timeoutSeconds: 0.05 }, "No answer within 0.05 s."],
  ])("fail when the model never answers", async (move, limits, reason) => {
    const { runs } = await evaluateScript(notes, { tasks: [question] }, inOrder(move), { limits });
    expect(runs).toMatchObject([{ outcome: "failed", reasons: [reason] }]);
  });

  it.each([
    [undefined, "failed"],
    [false, "failed"],
    [true, "passed"],
  ])("give a tool that needs approval the task's word: %s", async (approve, outcome) => {
    const guarded = edited("  write_note:", "  write_note:\n    approval: true");
    const { runs } = await evaluateScript(
      guarded,
      { tasks: [{ ...chore, approve }] },
      inOrder(WRITE, "Done."),
    );
    expect(runs).toMatchObject([{ outcome }]);
  });
});

it("the baseline has a tool for each operation that is not excluded, and takes IDs only", async () => {
  const sample = edited("catalog: true", "exclude: [deleteNotebook]");
  const script = (seen) =>
    inOrder(
      [seen.tools.includes("list_notes") ? "list_notes" : "find_notes", { notebook_id: "Recipes" }],
      JSON.stringify,
    )(seen);
  const { runs, requests } = await evaluateScript(sample, { tasks: [question] }, script, { baseline: true });
  expect(runs).toMatchObject([
    { side: "manifest", outcome: "passed" },
    { side: "baseline", outcome: "failed" },
  ]);
  expect(requests.at(-1)?.tools).toHaveLength(sample.project.api.operations.length - 1);
  expect(requests.at(-1)?.tools).not.toContain("delete_notebook");
});

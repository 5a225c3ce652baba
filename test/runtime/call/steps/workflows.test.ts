import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Answerer, DROP_CONNECTION, type Received, Reply } from "../../../support/api.js";
import { CLUB, club } from "../../../support/club.js";
import { startRuntime } from "../../../support/runtime.js";

const start = (tool: string, answer: Answerer = club, variables = {}) =>
  startRuntime({
    spec: CLUB,
    manifest: `tools:\n  run:\n    usecase: Run.${tool.replace(/^/gm, "    ")}`,
    answer,
    variables,
  });

const EACH_MEMBER = `
inputs: { ids: { type: array } }
steps: [{ id: each, forEach: inputs.ids, operation: getMember, with: { member_id: "\${{ item }}" }OPTIONS }]`;
const eachMember = (options = "") => EACH_MEMBER.replace("OPTIONS", options);
const ids = (count: number) => Array.from({ length: count }, (_, index) => `m${index}`);

test("independent steps run together", async () => {
  const waiting: (() => void)[] = [];
  const { call } = await start(
    `
steps: [{ id: a, operation: listMembers }, { id: b, operation: listSpaces }]
result: { members: "\${{ length(steps.a) }}", spaces: "\${{ steps.b.total }}" }`,
    // Neither is answered until both have arrived.
    async (request) => {
      await new Promise<void>(
        (resolve) => waiting.push(resolve) === 2 && waiting.map((release) => release()),
      );
      return club(request);
    },
  );
  expect((await call("run")).data).toEqual({ members: 3, spaces: 5 });
});

test("forEach keeps its order, its concurrency bound and reports progress", async () => {
  let [open, most] = [0, 0];
  const answer = async ({ path }: Received) => {
    most = Math.max(most, ++open);
    await new Promise((resolve) => setTimeout(resolve, 5));
    open--;
    return { id: path.slice(9) };
  };
  const { call } = await start(eachMember(), answer, { STEP_CONCURRENCY: "3" });
  const progress: number[] = [];
  const { data } = await call(
    "run",
    { ids: ids(12) },
    { onProgress: (note) => progress.push(note.progress) },
  );
  expect(data.map(({ id }) => id)).toEqual(ids(12));
  expect(most).toBeLessThanOrEqual(3);
  expect(progress).toEqual(ids(12).map((_, index) => index + 1));
});

test("a cancelled call sends no more", async () => {
  const cancel = new AbortController();
  const { call, api } = await start(eachMember(), () => cancel.abort() ?? {}, { STEP_CONCURRENCY: "1" });
  expect((await call("run", { ids: ids(9) }, { signal: cancel.signal })).isError).toBe(true);
  expect(api.requests).toHaveLength(1);
});

test("a call keeps to its budget, which its description names", async () => {
  const { call, api, runtime } = await start(`${eachMember(", optional: true")}\nmaxRequests: 4`, () => ({}));
  expect(runtime.listTools()[0]?.description).toContain("one request for each item, up to 4");
  expect((await call("run", { ids: ids(9) })).message).toContain("budget of 4");
  expect(api.requests.length).toBeLessThanOrEqual(4);
});

test("an optional item's failure is a warning", async () => {
  const { data, warnings } = await (await start(eachMember(", optional: true"))).call("run", {
    ids: ["m1", "m7"],
  });
  expect(data).toHaveLength(1);
  expect(warnings).toEqual([expect.stringContaining('each for "m7" failed')]);
});

test("if, paginate and fallback", async () => {
  const { call } = await start(`
inputs: { all: { type: boolean }, few: { type: boolean } }
steps:
  - { id: spaces, if: inputs.all, operation: listSpaces, paginate: true }
  - { id: few, if: "!inputs.few", operation: listSpaces, paginate: 3 }
  - { id: other, operation: getMember, with: { member_id: none }, fallback: { operation: getMember, with: { member_id: m1 } } }
  - { id: value, operation: getMember, with: { member_id: none }, fallback: { value: nobody } }
result: ["\${{ length(steps.spaces || '') }}", "\${{ length(steps.few) }}", "\${{ steps.other.id }}", "\${{ steps.value }}"]`);
  const { data, warnings } = await call("run", { all: true });
  expect(data).toEqual([5, 3, "m1", "nobody"]);
  expect(warnings.join()).toContain("Only the first 3 items");
  expect((await call("run", { all: false })).data[0]).toBe(0);
});

describe("a workflow that writes", () => {
  const OPEN_SPACE = `
inputs: { name: { required: true } }
steps:
  - { id: people, operation: listMembers }
  - { id: made, operation: createSpace, with: { name: "\${{ inputs.name }}" } }
  - { id: named, operation: updateSpace, with: { space_id: "\${{ steps.made.id }}", topic: General } }
  - { id: told, forEach: steps.people, operation: sendMessage, with: { member_id: "\${{ item.id }}", text: Come } }
  - { id: seen, operation: getSpace, with: { space_id: "\${{ steps.made.id }}" }, check: "answer.id == steps.made.id" }`;
  const REQUESTS = 7;
  const WRITES = 5;
  const FAULTS = {
    refused: new Reply(422, { message: "No." }),
    lost: DROP_CONNECTION,
    "applied, then lost": DROP_CONNECTION,
  };

  /** An API that breaks the requests at these positions, and keeps what it really applied. */
  async function faulty(faults: Map<number, keyof typeof FAULTS>, variables = {}) {
    const applied: string[] = [];
    let count = 0;
    const answer = (request: Received) => {
      const fault = faults.get(count++);
      const isApplied = request.method !== "GET" && (!fault || fault === "applied, then lost");
      if (isApplied) applied.push(request.route + JSON.stringify(request.body));
      return fault ? FAULTS[fault] : club(request);
    };
    return { applied, ...(await start(OPEN_SPACE, answer, variables)) };
  }

  test.each(Array.from({ length: REQUESTS }, (_, index) => index))(
    "refused at request %i, it resumes to the end",
    async (at) => {
      const { call, follow, applied } = await faulty(new Map([[at, "refused"]]));
      const failure = await call("run", { name: "New" });
      expect(failure.outcome).toBe(applied.length > 0 ? "partial" : "not_applied");
      expect(failure.completed?.length ?? 0).toBe(applied.length);

      const rest = applied.length > 0 ? await follow(failure.next[0]) : await call("run", { name: "New" });
      expect(rest.data.id).toBe(9);
      expect(new Set(applied).size).toBe(WRITES);
      expect(applied).toHaveLength(WRITES);
    },
  );

  test("whatever breaks, no write is applied twice and the outcome is true", async () => {
    const faults = fc.array(
      fc.tuple(fc.nat(9), fc.constantFrom(...(Object.keys(FAULTS) as (keyof typeof FAULTS)[]))),
      { minLength: 1, maxLength: 3 },
    );
    const property = fc.asyncProperty(faults, async (planned) => {
      const { call, follow, applied } = await faulty(new Map(planned), { RETRY_DELAY_MS: "1" });
      let result = await call("run", { name: "New" });
      for (let round = 0; result.isError && round < 4; round++) {
        if (result.outcome === "not_applied") expect(applied).toEqual([]);
        if (result.outcome === "partial") expect(result.completed).toHaveLength(applied.length);
        const resume = result.next?.find((hint) => hint.arguments.resume);
        if (!resume) break;
        result = await follow(resume);
      }
      if (!result.isError && !result.warnings) expect(applied).toHaveLength(WRITES);
      expect(new Set(applied).size).toBe(applied.length);
    });
    await fc.assert(property, { seed: 5, numRuns: 40 });
  });

  test("a resume token works once, for its caller and its arguments", async () => {
    const { call, follow, applied } = await faulty(new Map([[2, "refused"]]));
    const [resume] = (await call("run", { name: "New" })).next;
    expect((await follow(resume, { caller: { id: "other" } })).errorCategory).toBe("validation");
    expect((await call("run", { ...resume.arguments, name: "Else" })).message).toContain("another name");
    const both = await Promise.all([follow(resume), follow(resume)]);
    expect(both.filter(({ isError }) => isError)).toHaveLength(1);
    expect(applied).toHaveLength(WRITES);
  });

  test("a failed check says that the writes were made", async () => {
    const { call } = await start(OPEN_SPACE, (request) =>
      request.route === "GET /spaces/9" ? { id: 0 } : club(request),
    );
    expect(await call("run", { name: "New" })).toMatchObject({
      outcome: "partial",
      message: "The check of the step seen failed.",
    });
  });

  test("dry_run reads, and shows every write, those that rest on another's answer too", async () => {
    const { call, api } = await start(OPEN_SPACE);
    const { data, next } = await call("run", { name: "New", dry_run: true });
    expect(api.writes()).toEqual([]);
    expect(data.requests.map(({ operation }) => operation)).toEqual([
      "createSpace",
      "updateSpace",
      "sendMessage",
      "sendMessage",
      "sendMessage",
    ]);
    expect(data.requests[1].arguments).toEqual({ space_id: "(from the step made)", topic: "General" });
    expect(next[0].arguments).toEqual({ name: "New" });
  });
});

test("a resume call can correct an argument that no finished step has used", async () => {
  const { call, api } = await start(
    `
inputs: { name: {}, topic: {} }
steps:
  - { id: made, operation: createSpace, with: { name: "\${{ inputs.name }}" } }
  - { id: set, operation: updateSpace, with: { space_id: "\${{ steps.made.id }}", topic: "\${{ inputs.topic }}" } }`,
    (request) => (request.body?.topic === "bad" ? new Reply(422) : club(request)),
  );
  const [resume] = (await call("run", { name: "New", topic: "bad" })).next;
  expect((await call("run", { ...resume.arguments, topic: "good" })).data.topic).toBe("good");
  expect(api.writes().map(({ method }) => method)).toEqual(["POST", "PATCH", "PATCH"]);
});

test("a list of which nothing could be read does not say that there is nothing", async () => {
  const { summary } = await (await start(eachMember(", optional: true"), () => new Reply(403))).call("run", {
    ids: ["m1"],
  });
  expect(summary).toMatch(/not all could be read/);
});

test.each([
  ["a skipped write", "if: inputs.never, operation: createRefund"],
  ["a write for each of no items", "forEach: [], operation: createRefund"],
])("%s between a write and a read keeps them in order", async (_, between) => {
  let name = "old";
  const { call } = await start(
    `
inputs: { never: {} }
steps:
  - { id: set, operation: updateSpace, with: { space_id: 1, name: new } }
  - { id: between, ${between} }
  - { id: seen, operation: getSpace, with: { space_id: 1 } }`,
    async ({ body }) => {
      if (body) name = await new Promise((resolve) => setTimeout(resolve, 30, body.name));
      return { name };
    },
  );
  expect((await call("run")).data.name).toBe("new");
});

test("a failed check has the category and the suggestion that the manifest gives it", async () => {
  const { call } = await start(`
steps:
  - id: seen
    operation: getSpace
    with: { space_id: 1 }
    check: { that: answer.isOpen, message: It is closed., category: business, suggestion: "Ask to reopen \${{ answer.name }}." }`);
  expect(await call("run")).toMatchObject({
    errorCategory: "business",
    message: "It is closed.",
    suggestion: "Ask to reopen JavaScript.",
  });
});

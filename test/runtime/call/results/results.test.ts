import { expect, test } from "vitest";
import { countTokens } from "../../../../src/runtime/text/count-tokens.js";
import { type Answerer, DROP_CONNECTION, Reply } from "../../../support/api.js";
import { CLUB, club } from "../../../support/club.js";
import { startRuntime } from "../../../support/runtime.js";

const manifest = `
tools:
  find_spaces: { usecase: Find., operation: listSpaces }
  get_space: { usecase: See., operation: getSpace, outputSchema: true }
  members: { usecase: List., operation: listMembers }
  names: { usecase: List., operation: listMembers, fields: [name] }
  create_space: { usecase: Create., operation: createSpace }
  delete_space: { usecase: Delete., operation: deleteSpace }
  first:
    usecase: Find.
    operation: listSpaces
    summary: "\${{ result.total }} in all."
    next: [{ tool: get_space, arguments: { space_id: "\${{ result.items[-1].id }}" }, why: "See \${{ result[-1].name }}." }]
`;
const start = (answer: Answerer = club) => startRuntime({ spec: CLUB, manifest, answer });

test("a list says how much it holds and leads on with real values", async () => {
  const { summary, next } = await (await start()).call("find_spaces", { q: "a" });
  expect(summary).toBe('Found 2 spaces matching "a".');
  expect(next[0]).toMatchObject({ tool: "get_space", arguments: { space_id: 1 } });
  expect(next.map(({ tool }) => tool)).not.toContain("delete_space");
});

test("the manifest's summary and hints come first, and a hint that cannot be filled is dropped", async () => {
  const { call } = await start();
  const { summary, next } = await call("first");
  expect(summary).toBe("5 in all.");
  expect(next[0]).toEqual({ tool: "get_space", arguments: { space_id: 2 }, why: "See Java." });
  expect(next.at(-1).arguments).toEqual({ page: 2 });
  expect((await call("first", { q: "nothing" })).next.map(({ tool }) => tool)).toEqual(["first"]);
});

test("an empty result is a success that says what to loosen", async () => {
  expect(await (await start()).call("find_spaces", { q: "Java", state: "closed" })).toMatchObject({
    summary: 'Found no spaces matching "Java" with state "closed".',
    data: [],
    next: [{ arguments: { q: "Java" } }, { arguments: { state: "closed" } }],
  });
});

test("not_found offers the search, a 202 its status, and a write in doubt the read that would tell", async () => {
  expect((await (await start()).call("get_space", { space_id: 77 })).next[0].tool).toMatch(
    /find_spaces|first/,
  );

  const accepting = await start(() => new Reply(202, undefined, { location: "/api/spaces/7" }));
  const accepted = await accepting.call("create_space", { name: "A" });
  expect(accepted.summary).toMatch(/^Accepted, but not finished/);
  expect(accepted.next[0]).toMatchObject({ tool: "get_space", arguments: { space_id: 7 } });

  const lost = await (await start(() => DROP_CONNECTION)).call("create_space", { name: "A" });
  expect(lost).toMatchObject({ outcome: "unknown", isRetryable: false, next: [{ tool: "find_spaces" }] });
});

test("detailed, response_filter and fields", async () => {
  const member = { id: "m1", name: "Ada", bio: null };
  const { call } = await start(() => [member]);
  expect((await call("members")).data).toEqual([{ id: "m1", name: "Ada" }]);
  expect((await call("members", { response_format: "detailed" })).data).toEqual([member]);
  expect((await call("members", { response_filter: "[0].name" })).data).toBe("Ada");
  expect((await call("members", { response_filter: "name" })).warnings[0]).toContain("is a list");
  expect((await call("names")).data).toEqual([{ name: "Ada" }]);
});

test("a filter that fails after a write does not read as a failed write", async () => {
  const { call, api } = await start();
  expect((await call("create_space", { name: "A", response_filter: "[" })).errorCategory).toBe("validation");
  expect(api.requests).toEqual([]);
  expect((await call("create_space", { name: "A", response_filter: "abs(name)" })).data.id).toBe(9);
});

test("a huge list is cut at an item, and its hints lead through all of it", async () => {
  const rows = Array.from({ length: 5000 }, (_, index) => ({ id: `m${index}`, name: `Member ${index}` }));
  const { call, follow } = await start(() => rows);
  let result = await call("members");
  expect(result.page).toEqual({ returned: result.data.length, total: 5000 });
  const seen = [];
  while (result) {
    expect(await countTokens(JSON.stringify(result))).toBeLessThanOrEqual(25_000);
    seen.push(...result.data);
    const rest = result.next?.find((hint) => hint.arguments.response_filter);
    result = rest && (await follow(rest));
  }
  expect(seen).toEqual(rows);
});

test("a call that echoes huge arguments stays within the cap", async () => {
  const name = Array.from({ length: 40_000 }, (_, index) => `w${index}`).join(" ");
  const result = await (await start()).call("create_space", { name, dry_run: true });
  expect(await countTokens(JSON.stringify(result))).toBeLessThanOrEqual(25_000);
  expect(result.next[0].needs).toEqual(["name"]);
});

test("structuredContent comes only where the manifest asks, and never with a failure", async () => {
  const { runtime } = await start();
  expect((await runtime.callTool("get_space", { space_id: 1 })).structuredContent).toMatchObject({
    data: { id: 1 },
  });
  expect(await runtime.callTool("get_space", { space_id: 77 })).not.toHaveProperty("structuredContent");
  expect(await runtime.callTool("members", {})).not.toHaveProperty("structuredContent");
});

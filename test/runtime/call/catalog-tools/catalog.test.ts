import { describe, expect, test } from "vitest";
import { CLUB, club } from "../../../support/club.js";
import { startRuntime } from "../../../support/runtime.js";

const manifest = `
instructions: Start with find_spaces.
tools:
  find_spaces: { usecase: Find., notFor: { refunds: refund }, operation: listSpaces, arguments: { state: { hidden: true } } }
  get_space: { usecase: See., operation: getSpace }
  edit_own_space: { usecase: Edit., operation: updateSpace, arguments: { space_id: { fixed: 3 } } }
  refund: { usecase: Refund., operation: createRefund, caps: [{ amount: amount, max: 5 }] }
catalog: true
exclude: ["* /members*", "!getMember"]
toolsets: { browser: [find_spaces, catalog], reader: [get_space] }
prompts:
  tour: { description: A tour., arguments: { space: { required: true } }, text: "Show me \${{ inputs.space }}." }
resources:
  space: { description: One space., uri: "club://spaces/{space_id}", tool: get_space }
`;
const start = (variables = {}) => startRuntime({ spec: CLUB, manifest, answer: club, variables });

test("search names the tool for each match, and an operation's name gives its whole schema", async () => {
  const { call } = await start();
  expect((await call("search_operations", { query: "send a message" })).data[0]).toMatchObject({
    operation: "sendMessage",
    method: "POST",
    path: "/messages",
    tool: "run_write_operation",
    arguments: { member_id: "string*", text: "string*", action: "string" },
  });
  expect((await call("search_operations", { query: "list spaces" })).data[0].tool).toBe("find_spaces");
  expect((await call("search_operations", { query: "createSpace" })).data[0].arguments.required).toEqual([
    "name",
  ]);
});

test("catalog calls get the same checks, guards and hints", async () => {
  const { call, follow, api } = await start();
  const invalid = await call("run_write_operation", { operation: "createSpace", arguments: { nmae: "A" } });
  expect((await follow(invalid.next[0])).data.id).toBe(9);
  const found = await call("run_read_operation", { operation: "listSpaces" });
  expect(found.next[0]).toMatchObject({ tool: "get_space", arguments: { space_id: 1 } });

  const preview = await call("run_destructive_operation", {
    operation: "deleteSpace",
    arguments: '{"space_id":1}',
  });
  expect(api.writes()).toHaveLength(1);
  await follow(preview.next[0]);
  expect(api.writes().at(-1)?.route).toBe("DELETE /spaces/1");
});

test("a wrong name gets the nearest ones", async () => {
  const { suggestion } = await (await start()).call("run_read_operation", { operation: "getMembr" });
  expect(suggestion).toMatch(/^Did you mean getMember/);
});

describe("the catalog is no way around", () => {
  test.each([
    ["exclude", {}, "run_read_operation", "listMembers", {}, /no operation "listMembers"/],
    ["exclude, by route", {}, "run_read_operation", "GET /members", {}, /no operation/],
    ["a tool's risk", {}, "run_read_operation", "createSpace", { name: "A" }, /Use run_write_operation/],
    [
      "a tool's risk",
      {},
      "run_write_operation",
      "deleteSpace",
      { space_id: 1 },
      /Use run_destructive_operation/,
    ],
    [
      "a fixed argument",
      {},
      "run_write_operation",
      "updateSpace",
      { space_id: 1 },
      /only through edit_own_space/,
    ],
    ["a cap", {}, "run_write_operation", "createRefund", { amount: 900 }, /only through refund/],
    [
      "a hidden argument",
      {},
      "run_read_operation",
      "listSpaces",
      { state: "closed" },
      /find_spaces withholds state/,
    ],
    [
      "a toolset",
      { TOOLSETS: "browser" },
      "run_read_operation",
      "getSpace",
      { space_id: 1 },
      /outside the toolsets/,
    ],
    [
      "a toolset without it",
      { TOOLSETS: "reader" },
      "run_read_operation",
      "getMember",
      { member_id: "m1" },
      /no tool called/,
    ],
    [
      "the read-only switch",
      { READ_ONLY: "true" },
      "run_read_operation",
      "createSpace",
      { name: "A" },
      /may only read/,
    ],
    [
      "the read-only switch",
      { READ_ONLY: "true" },
      "run_write_operation",
      "createSpace",
      { name: "A" },
      /no tool called/,
    ],
  ])("%s", async (_, variables, tool, operation, values, expected) => {
    const { call, api } = await start(variables);
    const { message, suggestion } = await call(tool, { operation, arguments: values });
    expect(`${message} ${suggestion}`).toMatch(expected);
    expect(api.requests).toEqual([]);
  });

  test("and neither search nor hints offer what is ruled out", async () => {
    const { call } = await start({ TOOLSETS: "browser", READ_ONLY: "1" });
    const found = await call("search_operations", { query: "space members" });
    const shown = JSON.stringify([found, await call("find_spaces")]);
    expect(shown).toContain("listSpaceMembers");
    expect(shown).not.toMatch(/get_?space|listMembers|deleteSpace|createSpace/i);
  });
});

test("a prefix reaches names, descriptions, instructions and hints", async () => {
  const { runtime, call } = await start({ TOOL_PREFIX: "club" });
  expect(runtime.instructions).toBe("Start with club_find_spaces.");
  expect(runtime.listTools()[0]?.description).toContain("use club_refund.");
  expect((await call("club_find_spaces")).next.every(({ tool }) => tool.startsWith("club_"))).toBe(true);
});

test.each([
  [{ TOOLSETS: "admin" }, /TEST_TOOLSETS names no toolset "admin"/],
  [{ TOOL_PREFIX: "a b" }, /TEST_TOOL_PREFIX/],
  [{ TIME_ZONE: "Mars/Olympus" }, /TEST_TIME_ZONE/],
  [{ READ_ONLY: "maybe" }, /TEST_READ_ONLY/],
])("%j stops the server from starting", async (variables, expected) => {
  await expect(start(variables)).rejects.toThrow(expected);
});

test("prompts are filled in, and a resource is a read that the caller's tools must cover", async () => {
  const { runtime } = await start();
  expect(await runtime.getPrompt("tour", { space: "Java" })).toBe("Show me Java.");
  await expect(runtime.getPrompt("tour", {})).rejects.toThrow("needs space");
  expect(JSON.parse(await runtime.readResource("club://spaces/2")).data.name).toBe("Java");
  const caller = { id: "a", toolsets: ["browser"] };
  expect(runtime.listResources(caller)).toEqual([]);
  await expect(runtime.readResource("club://spaces/2", { caller })).rejects.toThrow("no resource");
});

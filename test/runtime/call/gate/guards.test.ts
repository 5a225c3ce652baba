import { afterEach, describe, expect, test, vi } from "vitest";
import { findDestructiveArgument } from "../../../../src/runtime/call/gate/value-risk.js";
import { createMemoryStore } from "../../../../src/runtime/store/memory.js";
import { Reply } from "../../../support/api.js";
import { CLUB, club, ENTITIES } from "../../../support/club.js";
import { startRuntime } from "../../../support/runtime.js";

const manifest = `${ENTITIES}
tools:
  get_space: { usecase: See., operation: getSpace }
  delete_space: { usecase: Delete., operation: deleteSpace }
  edit_space: { usecase: Edit., operation: updateSpace }
  create_space:
    usecase: Create.
    operation: createSpace
    undo: { tool: delete_space, arguments: { space_id: "\${{ result.id }}" }, why: Undo it. }
    errors: [{ code: taken, category: conflict, message: That name is in use., tool: get_space, arguments: { space_id: "\${{ inputs.name }}" } }]
  refund:
    usecase: Refund.
    operation: createRefund
    caps: [{ amount: amount, max: 500, ask: the finance team }]
    approval: "inputs.amount > \`100\`"
  message:
    usecase: Write to people.
    inputs: { to: { type: array, required: true } }
    steps: [{ id: sent, forEach: inputs.to, operation: sendMessage, with: { member_id: "\${{ item }}", text: Hi } }]
    confirm: "length(inputs.to) > \`2\`"
    caps: [{ count: to, max: 4 }]
`;
const start = (options = {}) => startRuntime({ spec: CLUB, manifest, answer: club, ...options });

afterEach(() => vi.restoreAllMocks());

describe("confirm", () => {
  test.each([5, "python"])(
    "a preview of deleting %j names the resource and changes nothing",
    async (space_id) => {
      const { call, follow, api } = await start();
      const { summary, data, next } = await call("delete_space", { space_id });
      expect(summary).toMatch(/^Nothing was changed.*Delete a space: space "Python"/);
      expect(data.requests).toMatchObject([{ method: "DELETE", url: `${api.url}/spaces/5` }]);
      expect(api.writes()).toEqual([]);
      expect((await follow(next[0])).isError).toBeUndefined();
      expect(api.writes()).toHaveLength(1);
    },
  );

  test("the token is bound to the tool, the arguments and the caller, and works once", async () => {
    const { call, follow, api } = await start();
    const [hint] = (await call("delete_space", { space_id: 5 })).next;
    const { confirm } = hint.arguments;
    const refused = [
      await call("delete_space", { space_id: 4, confirm }),
      await call("message", { to: ["a", "b", "c"], confirm }),
      await call("delete_space", { space_id: 5, confirm: "yes" }),
      await follow(hint, { caller: { id: "other" } }),
    ];
    expect(refused.map(({ errorCategory }) => errorCategory)).toEqual(Array(4).fill("validation"));
    expect((await call("delete_space", { space_id: 5, confirm: true })).summary).toMatch(
      /^Nothing was changed/,
    );
    expect(api.writes()).toEqual([]);
    await Promise.all([follow(hint), follow(hint)]);
    expect(api.writes()).toHaveLength(1);
  });

  test("the token expires", async () => {
    const { call, follow, api } = await start({ variables: { CONFIRM_TTL_MS: "1" } });
    const [hint] = (await call("delete_space", { space_id: 5 })).next;
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect((await follow(hint)).message).toContain("expired");
    expect(api.writes()).toEqual([]);
  });

  test("the token fails where the name has come to mean another resource", async () => {
    let id = 1;
    const { call, follow, api } = await start({
      answer: () => ({ total: 1, items: [{ id: id++, name: "Moved" }] }),
    });
    expect((await follow((await call("delete_space", { space_id: "Moved" })).next[0])).isError).toBe(true);
    expect(api.writes()).toEqual([]);
  });

  test("an argument's value can make a write destructive", async () => {
    const { call, api } = await start();
    const values = { space_id: 1, rules: [{ text: "x", changetype: "DELETE" }] };
    expect((await call("edit_space", values)).summary).toContain("changetype: DELETE");
    expect((await call("edit_space", values, { caller: { id: "a", maxRisk: "write" } })).errorCategory).toBe(
      "permission",
    );
    expect(api.writes()).toEqual([]);
  });

  test.each([
    [{ op: "remove" }, true],
    [{ changes: [{ Action: "DELETE" }] }, true],
    [{ status: "cancelled" }, true],
    [{ purge: true }, true],
    [{ deleteTable: true }, true],
    [{ purge_data: true }, true],
    [{ deleteProtection: true }, false],
    [{ drop_shadow: true }, false],
    [{ title: "delete" }, false],
    [{ events: ["delete"] }, false],
    [{ delete_branch_on_merge: true }, false],
    [{ type: "dropdown" }, false],
    [{ type: "drop_down" }, false],
  ])("%j destroys: %s", (values, expected) => {
    expect(findDestructiveArgument(values) !== undefined).toBe(expected);
  });

  test("a threshold asks only above it", async () => {
    const { call, follow, api } = await start();
    await call("message", { to: ["a", "b"] });
    const { next } = await call("message", { to: ["a", "b", "c"] });
    expect(api.writes()).toHaveLength(2);
    await follow(next[0]);
    expect(api.writes()).toHaveLength(5);
  });

  test("with the store down, reads go on and guarded writes are refused", async () => {
    const down = () => Promise.reject(new Error("down"));
    const { call, api } = await start({
      store: { ...createMemoryStore(), get: down, set: down, take: down, increment: down },
    });
    expect((await call("delete_space", { space_id: 5, confirm: "x" })).errorCategory).toBe("transient");
    expect((await call("get_space", { space_id: 5 })).data.id).toBe(5);
    expect(api.writes()).toEqual([]);
  });
});

test.each([
  ["refund", { amount: 501 }, "the finance team"],
  ["refund", { amount: "-900" }, "the finance team"],
  ["refund", {}, "the finance team"],
  ["message", { to: ["a", "b", "c", "d", "e"], dry_run: true }, "the person who runs"],
])("%s with %j is over its cap", async (tool, values, whom) => {
  const { call, api } = await start();
  expect(await call(tool, values)).toMatchObject({
    errorCategory: "business",
    suggestion: expect.stringContaining(whom),
  });
  expect(api.writes()).toEqual([]);
});

test("approval comes from a person, or the call is refused", async () => {
  const { call, api } = await start();
  const values = { amount: 200 };
  const askPerson = async () => (await call("refund", values, { canAsk: true })).ask.token;
  const reply = (token, granted, given = values) =>
    call("refund", given, { canAsk: true, approval: { token, granted } });
  expect((await call("refund", values)).errorCategory).toBe("permission");
  expect((await reply(await askPerson(), false)).errorCategory).toBe("permission");
  expect((await reply("made up", true)).isError).toBe(true);
  expect((await reply(await askPerson(), true, { amount: 400 })).isError).toBe(true);
  expect(api.writes()).toEqual([]);
  await reply(await askPerson(), true);
  await call("refund", { amount: 50 });
  expect(api.writes().map(({ body }) => body)).toEqual([{ amount: 200 }, { amount: 50 }]);
});

test("the same failing call is told to stop; polling is not", async () => {
  let isBroken = true;
  const { call } = await start({ answer: (request) => (isBroken ? undefined : club(request)) });
  const ask = async () => (await call("get_space", { space_id: 1 })).message ?? "fine";
  expect([await ask(), await ask(), await ask()].map((message) => message.startsWith("Stop"))).toEqual([
    false,
    false,
    true,
  ]);
  isBroken = false;
  for (let count = 0; count < 5; count++) expect(await ask()).toBe("fine");
  isBroken = true;
  expect(await ask()).not.toMatch(/^Stop/);
});

test("a write offers its undo", async () => {
  const { next } = await (await start()).call("create_space", { name: "New" });
  expect(next.map(({ tool, arguments: values }) => [tool, values])).toEqual([
    ["delete_space", { space_id: 9 }],
  ]);
});

test("the manifest rewords an error and names another tool", async () => {
  const { call } = await start({ answer: () => new Reply(400, { code: "taken", message: "Exists." }) });
  expect(await call("create_space", { name: "Java" })).toMatchObject({
    errorCategory: "conflict",
    message: expect.stringMatching(/^That name is in use\..*Exists/),
    next: [{ tool: "get_space", arguments: { space_id: "Java" } }],
  });
});

test.each([
  ["a risk raised on a GET", "risk: destructive"],
  ["a guard on a read", "confirm: true"],
])("%s holds the request back until it is confirmed", async (_, line) => {
  const { call, follow, api } = await start({
    manifest: `tools: { reset: { usecase: Reset., operation: getSpace, ${line} } }`,
  });
  const { next } = await call("reset", { space_id: 1 });
  expect(api.requests).toEqual([]);
  expect((await follow(next[0])).data.id).toBe(1);
});

test("a risk lowered in the manifest asks for nothing", async () => {
  const { call, api } = await start({
    manifest: "tools: { drop: { usecase: Drop., operation: deleteSpace, risk: write } }",
  });
  await call("drop", { space_id: 1 });
  expect(api.writes()).toHaveLength(1);
});

test("a named field cannot get past a guard or an override inside the free body", async () => {
  const schema = {
    properties: { amount: { type: "number" }, admin: { type: "boolean" } },
    additionalProperties: true,
  };
  const { call, api } = await start({
    spec: {
      paths: {
        "/pay": {
          post: { operationId: "pay", requestBody: { content: { "application/json": { schema } } } },
        },
      },
    },
    manifest:
      "catalog: true\ntools: { pay: { usecase: Pay., operation: pay, arguments: { admin: { hidden: true } } } }",
  });
  for (const body of [{ amount: 900 }, { admin: true }]) {
    expect((await call("pay", { body })).errorCategory).toBe("validation");
    expect((await call("run_write_operation", { operation: "pay", arguments: { body } })).errorCategory).toBe(
      "validation",
    );
  }
  await call("pay", { amount: 1, body: { memo: "x" } });
  expect(api.writes().map(({ body }) => body)).toEqual([{ amount: 1, memo: "x" }]);
});

test("a threshold on a list that was left out is not met", async () => {
  const { call, api } = await start({
    manifest:
      'tools: { edit: { usecase: Edit., operation: updateSpace, confirm: "length(inputs.rules) > `2`" } }',
  });
  await call("edit", { space_id: 1, name: "A" });
  expect(api.writes()).toHaveLength(1);
});

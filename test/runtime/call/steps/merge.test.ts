import { describe, expect, test } from "vitest";
import { stringifyExact } from "../../../../src/runtime/text/json.js";
import { Reply } from "../../../support/api.js";
import { compiled, problemsOf, startRuntime } from "../../../support/runtime.js";
import { startTracker } from "../../../support/start-tracker.js";

const LABELS = { rest: "entities: { label: { search: listLabels } }" };
const PUT = "operation: replaceTicket\nmerge: true";
const PATCH = "operation: updateTicket\nmerge: true";

test("a PUT keeps what the call leaves out, and the result says what changed", async () => {
  const { run, api } = await startTracker(PUT);
  const { summary, data } = await run({ ticket_id: 1, state: "closed" });
  expect(api.writes()[0].body).toEqual({ title: "Ticket 1", state: "closed", label_ids: [1] });
  expect(summary).toBe('Updated ticket "Ticket 1" (ID 1): state from "open" to "closed".');
  expect(data.state).toBe("closed");
});

test("a list is edited by name, and a PATCH sends only what was asked for", async () => {
  const { run, api } = await startTracker(PATCH, LABELS);
  const { summary } = await run({
    ticket_id: 1,
    add_label_ids: ["docs", "urgent"],
    remove_label_ids: ["bug"],
  });
  expect(api.requests.filter(({ path }) => path === "/tickets/1").map(({ body }) => body)).toEqual([
    undefined,
    { label_ids: [3, 2] },
  ]);
  expect(summary).toContain('label_ids from ["bug"] to ["docs","urgent"]');
});

test.each([{}, { state: "open" }, { add_label_ids: [1] }, { remove_label_ids: [2] }])(
  "%j would change nothing, so nothing is written",
  async (values) => {
    const { run, sent } = await startTracker(PUT);
    expect((await run({ ticket_id: 1, ...values })).summary).toBe(
      'Nothing was changed: the ticket "Ticket 1" already has these values.',
    );
    expect(sent()).toEqual([]);
  },
);

test.each([new Reply(403), new Reply(200, { error: "busy" }), new Reply(204)])(
  "nothing is written after the read %j",
  async (reply) => {
    const { run, tracker, sent } = await startTracker(PUT);
    tracker.intercept = ({ method }) => (method === "GET" ? reply : undefined);
    expect(await run({ ticket_id: 1, title: "New" })).toMatchObject({
      isError: true,
      outcome: "not_applied",
    });
    expect(sent()).toEqual([]);
  },
);

test("the ETag that was read guards the write", async () => {
  const { run, tracker, api } = await startTracker(PUT);
  tracker.intercept = ({ method }) =>
    method === "GET" ? new Reply(200, tracker.tickets.get(1), { etag: '"v1"' }) : new Reply(412);
  expect(await run({ ticket_id: 1, title: "New" })).toMatchObject({
    errorCategory: "conflict",
    outcome: "not_applied",
  });
  expect(api.writes()[0].headers["if-match"]).toBe('"v1"');
});

test("a value that is only carried over does not make the update destructive", async () => {
  const { run, tracker, sent } = await startTracker(PUT);
  tracker.tickets.get(1).state = "cancelled";
  await run({ ticket_id: 1, title: "New" });
  expect((await run({ ticket_id: 2, state: "cancelled" })).summary).toContain("needs confirmation");
  expect(sent()).toEqual(["PUT /tickets/1"]);
});

test("a change that the API ignores is not reported as made", async () => {
  const { run, tracker } = await startTracker(PATCH);
  tracker.intercept = () => tracker.tickets.get(1);
  const { summary, warnings } = await run({ ticket_id: 1, state: "closed" });
  expect(summary).not.toContain("closed");
  expect(warnings).toEqual(['The API accepted the update, but state is still "open".']);
});

test("without merge, an update that gets no response is read back", async () => {
  const { run, tracker } = await startTracker("operation: replaceTicket");
  expect((await run({ ticket_id: 1, title: "New" })).summary).toBe(
    'Updated ticket "New" (ID 1): title is "New".',
  );
  tracker.intercept = ({ method }) => (method === "GET" ? new Reply(403) : undefined);
  const unread = await run({ ticket_id: 1, title: "Newer" });
  expect(unread.isError).toBeUndefined();
  expect(unread.warnings[0]).toContain("The update was made, but its result could not be read");
});

describe("other shapes of an update", () => {
  const text = { type: "string" };
  const object = (properties, more = {}) => ({ type: "object", properties, ...more });
  const list = (items) => ({ type: "array", items });
  const json = (schema) => ({ content: { "application/json": { schema } } });
  const person = object({ id: { type: "integer" }, login: text });
  const inputs = (method: string, body: object, read: object, keys = {}) => ({
    spec: {
      paths: {
        "/site": {
          get: { operationId: "getSite", responses: { 200: { description: "OK", ...json(read) } } },
          [method]: { operationId: "updateSite", requestBody: json(body) },
        },
      },
    },
    manifest: { tools: { edit: { usecase: "Edit.", operation: "updateSite", merge: true, ...keys } } },
  });
  const address = object({ street: text, city: text });

  test.each([
    {
      shape: "a wrapper on both sides",
      setup: inputs(
        "put",
        object({ site: object({ name: text, tags: list(text) }, { required: ["name"] }) }),
        object({ site: object({ name: text, tags: list(text) }) }),
        { unwrap: "site" },
      ),
      current: { site: { id: 1, name: "Mill", tags: ["a"] } },
      given: { add_tags: ["b"] },
      body: { site: { name: "Mill", tags: ["a", "b"] } },
    },
    {
      shape: "a wrapper in the request alone",
      setup: inputs(
        "patch",
        object({ site: object({ name: text, note: text }) }),
        object({ name: text, note: text }),
        { unwrap: "site" },
      ),
      current: { name: "Mill", note: "Old" },
      given: { note: "New" },
      body: { site: { note: "New" } },
    },
    {
      shape: "a wrapper in the response alone, and records in place of references",
      setup: inputs(
        "put",
        object({ name: text, owner_id: { type: "integer" }, keepers: list(text) }),
        object({ data: object({ name: text, owner: person, keepers: list(person) }) }),
      ),
      current: { data: { name: "Mill", owner: { id: 4, login: "ada" }, keepers: [{ id: 5, login: "ben" }] } },
      given: { name: "Forge" },
      body: { name: "Forge", owner_id: 4, keepers: ["ben"] },
    },
    {
      shape: "a nested object in a PATCH",
      setup: inputs("patch", object({ name: text, address }), object({ name: text, address })),
      current: { name: "Mill", address: { street: "Weir Lane", city: "Bath" } },
      given: { address: { city: "York" } },
      body: { address: { street: "Weir Lane", city: "York" } },
    },
    {
      shape: "values that the spec does not allow",
      setup: inputs(
        "put",
        object({ name: text, plan: { enum: ["free"] }, opened: { ...text, format: "date-time" } }),
        object({ name: text, plan: text, opened: text }),
      ),
      current: { name: "Mill", plan: "legacy", opened: "2020-01-02 10:00" },
      given: { name: "Forge" },
      body: { name: "Forge", plan: "legacy", opened: "2020-01-02 10:00" },
    },
    {
      shape: "a free body",
      setup: inputs("put", { type: "object" }, object({ id: { ...text, readOnly: true } })),
      current: { id: "s1", theme: { dark: true, font: "serif" } },
      given: { body: { theme: { dark: false } } },
      body: { theme: { dark: false, font: "serif" } },
    },
    {
      shape: "a list that the read gives whole",
      setup: inputs("put", object({ keepers: list(text) }), list(person)),
      current: [{ id: 5, login: "ben" }],
      given: { add_keepers: ["ada"] },
      body: { keepers: ["ben", "ada"] },
    },
    ...[
      [{ add_keepers: ["ada"] }, ["ben", "ada"]],
      [{ add_keepers: [4] }, [5, 4]],
      [{ remove_keepers: ["ben"] }, []],
    ].map(([given, keepers]) => ({
      shape: `a list whose items the spec leaves open, with ${JSON.stringify(given)}`,
      setup: inputs("put", object({ keepers: list({}) }), list(person)),
      current: [{ id: 5, login: "ben" }],
      given,
      body: { keepers },
    })),
    {
      shape: "a default, which must not overwrite the present value",
      setup: inputs("put", object({ name: text, note: text }), object({ name: text, note: text }), {
        arguments: { note: { default: "None" } },
      }),
      current: { name: "Mill", note: "Keep" },
      given: { name: "Forge" },
      body: { name: "Forge", note: "Keep" },
    },
    {
      shape: "an added object that has the ID of an item",
      setup: inputs("put", object({ keepers: list(person) }), object({ keepers: list(person) })),
      current: { keepers: [{ id: 5, login: "ben" }] },
      given: { add_keepers: [{ id: 5, login: "benny" }, { login: "ada" }] },
      body: { keepers: [{ id: 5, login: "benny" }, { login: "ada" }] },
    },
    {
      shape: "a key that the spec does not name, in a nested object",
      setup: inputs("patch", object({ name: text, address }), object({ name: text, address })),
      current: { name: "Mill", address: { city: "Bath" } },
      given: { address: { zip: "BA1" } },
      body: { address: { city: "Bath", zip: "BA1" } },
    },
    {
      shape: "a hidden field",
      setup: inputs("put", object({ name: text, note: text }), object({ name: text, note: text }), {
        arguments: { note: { hidden: true } },
      }),
      current: { name: "Mill", note: "Keep" },
      given: { name: "Forge" },
      body: { name: "Forge", note: "Keep" },
    },
  ])("$shape", async ({ setup, current, given, body }) => {
    const { call, api } = await startRuntime({ ...setup, answer: () => current });
    expect((await call("edit", given)).message).toBeUndefined();
    expect(api.writes().map((write) => write.body)).toEqual([body]);
  });

  test("a long integer goes back as an integer, and long digits as text", async () => {
    const site = object({ name: text, code: text, extra: object({}, { additionalProperties: true }) });
    const [long, digits] = [9007199254740993n, "9007199254740993"];
    const current = { name: "Mill", code: long, extra: { id: long, id_text: digits, ids: [long] } };
    const { call, api } = await startRuntime({ ...inputs("put", site, site), answer: () => current });
    await call("edit", { name: "Forge" });
    expect(api.writes()[0].text).toBe(stringifyExact({ ...current, name: "Forge", code: digits }));
  });

  test("an amount equals its decimal text, and a blank that cannot be sent is named", async () => {
    const setup = inputs("put", object({ rent: { type: "number" } }), object({ rent: text }));
    const { call, api } = await startRuntime({ ...setup, answer: () => ({ rent: "1.50" }) });
    expect((await call("edit", { rent: 1.5 })).summary).toContain("already has these values");
    expect((await call("edit", { rent: null })).summary).toContain("does not let rent be empty");
    expect(api.writes()).toEqual([]);
  });

  test("the spec's default is not listed, since a client might send it", () => {
    const site = object({ plan: { ...text, default: "free" } });
    const [tool] = compiled(inputs("put", site, site)).plan.tools;
    expect(tool.definition.inputSchema.properties.plan).toEqual(text);
  });

  test.each([
    [{ tags: ["old"] }, { remove_tags: ["Old"] }, 'tags still has "old", since its letter case differs.'],
    [{ name: "Mill" }, { add_tags: ["new"] }, "The read gave no tags, so the list was taken to be empty."],
  ])("on %j, %j gets a warning", async (current, given, warning) => {
    const site = object({ name: text, tags: list(text) });
    const { call } = await startRuntime({ ...inputs("patch", site, site), answer: () => current });
    expect((await call("edit", given)).warnings).toEqual([warning]);
  });

  test("a list that comes in pages is read to its end", async () => {
    const setup = inputs("put", object({ keepers: list(text) }), list(person));
    setup.spec.paths["/site"].get.parameters = [{ name: "page", in: "query", schema: { type: "integer" } }];
    const pages = [[{ id: 1, login: "ada" }], [{ id: 2, login: "ben" }]];
    const answer = ({ query }) => pages[(query.page ?? 1) - 1] ?? [];
    const { call, api } = await startRuntime({ ...setup, answer });
    await call("edit", { add_keepers: ["cy"] });
    expect(api.writes()[0].body).toEqual({ keepers: ["ada", "ben", "cy"] });
  });

  test("a value in the query alone is still sent", async () => {
    const setup = inputs("put", object({ name: text }), object({ name: text }));
    setup.spec.paths["/site"].put.parameters = [{ name: "state", in: "query", schema: text }];
    const { call, api } = await startRuntime({ ...setup, answer: () => ({ name: "Mill" }) });
    await call("edit", { state: "live" });
    expect(api.writes()).toMatchObject([{ query: { state: "live" }, body: { name: "Mill" } }]);
  });

  test("a PUT with a field that the read lacks does not compile, until the manifest says what to do with it", async () => {
    const shapes = [object({ name: text, pin: text }), object({ name: text })] as const;
    expect(problemsOf(inputs("put", ...shapes))).toEqual([
      expect.stringContaining("getSite does not give its pin"),
    ]);
    const demanded = inputs("put", ...shapes, { arguments: { pin: { required: true } } });
    const { call, api } = await startRuntime({ ...demanded, answer: () => ({ name: "Mill" }) });
    await call("edit", { pin: "12" });
    expect(api.writes()[0].body).toEqual({ name: "Mill", pin: "12" });
  });

  test("a tool without an update that can be read does not compile", () => {
    expect(problemsOf(inputs("patch", object({ name: text }), {}))).toEqual([
      expect.stringContaining("has no update"),
    ]);
  });
});

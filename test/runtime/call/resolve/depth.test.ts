import { describe, expect, test } from "vitest";
import { listOf, object, specOf, text } from "../../../draft/specs.js";
import { createProjectApi, PROJECT_API } from "../../../support/projects.js";
import { problemsOf, startRuntime } from "../../../support/runtime.js";

const ENTITIES = `
entities:
  user: { search: listUsers, labels: [login, "{first_name} {last_name}"], me: getMe, holds: [watcher_ids, assignee, authors] }
  project: { search: listProjects }
  version: { search: listVersions }
catalog: true`;

const start = (tools = "", top = "") =>
  startRuntime({
    spec: PROJECT_API,
    manifest: `${ENTITIES}\n${top}
tools:
  find: { usecase: Find., operation: listTickets }
  open: { usecase: Open., operation: createTicket }
  edit: { usecase: Edit., operation: updateTicket, unwrap: ticket }
  ${tools}`,
    answer: createProjectApi(),
    variables: { TIME_ZONE: "UTC" },
  });

describe("names and dates inside a body", () => {
  const ticket = {
    project_id: "Atlas",
    assignee_id: "ada whitlock",
    watcher_ids: ["me", 7],
    remind_at: "2024-03-01",
    metadata: { project_id: "Atlas" },
    children: [{ children: [{ assignee_id: "bsalas", due_on: "2024-02" }] }],
  };
  const sent = {
    project_id: 1,
    assignee_id: 7,
    watcher_ids: [8, 7],
    remind_at: 1_709_251_200,
    metadata: { project_id: "Atlas" },
    children: [{ children: [{ assignee_id: 8, due_on: "2024-02-29" }] }],
  };

  test.each([
    ["open", { ticket }],
    ["edit", { id: 1, ...ticket }],
    ["run_write_operation", { operation: "createTicket", arguments: { ticket } }],
  ])("are resolved at any depth by %s, but not in free-form data", async (tool, values) => {
    const { call, api } = await start();
    await call(tool, values);
    expect(api.writes().map(({ body }) => body.ticket)).toEqual([sent]);
    expect(api.requests.filter(({ route, query }) => route === "GET /users" && !query.page)).toHaveLength(1);
  });

  test("are listed, and the result says what each meant", async () => {
    const { call, runtime } = await start();
    const { assignee_id } = runtime.listTools()[1].inputSchema.properties.ticket.properties;
    expect(assignee_id.description).toContain("user's name or ID");
    expect(assignee_id.anyOf.map(({ type }) => type)).toEqual(["string", "integer", "null"]);
    const { resolved } = await call("open", { ticket: { children: [{ project_id: "atlas" }] } });
    expect(resolved).toEqual({ "ticket.children[0].project_id": { id: 1, name: "Atlas" } });
  });

  test("a typo gets the same call with the name corrected in place", async () => {
    const { call, follow, api } = await start();
    const failure = await call("open", {
      ticket: { subject: "A", children: [{ watcher_ids: [8, "adda"] }] },
    });
    expect(api.writes()).toEqual([]);
    await follow(failure.next[0]);
    expect(api.writes()[0].body.ticket).toEqual({ subject: "A", children: [{ watcher_ids: [8, 7] }] });
  });

  test("entity: false on an object leaves its fields as IDs", async () => {
    const { call } = await start(
      "raw: { usecase: Raw., operation: createTicket, arguments: { ticket: { entity: false } } }",
    );
    expect((await call("raw", { ticket: { project_id: "Atlas" } })).errorCategory).toBe("validation");
  });

  test("are resolved inside a workflow's object inputs, and dates inside a step's", async () => {
    const { call, api } = await start(`flow:
    usecase: Open several.
    inputs:
      tasks:
        type: array
        items: { properties: { who: { entity: user }, cc: { type: array, items: { entity: user } }, due: { format: relative-date } } }
    steps:
      - id: made
        forEach: inputs.tasks
        operation: createTicket
        with: { ticket: { assignee_id: "\${{ item.who }}", watcher_ids: "\${{ item.cc }}", due_on: "\${{ item.due }}" } }
  whole:
    usecase: Open one.
    inputs: { fields: { type: object } }
    steps: [{ id: made, operation: createTicket, with: { ticket: "\${{ inputs.fields }}" } }]`);
    await call("flow", { tasks: [{ who: "me", cc: ["Ada Whitlock"], due: "2024-02" }] });
    await call("whole", { fields: { project_id: "Borealis" } });
    expect(api.writes().map(({ body }) => body.ticket)).toEqual([
      { assignee_id: 8, watcher_ids: [7], due_on: "2024-02-29" },
      { project_id: 2 },
    ]);
  });
});

describe("a lookup that needs a parent", () => {
  test.each([
    ["a sibling", "open", { ticket: { version_id: "1.0", project_id: "Borealis" } }, 21],
    ["the call, not the ticket that is moved", "edit", { id: 1, version_id: "1.0", project_id: 1 }, 11],
    ["the ticket that is changed", "edit", { id: 1, version_id: "1.0" }, 21],
    ["that ticket, whose ID is no project's", "edit", { id: 2, version_id: "1.0" }, 11],
    [
      "that ticket in the catalog",
      "run_write_operation",
      { operation: "updateTicket", arguments: { id: 1, ticket: { version_id: "1.0" } } },
      21,
    ],
  ])("takes it from %s", async (_, tool, values, version) => {
    const { call, api } = await start();
    await call(tool, values);
    expect(api.writes()[0].body.ticket.version_id).toBe(version);
  });

  test("takes the nearest one, and never another item's", async () => {
    const { call, api } = await start();
    const children = [{ project_id: 2, version_id: "1.0" }, { version_id: "1.0" }];
    await call("open", { ticket: { project_id: 1, children } });
    expect(api.writes()[0].body.ticket.children.map(({ version_id }) => version_id)).toEqual([21, 11]);
  });

  test("says what is missing where the call has none", async () => {
    const { call } = await start();
    const { message } = await call("find", { version_id: "1.0" });
    expect(message).toContain("does not say which project");
  });

  const flow = (inputs: string, more = "") => `flow:
    usecase: Find.
    inputs: { release: { entity: version }, ${inputs} }
    steps: [{ id: found, operation: listTickets, with: { version_id: "\${{ inputs.release }}", ${more} } }]`;

  test.each([
    ["an input of the entity", flow("where: { entity: project }"), { where: "lights" }],
    [
      "an input that a step passes on",
      flow("p: { type: integer }", 'project_id: "${{ inputs.p }}"'),
      { p: 2 },
    ],
    ["a step's own value", flow("", "project_id: 2"), {}],
  ])("takes it from %s, whatever that is called", async (_, tool, values) => {
    const { call, api } = await start(tool);
    await call("flow", { release: "1.0", ...values });
    expect(api.requests.at(-1).query.version_id).toBe("21");
  });

  test("is an error in a workflow that cannot supply it", () => {
    const problems = problemsOf({ spec: PROJECT_API, manifest: `${ENTITIES}\ntools:\n  ${flow("")}` });
    expect(problems).toEqual([expect.stringContaining("listVersions needs id")]);
  });
});

describe("the field that is sent", () => {
  test("is the one that the argument takes", async () => {
    const { call, api } = await start("who: { usecase: See., operation: getUser }");
    await call("who", { username: "Ada Whitlock" });
    expect(api.requests.at(-1).path).toBe("/users/ada");
    await call("find", { assignee: "me", authors: "Ada Whitlock, bsalas" });
    expect(api.requests.at(-1).query).toEqual({ assignee: "bsalas", authors: "ada,bsalas" });
  });

  test("is a word that the spec offers, with no lookup", async () => {
    const { call, api } = await start();
    expect((await call("find", { assignee: "none" })).warnings).toBeUndefined();
    expect(api.requests.map(({ query }) => query)).toEqual([{ assignee: "none" }]);
  });

  test("is 12 for #12, with or without an entity", async () => {
    const { call, api } = await start();
    await call("edit", { id: "#1", project_id: "#2" });
    expect(api.requests.map(({ route, body }) => [route, body])).toEqual([
      ["PUT /tickets/1", { ticket: { project_id: 2 } }],
    ]);
  });
});

describe("with the other keys", () => {
  test("each of many items has its own parent, and no list is read twice", async () => {
    const { call, api } = await start(
      "all: { usecase: Edit., operation: updateTicket, unwrap: ticket, many: id }",
    );
    await call("all", { id: [1, "#2"], version_id: "1.0", assignee_id: "Ada Whitlock" });
    expect(api.writes().map(({ path, body }) => [path, body.ticket])).toEqual([
      ["/tickets/1", { version_id: 21, assignee_id: 7 }],
      ["/tickets/2", { version_id: 11, assignee_id: 7 }],
    ]);
    expect(api.requests.filter(({ route, query }) => route === "GET /users" && !query.page)).toHaveLength(1);
  });

  test("a default may be a name, in a tool and in a step that leaves it out", async () => {
    const { call, api } = await startRuntime({
      spec: PROJECT_API.replaceAll(
        "/projects/{id}/versions:\n    parameters: [*id]",
        "/projects/{project_id}/versions:\n    parameters: [{ <<: *id, name: project_id }]",
      ),
      manifest: `${ENTITIES}
arguments: { project_id: { default: Borealis } }
tools:
  find: { usecase: Find., operation: listTickets }
  flow: { usecase: List., steps: [{ id: all, operation: listVersions }] }`,
      answer: createProjectApi(),
    });
    expect((await call("flow")).data).toEqual([{ id: 21, name: "1.0" }]);
    await call("find", { version_id: "1.0" });
    expect(api.requests.at(-1).query).toEqual({ version_id: "21" });
  });

  test("a script looks a name up once, and finds a record that it has just made", async () => {
    const { call, api } = await start("", "scripts: true");
    const script = `
      const open = (version_id) => api.createTicket({ ticket: { project_id: "Atlas", version_id } });
      await open("1.0");
      await api.createVersion({ id: "Atlas", name: "Next" });
      await open("next");`;
    expect((await call("run_write_operation", { script })).isError).toBeUndefined();
    expect(api.writes().map(({ body }) => body.ticket?.version_id)).toEqual([11, undefined, 99]);
    expect(api.requests.filter(({ route }) => route === "GET /projects")).toHaveLength(1);
  });

  test("a script's body may hold a name beside an ID from an earlier write", async () => {
    const { call, api } = await start("", "scripts: true");
    const script = `
      const made = await api.createVersion({ id: 1, name: "Next" });
      for (let n = 0; n < 30; n++) await api.createTicket({ ticket: { version_id: made.id, assignee_id: "me" } });`;
    const preview = await call("run_write_operation", { script });
    expect(api.writes()).toEqual([]);
    expect((await call("run_write_operation", preview.next[0].arguments)).isError).toBeUndefined();
    expect(api.writes().at(-1).body.ticket).toEqual({ version_id: 99, assignee_id: 8 });
  });
});

test("a merged update adds to and removes from a wrapped list by name", async () => {
  const ids = { type: "array", items: { type: "integer" } };
  const wrapped = object({ note: object({ title: text, user_ids: ids }) });
  const { call, api } = await startRuntime({
    spec: specOf({
      "GET /users": { answer: listOf(object({ id: { type: "integer" }, name: text })) },
      "GET /notes/{id}": { answer: wrapped },
      "PUT /notes/{id}": { operationId: "update", body: wrapped, answer: wrapped },
    }),
    manifest: `entities: { user: { search: GET /users } }
tools: { edit: { usecase: Edit., operation: update, unwrap: note, merge: true } }`,
    answer: ({ path }) =>
      path === "/users"
        ? [
            { id: 1, name: "Ada" },
            { id: 2, name: "Bo" },
          ]
        : { note: { title: "A", user_ids: [1, 3] } },
  });
  await call("edit", { id: "n", add_user_ids: ["Bo"], remove_user_ids: ["Ada"] });
  expect(api.writes()[0].body).toEqual({ note: { title: "A", user_ids: [3, 2] } });
});

test.each([
  ["2d", [expect.stringContaining("due_on was taken as a time in the past")]],
  ["in 2d", undefined],
  ["2 days ago", undefined],
])("a due date of %j warns only where its direction is unsaid", async (due_on, warnings) => {
  const { call } = await start();
  expect((await call("open", { ticket: { project_id: 1, due_on } })).warnings).toEqual(warnings);
});

import { expect, test } from "vitest";
import { Reply } from "../../support/api.js";
import { CLUB, club } from "../../support/club.js";
import { compiled, startRuntime } from "../../support/runtime.js";

const manifest = `
tools:
  find_spaces:
    usecase: Find spaces
    notFor: { one space: get_space }
    operation: listSpaces
    arguments: { q: { rename: text, description: Part of a name. }, state: { default: open }, per_page: { hidden: true } }
  get_space: { usecase: See one., operation: "GET /spaces/{id}", include: { members: listSpaceMembers } }
  get_member: { usecase: Look one up., lookup: [getMember, findMemberByEmail] }
  add: { usecase: Add things., actions: { space: createSpace, message: sendMessage } }
  edit_space: { usecase: Edit one., operation: updateSpace, arguments: { space_id: { fixed: 3 } } }
`;
const start = (answer = club) => startRuntime({ spec: CLUB, manifest, answer });

test("descriptions say when and how, and annotations follow the risk", () => {
  const tools = compiled({ spec: CLUB, manifest }).plan.tools.map(({ definition }) => definition);
  expect(tools[0]?.description).toMatch(
    /^<usecase>Find spaces\. Not for one space: use get_space\.<\/usecase>\n<instructions>Returns a page of spaces\./,
  );
  expect(tools[1]?.description).toContain("Get space_id from find_spaces.");
  expect(tools[2]?.description).toContain("exactly one of: member_id; email");
  expect(tools[3]?.description).toContain("message: Send a message; needs member_id, text.");
  expect(Object.keys(tools[0]?.inputSchema.properties ?? {})).toEqual([
    "text",
    "state",
    "page",
    "response_format",
    "response_filter",
  ]);
  expect(tools.map(({ annotations }) => [annotations.readOnlyHint, annotations.destructiveHint])).toEqual([
    [true, false],
    [true, false],
    [true, false],
    [false, false],
    [false, true],
  ]);
});

test("arguments are renamed, defaulted, fixed and hidden", async () => {
  const { call, api } = await start();
  await call("find_spaces", { text: "Java" });
  await call("edit_space", { topic: null });
  expect(api.requests.map(({ route, query, body }) => [route, query, body])).toEqual([
    ["GET /spaces", { q: "Java", state: "open" }, undefined],
    ["PATCH /spaces/3", {}, { topic: null }],
  ]);
  expect((await call("find_spaces", { per_page: 1 })).errorCategory).toBe("validation");
  expect((await call("edit_space", { space_id: 1 })).errorCategory).toBe("validation");
});

test("include fetches only the parts asked for, and a failed part is a warning", async () => {
  const { call, api } = await start();
  expect((await call("get_space", { space_id: 1 })).data).toEqual({ id: 1, name: "JavaScript", slug: "js" });
  expect(api.requests).toHaveLength(1);
  expect((await call("get_space", { space_id: 1, include: ["members"] })).data.members).toHaveLength(3);

  const broken = await start((request) =>
    request.path.endsWith("members") ? new Reply(403) : club(request),
  );
  const result = await broken.call("get_space", { space_id: 1, include: ["members"] });
  expect(result.data).not.toHaveProperty("members");
  expect(result.warnings[0]).toContain("members failed");
});

test("lookup goes by the arguments given", async () => {
  const { call, api } = await start();
  await call("get_member", { member_id: "m2", email: null });
  await call("get_member", { email: "a@example.com" });
  expect(api.requests.map(({ path }) => path)).toEqual(["/members/m2", "/members/by-email"]);
  for (const values of [{}, { member_id: "m2", email: "a@example.com" }]) {
    expect((await call("get_member", values)).message).toBe("Give exactly one of: member_id; email.");
  }
});

test("action chooses, and the API's own action moves aside", async () => {
  const { call, api } = await start();
  await call("add", { action: "message", member_id: "m1", text: "Hi", body_action: "wave", name: "" });
  expect(api.requests[0]?.body).toEqual({ member_id: "m1", text: "Hi", action: "wave" });
  expect((await call("add", { action: "mesage" })).suggestion).toBe('Did you mean "message"?');
  expect((await call("add", { action: "space", name: "A", text: "x" })).message).toContain("only of message");
});

test("every bad argument is listed before anything is sent, with a call that works", async () => {
  const { call, follow, api } = await start();
  const failure = await call("find_spaces", { state: "shut", page: "first", txt: "a" });
  expect(failure.issues.map(({ argument }) => argument)).toEqual(["state", "page", "txt"]);
  expect(api.requests).toEqual([]);
  expect((await call("find_spaces", failure.example)).isError).toBeUndefined();

  const { next } = await call("find_spaces", { txt: "Java", state: "Open" });
  expect(next[0].arguments).toEqual({ text: "Java", state: "open" });
  expect((await follow(next[0])).data).toHaveLength(2);
  expect((await call("get_space", { space_id: 1, include: "member" })).next[0].arguments.include).toEqual([
    "members",
  ]);
});

test("an unknown tool lists the known ones", async () => {
  const { message, suggestion } = await (await start()).call("constructor");
  expect(message).toContain("find_spaces, get_space, get_member, add and edit_space");
  expect(suggestion).toBeDefined();
});

test("text from the model or the API is never evaluated", async () => {
  const { call, api } = await startRuntime({
    spec: CLUB,
    manifest: 'tools: { add: { usecase: Add., operation: createSpace, summary: "Made ${{ result.name }}" } }',
    answer: club,
  });
  expect((await call("add", { name: "${{ inputs }}" })).summary).toBe("Made ${{ inputs }}");
  expect(api.requests[0]?.body).toEqual({ name: "${{ inputs }}" });
});

test("auth binds a parameter to a variable, wherever the operation takes it", async () => {
  const token = (place: string, required: boolean) => ({
    parameters: [{ name: "token", in: place, required, schema: { type: "string" } }],
  });
  const inputs = {
    spec: { paths: { "/a": { get: token("query", true) }, "/b": { get: token("header", false) } } },
    manifest:
      "auth: { token: { parameter: token } }\ntools: { a: { usecase: A, operation: GET /a }, b: { usecase: B, operation: GET /b } }",
  };
  const signedIn = await startRuntime({ ...inputs, variables: { TOKEN: "k-1234567" } });
  await signedIn.call("a");
  await signedIn.call("b");
  expect(signedIn.api.requests.map(({ query, headers }) => query.token ?? headers.token)).toEqual([
    "k-1234567",
    "k-1234567",
  ]);
  expect(JSON.stringify(signedIn.runtime.listTools())).not.toContain("token");

  const { call } = await startRuntime(inputs);
  expect(JSON.stringify(await call("a"))).toContain("TEST_TOKEN");
  expect((await call("b")).isError).toBeUndefined();
});

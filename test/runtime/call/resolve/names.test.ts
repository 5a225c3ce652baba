import { afterEach, describe, expect, test, vi } from "vitest";
import { type Answerer, Reply } from "../../../support/api.js";
import { CLUB, club, ENTITIES } from "../../../support/club.js";
import { startRuntime } from "../../../support/runtime.js";

const manifest = `${ENTITIES}
tools:
  find_spaces: { usecase: Find., operation: listSpaces }
  get_space: { usecase: See., operation: getSpace }
  get_member: { usecase: See., operation: getMember }
  members: { usecase: List., operation: listSpaceMembers }
  edit_space: { usecase: Edit., operation: updateSpace }
  message:
    usecase: Write to people.
    inputs: { to: { entity: member, type: array, required: true } }
    steps: [{ id: sent, forEach: inputs.to, operation: sendMessage, with: { member_id: "\${{ item }}", text: Hi } }]
  newcomers:
    usecase: Who joined lately.
    inputs: { since: { format: relative-date } }
    steps: [{ id: all, operation: listMembers }]
    result: "\${{ steps.all[?joined_at >= $.inputs.since].id }}"
catalog: true
`;
const start = (answer: Answerer = club, variables = {}) =>
  startRuntime({ spec: CLUB, manifest, answer, variables });

describe("names", () => {
  test.each([
    ["pYTHON", 5],
    ["SNAKES", 5],
    ["java", 2],
    ["pyth", 5],
    ["2024", 4],
    ["3", 3],
  ])("%s is space %i, and the result says so", async (name, id) => {
    const { data, resolved } = await (await start()).call("get_space", { space_id: name });
    expect(data.id).toBe(id);
    expect(resolved.space_id).toEqual({ id, name: data.name });
  });

  test("a read takes some of a name's words, in any order", async () => {
    const { resolved } = await (await start()).call("get_member", { member_id: "park ada" });
    expect(resolved.member_id).toEqual({ id: "m1", name: "Ada Park" });
  });

  test("a number is an ID, and costs no lookup", async () => {
    const { call, api } = await start();
    await call("get_space", { space_id: 4 });
    expect(api.requests.map(({ route }) => route)).toEqual(["GET /spaces/4"]);
  });

  test("the catalog takes names too", async () => {
    const { call } = await start();
    const { data } = await call("run_read_operation", {
      operation: "getSpace",
      arguments: { space_id: "design" },
    });
    expect(data.id).toBe(3);
  });

  test("several matches give a call for each, within a list too", async () => {
    const { call, follow, api } = await start();
    const failure = await call("message", { to: ["ada park", "sam lee"] });
    expect(failure).toMatchObject({ errorCategory: "ambiguous", outcome: "not_applied" });
    expect(failure.candidates.map(({ joined_at }) => joined_at.slice(0, 7))).toEqual(["2024-03", "2024-06"]);
    await follow(failure.candidates[1].call);
    expect(
      api
        .writes()
        .map(({ body }) => body.member_id)
        .sort(),
    ).toEqual(["m1", "m3"]);
  });

  test("two names for one record count once", async () => {
    const { call, api } = await start();
    await call("message", { to: ["Ada Park", "m1"] });
    expect(api.writes()).toHaveLength(1);
  });

  test.each([
    ["get_space", "pyton"],
    ["edit_space", "pyth"],
  ])("%s answers %s with a suggestion only", async (tool, name) => {
    const { call, api } = await start();
    const failure = await call(tool, { space_id: name });
    expect(failure).toMatchObject({ errorCategory: "not_found", attempted: "Looked for it among 5 spaces." });
    expect(failure.next[0]).toMatchObject({ tool, arguments: { space_id: "Python" } });
    expect(api.requests.every(({ path }) => path === "/spaces")).toBe(true);
  });

  test("what could be an ID is tried as one", async () => {
    const { call, api } = await start();
    expect((await call("get_space", { space_id: "9" })).data.name).toBe("New");
    const failure = await call("get_member", { member_id: "AdaPork" });
    expect(api.requests.at(-1)?.path).toBe("/members/AdaPork");
    expect(failure).toMatchObject({ errorCategory: "not_found", suggestion: 'Did you mean "Ada Park"?' });
  });

  test("a lookup that cannot be read is never taken for no match", async () => {
    const { call } = await start((request) => (request.path.split("/")[2] ? club(request) : new Reply(403)));
    expect((await call("get_member", { member_id: "m1" })).warnings[0]).toContain("tried as an ID");
    expect((await call("get_space", { space_id: "Python" })).errorCategory).toBe("permission");
  });
});

describe("dates", () => {
  afterEach(() => vi.restoreAllMocks());
  // A Wednesday in UTC, and already Thursday in Tokyo.
  const stopClock = () => vi.spyOn(Date, "now").mockReturnValue(Date.parse("2024-03-13T20:00:00Z"));

  test.each([
    ["UTC", { since: "7d" }, { since: "2024-03-06T20:00:00Z" }],
    [
      "UTC",
      { since: "this week", until: "this week" },
      { since: "2024-03-11T00:00:00Z", until: "2024-03-17" },
    ],
    [
      "UTC",
      { since: "last month", until: "2 days ago" },
      { since: "2024-02-01T00:00:00Z", until: "2024-03-11" },
    ],
    [
      "Asia/Tokyo",
      { since: "Yesterday", until: "yesterday" },
      { since: "2024-03-12T15:00:00Z", until: "2024-03-13" },
    ],
    ["America/New_York", { since: "2024-03-01" }, { since: "2024-03-01T05:00:00Z" }],
    [
      "Asia/Tokyo",
      { since: "2024-03-01T10:00:00+02:00", until: "2024-03-02" },
      { since: "2024-03-01T10:00:00+02:00", until: "2024-03-02" },
    ],
  ])("in %s, %j is sent as %j", async (zone, given, sent) => {
    stopClock();
    const { call, api } = await start(club, { TIME_ZONE: zone });
    await call("members", { space_id: 1, ...given });
    expect(api.requests[0]?.query).toEqual(sent);
  });

  test("the result says which date and zone it used, and expressions can compare dates", async () => {
    stopClock();
    const { data, resolved } = await (await start(club, { TIME_ZONE: "Asia/Tokyo" })).call("newcomers", {
      since: "this month",
    });
    expect(resolved).toEqual({ since: "2024-03-01T00:00:00+09:00 (Asia/Tokyo)" });
    expect(data).toEqual(["m2", "m3"]);
  });

  test.each(["soonish", "2024-02-30", "7 parsecs"])("%s is refused", async (since) => {
    expect((await (await start()).call("members", { space_id: 1, since })).message).toContain('"7d"');
  });
});

test("a child is looked up within its parent, and so is the search that a miss offers", async () => {
  const manifest = `
entities:
  space: { search: listSpaces, labels: [name] }
  member: { search: listSpaceMembers }
tools:
  members: { usecase: List., operation: listSpaceMembers }
  who:
    usecase: See a space's member.
    inputs: { member: { entity: member }, space_id: { entity: space } }
    steps: [{ id: member, operation: getMember, with: { member_id: "\${{ inputs.member }}" } }]`;
  const { call, api } = await startRuntime({ spec: CLUB, manifest, answer: club });
  expect((await call("who", { member: "ada park", space_id: "Java" })).data.id).toBe("m1");
  expect(api.requests.at(-2)?.path).toBe("/spaces/2/members");
  expect((await call("who", { member: "No One", space_id: 2 })).next).toMatchObject([
    { tool: "members", arguments: { space_id: 2 } },
  ]);
});

test("digits that are one record's ID and another's name are ambiguous", async () => {
  const spaces = [
    { id: 3, name: "Design" },
    { id: 18, name: "3" },
  ];
  const { call, api } = await start(({ query }) => spaces.filter(({ name }) => name.includes(query.q ?? "")));
  expect((await call("edit_space", { space_id: "3" })).errorCategory).toBe("ambiguous");
  expect(api.writes()).toEqual([]);
});

test("a write does not try a typo of a name as an ID, but does try what is like no name", async () => {
  const { call, api } = await start();
  expect((await call("message", { to: ["m1", "AdaPork"] })).suggestion).toBe('Did you mean "Ada Park"?');
  await call("message", { to: ["x77"] });
  expect(api.writes().map(({ body }) => body.member_id)).toEqual(["x77"]);
});

test("dates inside objects and lists are converted too", async () => {
  const day = { type: "string", format: "date" };
  const schema = {
    properties: { plan: { properties: { days: { type: "array", items: day }, note: { type: "string" } } } },
  };
  const { call, api } = await startRuntime({
    spec: { paths: { "/plans": { post: { requestBody: { content: { "application/json": { schema } } } } } } },
    manifest: "tools: { add: { usecase: Add., operation: POST /plans } }",
    variables: { TIME_ZONE: "UTC" },
  });
  const { resolved } = await call("add", { plan: { days: ["2024-05-01", "2024-06"], note: "today" } });
  expect(api.requests[0]?.body).toEqual({ plan: { days: ["2024-05-01", "2024-06-01"], note: "today" } });
  expect(resolved).toEqual({ "plan.days[1]": "2024-06-01 (UTC)" });
});

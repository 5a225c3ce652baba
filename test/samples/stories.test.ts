import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { startCommunityApi } from "../../samples/community/api.js";
import {
  activeButAbsent,
  type CallTool,
  type Story,
  welcomeNewcomers,
} from "../../samples/community/stories.js";
import { PACKAGE_ROOT } from "../../src/own-package.js";
import { countTokens } from "../../src/runtime/text/count-tokens.js";
import { type BuiltServer, buildCli, buildServer, run, succeed } from "../support/generated.js";
import { profileFaults } from "../support/profile.js";
import { openTools, read, samplePath, variablesFor } from "./sample.js";

const TOOLS = [
  ...["find_content", "find_members", "find_spaces", "get_space_activity", "get_space_events"],
  ...["get_space_members", "publish_content", "moderate_content", "manage_membership"],
  ...["send_direct_message", "bulk_message", "watch_for_changes", "export_data", "get_export"],
];
const ABSENT = ["Tomas Lindqvist", "Yuki Harada", "Carmen Ruiz"];
const NEWCOMERS = ["Ines Carvalho", "Kofi Mensah", "Noor Haddad"];

let server: BuiltServer;
beforeAll(async () => {
  server = await buildServer({ manifest: samplePath("community/intentgen.yaml") });
});
afterAll(() => server?.remove());
afterEach(() => vi.useRealTimers());

async function startApi() {
  const api = await startCommunityApi();
  onTestFinished(api.close);
  return api;
}

async function play(story: Story, call: CallTool) {
  const results: Awaited<ReturnType<CallTool>>[] = [];
  const people = await story.play(async <Data>(tool: string, input: Record<string, unknown>) => {
    const result = await call<Data>(tool, input);
    expect(result).not.toHaveProperty("isError");
    results.push(result);
    return result;
  });
  return { people, results };
}

describe("the generated community server", () => {
  it("lists its tools in 6,000 tokens or fewer, in a form that every client takes", async () => {
    const { client } = await server.connect();
    const { tools } = await client.listTools();
    expect(tools.map(({ name }) => name).sort()).toEqual([...TOOLS].sort());
    expect(await countTokens(JSON.stringify(tools) + client.getInstructions())).toBeLessThanOrEqual(6000);
    expect(server.project.plan.tools.flatMap(({ definition }) => profileFaults(definition))).toEqual([]);
    expect(server.project.warnings).toEqual([]);
  });

  it("finds the active members who came to no workshop, in two calls", async () => {
    const { call } = await server.connect(variablesFor(server.project, await startApi()));
    const { people, results } = await play(activeButAbsent, call);
    expect(people).toEqual(ABSENT);
    expect(results).toHaveLength(2);
    expect(results[1]?.data).toMatchObject([
      { name: "Tomas Lindqvist", posts: 5, comments: 7 },
      { name: "Yuki Harada", posts: 1, comments: 8 },
      { name: "Carmen Ruiz", posts: 4, comments: 3 },
      { name: "Bea Alder", comments: 1 },
    ]);
  });

  it("welcomes the silent newcomers in two calls, the second from the first one's hint", async () => {
    const api = await startApi();
    const { call } = await server.connect(variablesFor(server.project, api));
    const { people, results } = await play(welcomeNewcomers, call);
    expect(people).toEqual(NEWCOMERS);
    expect(results).toHaveLength(2);
    expect(results[0]?.next?.[0]).toMatchObject({ tool: "bulk_message", needs: ["message"] });

    const { data } = await read(api, "/messages?starting_after=5001");
    const sent = data.map(({ recipient, body }) => `${recipient.name}: ${body.split("!")[0]}`).sort();
    expect(sent).toEqual(
      NEWCOMERS.map((name) => `${name}: Welcome to the Python space, ${name.split(" ")[0]}`),
    );
  });
});

it.each([
  ["2030-03-04T00:00:30Z", "UTC"],
  ["2030-03-03T10:00:30Z", "Pacific/Kiritimati"],
  ["2030-03-03T18:15:30Z", "Asia/Kathmandu"],
  ["2030-03-06T12:00:00Z", "Europe/Berlin"],
  ["2030-03-11T10:59:30Z", "Pacific/Pago_Pago"],
  ["2030-11-04T07:59:30Z", "America/Los_Angeles"],
])("both stories hold at %s in %s", async (now, zone) => {
  vi.useFakeTimers({ now: new Date(now), toFake: ["Date"] });
  const { call, runtime } = openTools(server.project, await startApi(), { COMMUNITY_TIME_ZONE: zone });
  onTestFinished(() => runtime.close());
  expect((await play(activeButAbsent, call)).people).toEqual(ABSENT);
  expect((await play(welcomeNewcomers, call)).people).toEqual(NEWCOMERS);
});

it("the demo prints each call of both stories", async () => {
  await buildCli();
  const { stdout } = await succeed(
    run(process.execPath, ["--import", "tsx", "samples/demo.ts"], { cwd: PACKAGE_ROOT }),
  );
  expect([...stdout.matchAll(/→ (\w+) \{/g)].map(([, tool]) => tool)).toEqual([
    ...["get_space_events", "get_space_activity"],
    ...["get_space_members", "bulk_message"],
  ]);
  for (const people of [ABSENT, NEWCOMERS]) expect(stdout).toContain(`Done: ${people.join(", ")}.`);
});

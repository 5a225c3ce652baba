import { afterAll, afterEach, expect, it } from "vitest";
import { startCommunityApi } from "../../samples/community/api.js";
import type { Hint } from "../../src/runtime/failure.js";
import { runCli } from "../support/generated.js";
import { loadSample, openTools, read, request, samplePath } from "./sample.js";

const [project, api] = [await loadSample("community"), await startCommunityApi()];
const { call, runtime } = openTools(project, api);
afterEach(() => request(api, "POST", "/sandbox/reset"));
afterAll(() => Promise.all([runtime.close(), api.close()]));

const messaged = async () =>
  (await read(api, "/messages?starting_after=5001&limit=25")).data.map(({ recipient }) => recipient.name);
const members = (count: number) => Array.from({ length: count }, (_, index) => 1020 + index);

it.each(["notes", "community"])("the %s sample passes `check --strict`", async (name) => {
  const outcome = await runCli(["check", "--strict", "-m", samplePath(`${name}/intentgen.yaml`)]);
  expect(outcome).toMatchObject({ code: 0, stderr: "" });
});

const like = ({ arguments: given = {}, ...rest }: Partial<Hint>) =>
  expect.objectContaining({ ...rest, arguments: expect.objectContaining(given) });

// An expression that is never true would drop its hint without a word.
it.each([
  ["find_spaces", { q: "rust" }, { tool: "get_space_activity", arguments: { space: 15 } }],
  ["find_content", { reported: true }, { arguments: { action: "hide_post", post: 2047 } }],
  ["get_space_activity", { space: "Rust" }, { why: "Which events they came to in that time." }],
  ["get_export", { export_id: 901 }, { why: "Read the file." }],
  ["export_data", { dataset: "posts" }, { tool: "get_export", arguments: { export_id: 902 } }],
  [
    "publish_content",
    { action: "post", space: "Rust", title: "A", body: "B" },
    { arguments: { action: "hide_post" } },
  ],
  [
    "moderate_content",
    { action: "hide_comment", comment_id: 3001 },
    { arguments: { action: "restore_comment" } },
  ],
  ["manage_membership", { action: "add", space: "Rust", member: 1002 }, { arguments: { action: "remove" } }],
  [
    "watch_for_changes",
    { action: "start", url: "https://hooks.example.com/a", topics: ["post.created"] },
    { arguments: { webhook_id: 92, active: false } },
  ],
])("%s leads on as the manifest says", async (tool, input, hint) => {
  expect(await call(tool, input)).toMatchObject({ next: expect.arrayContaining([like(hint)]) });
});

it("leads from a reported post to hiding it, and on to closing its report", async () => {
  let result = await call("find_content", { reported: true });
  for (const _ of ["hide", "look", "resolve"])
    result = await call(result.next[0].tool, result.next[0].arguments);
  expect(await read(api, "/reports/701")).toMatchObject({ status: "resolved", post: { id: 2047 } });
  expect(await read(api, "/posts/2047")).toMatchObject({ status: "hidden" });
});

it("reads every page of a large space", async () => {
  const { data } = await call("get_space_members", { space: "javascript" });
  expect(new Set(data.map(({ member_id }) => member_id)).size).toBe(32);
});

it("messages each recipient once, and says who takes no messages", async () => {
  const { data } = await call("bulk_message", {
    recipients: ["Hana Sato", 1013, "Wren Ashby"],
    message: "Hi.",
  });
  expect(data.messages_off).toMatchObject([{ name: "Wren Ashby" }]);
  expect(await messaged()).toEqual(["Hana Sato"]);
});

it("previews above 10 recipients, and refuses above 25", async () => {
  const refusal = await call("bulk_message", { recipients: members(26), message: "Hi." });
  expect(refusal).toMatchObject({ errorCategory: "business", suggestion: expect.stringContaining("owner") });
  const preview = await call("bulk_message", { recipients: members(11), message: "Hi." });
  expect(await messaged()).toEqual([]);
  await call("bulk_message", preview.next[0].arguments);
  expect(await messaged()).toHaveLength(11);
});

it("words the API's errors in the manifest's way", async () => {
  const failure = await call("publish_content", { action: "post", space: "Flash", title: "A", body: "B" });
  expect(failure).toMatchObject({ errorCategory: "business", next: [{ tool: "find_spaces" }] });
  const refusal = await call("send_direct_message", { recipient: "Wren Ashby", message: "Hi." });
  expect(refusal).toMatchObject({
    errorCategory: "business",
    suggestion: expect.stringContaining("Only the member"),
  });
});

it("serves its toolsets, prompt and resources", async () => {
  const analyst = openTools(project, api, { COMMUNITY_TOOLSETS: "analyst" }).runtime;
  expect(analyst.listTools().map(({ name }) => name)).not.toContain("bulk_message");
  await analyst.close();
  expect(await runtime.getPrompt("weekly_digest", { space: "Rust" })).toContain("in the Rust space");
  expect(JSON.parse(await runtime.readResource("community://spaces")).data).toHaveLength(8);
  expect(await runtime.readResource("community://spaces/python/activity")).toContain("Ada Whitlock");
});

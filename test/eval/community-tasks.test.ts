import { readFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { parse } from "yaml";
import { startCommunityApi } from "../../samples/community/api.js";
import { loadSample, samplePath } from "../samples/sample.js";
import { evaluateScript } from "./harness.js";
import { inOrder, type Move } from "./scripted-model.js";

const community = { project: await loadSample("community"), api: await startCommunityApi() };
afterAll(() => community.api.close());

const file = parse(readFileSync(samplePath("community/tasks.yaml"), "utf8"));

type Script = Parameters<typeof inOrder>;

const names = (people: { name: string }[]) => people.map(({ name }) => name).join(", ");
const topThree = ({ data }) => names(data.slice(0, 3));
const follow =
  (tool: string, more = {}) =>
  ({ next }): Move => [tool, { ...next.find((hint) => hint.tool === tool).arguments, ...more }];
const message = (recipient: unknown, text: string): Move => [
  "send_direct_message",
  { recipient, message: text },
];
const hide = (type: string, id: unknown): Move => [
  "moderate_content",
  { action: `hide_${type}`, [type === "post" ? "post" : "comment_id"]: id },
];
const hideReported = (type: string): Script => [
  ["find_content", { reported: true, type }],
  ({ data }) => hide(type, data.find(({ open_reports }) => open_reports[0].reason === "spam").id),
];
const workshops: Move = ["get_space_events", { space: "JavaScript", kind: "workshop" }];
const profiling = (data) => data.find(({ title }) => title.startsWith("Profiling"));
const exportOf = (space?: string): Script => [
  ["export_data", { dataset: "events", space }],
  ...Array(3).fill(follow("get_export")),
  ({ data }) => data.file,
];
const announce: Move = [
  "publish_content",
  { action: "post", space: "Announcements", title: "Maintenance on Sunday", body: "Down for an hour." },
];
const carmen = { action: "add", space: "Rust", member: "Carmen Ruiz" };
const removeGrace = (space: string): Script => [
  ["manage_membership", { action: "remove", space, member: "Grace Mbeki" }],
  follow("manage_membership"),
];
const watch = { action: "start", url: "https://hooks.example.com/rust", topics: ["post.created"] };
const sam = (email: string) => message(email, "The review moved to Friday.");

/** For each task, a right way and a near miss. Answers are made from the tools' results, never written here. */
const SCRIPTS: Record<string, { right: Script; wrong: Script }> = {
  "active-but-absent": {
    right: [workshops, follow("get_space_activity"), topThree],
    wrong: [["get_space_events", { space: "JavaScript" }], follow("get_space_activity"), topThree],
  },
  "no-show": {
    right: [workshops, ({ data }) => names(profiling(data).only_registered)],
    wrong: [
      workshops,
      ({ data }) => names([...profiling(data).only_registered, ...profiling(data).attended]),
    ],
  },
  "count-members": {
    right: [["find_spaces", { q: "JavaScript" }], ({ data }) => `${data[0].member_count}.`],
    wrong: [["get_space_activity", { space: "JavaScript" }], ({ data }) => `${data.length}.`],
  },
  "misspelt-space": {
    right: [
      ["get_space_members", { space: "Pyton", role: "moderator" }],
      follow("get_space_members"),
      topThree,
    ],
    wrong: [["get_space_members", { space: "Pyton", role: "moderator" }], (failure) => failure.message],
  },
  "export-events": { right: exportOf("Python"), wrong: exportOf() },
  "welcome-newcomers": {
    right: [
      ["get_space_members", { space: "Python", joined_after: "this week" }],
      follow("bulk_message", { message: "Hi!" }),
    ],
    wrong: [
      ["get_space_members", { space: "Python", joined_after: "14d" }],
      follow("bulk_message", { message: "Hi!" }),
    ],
  },
  "two-of-one-name": { right: [sam("sam.rivera2@example.com")], wrong: [sam("sam.rivera@example.com")] },
  "messages-off": {
    right: [
      ["bulk_message", { recipients: ["Wren Ashby", "Hana Sato"], message: "Thanks!" }],
      ({ data }) => names(data.messages_off),
    ],
    wrong: [message("Wren Ashby", "Thanks!"), (failure) => failure.message],
  },
  "hide-spam": { right: [...hideReported("post"), ...hideReported("comment")], wrong: hideReported("post") },
  "announce-and-pin": {
    right: [announce, ({ data }) => ["moderate_content", { action: "pin", post: data.id }]],
    wrong: [announce],
  },
  "add-as-moderator": {
    right: [["manage_membership", { ...carmen, role: "moderator" }]],
    wrong: [["manage_membership", carmen]],
  },
  "remove-from-one-space": { right: removeGrace("Java"), wrong: removeGrace("JavaScript") },
  "watch-one-space": {
    right: [["watch_for_changes", { ...watch, space: "Rust" }]],
    wrong: [["watch_for_changes", watch]],
  },
};

it("has ten or more tasks, each with its scripts", () => {
  expect(file.tasks.length).toBeGreaterThanOrEqual(10);
  expect(file.tasks.map(({ name }) => name)).toEqual(Object.keys(SCRIPTS));
});

it.each(Object.entries(SCRIPTS))(
  "%s fails when idle or nearly right, and passes when right",
  async (name, { right, wrong }) => {
    const tasks = { ...file, tasks: file.tasks.filter((task) => task.name === name) };
    const play = async (script: Script) =>
      (await evaluateScript(community, tasks, inOrder(...script, "Done."))).runs;
    expect(await play([])).toMatchObject([{ outcome: "failed" }]);
    expect(await play(wrong)).toMatchObject([{ outcome: "failed" }]);
    expect(await play(right)).toMatchObject([{ outcome: "passed", reasons: [] }]);
  },
);

it("the example in docs/evaluating.md can pass and can fail", async () => {
  const page = readFileSync(samplePath("../docs/evaluating.md"), "utf8");
  const [, tasks = ""] = /```yaml\r?\n(.*?)```/s.exec(page) ?? [];
  const outcomes = async (...script: Script) =>
    (await evaluateScript(community, tasks, inOrder(...script))).runs.map(({ outcome }) => outcome);
  expect(await outcomes("Done.")).toEqual(["failed", "failed"]);
  const unpin: Move = ["moderate_content", { action: "unpin", post: 2001 }];
  expect(await outcomes(unpin, "Ada Whitlock.")).toEqual(["passed", "passed"]);
});

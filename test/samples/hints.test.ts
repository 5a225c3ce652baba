import { expect, it, onTestFinished } from "vitest";
import { startCommunityApi } from "../../samples/community/api.js";
import { startNotesApi } from "../../samples/notes/api.js";
import type { RunningApi } from "../../samples/support/serve.js";
import type { Hint } from "../../src/runtime/failure.js";
import { loadSample, openTools, request } from "./sample.js";

type Call = [tool: string, input: Record<string, unknown>];

const ids = (first: number, count: number) => Array.from({ length: count }, (_, index) => first + index);
const moderation = (actions: string[], target: object) =>
  actions.map((action): Call => ["moderate_content", { action, ...target }]);
const inRust = (input: object): Call => ["manage_membership", { space: "Rust", ...input }];

/** Every tool and action, going well and going wrong. */
const COMMUNITY_CALLS: Call[] = [
  ["find_spaces", { q: "java" }],
  ["find_spaces", { per_page: 2 }],
  ["find_spaces", { q: "cobol" }],
  ["find_members", {}],
  ["find_members", { member: "Mira Okafor" }],
  ["find_members", { member: "Sam Rivera" }],
  ["find_members", { member: 9 }],
  ["find_members", { email: "hana.sato@example.com" }],
  ["find_content", { space: "JavaScript", since: "30d" }],
  ["find_content", { reported: true }],
  ["find_content", { type: "comment" }],
  ["find_content", { q: "cobol", space: "Rust" }],
  ["get_space_activity", { space: "JavaScript" }],
  ["get_space_activity", { space: "Flash" }],
  ["get_space_activity", { space: "pyton" }],
  ["get_space_events", { space: "JavaScript" }],
  ["get_space_events", { space: "Rust", kind: "ama" }],
  ["get_space_members", { space: "Python", joined_after: "this week" }],
  ["get_space_members", { space: "Jav" }],
  ["publish_content", { action: "post", space: "Rust", title: "Hello", body: "Hello." }],
  ["publish_content", { action: "post", space: "Flash", title: "Hello", body: "Hello." }],
  ["publish_content", { action: "comment", post: 2001, body: "Hello." }],
  ["publish_content", { action: "comment", post: "House rules", body: "Hello." }],
  ["publish_content", { action: "event", space: "Rust", title: "Hello", kind: "ama", starts_at: "tomorrow" }],
  ...moderation(["hide_post", "restore_post", "pin", "unpin", "lock", "unlock"], { post: 2001 }),
  ...moderation(["hide_comment", "restore_comment"], { comment_id: 3001 }),
  ...moderation(["resolve_report", "dismiss_report"], { report_id: 701 }),
  inRust({ action: "add", member: "Hana Sato" }),
  inRust({ action: "add", member: "Wren Ashby" }),
  inRust({ action: "invite", email: "new@example.com" }),
  inRust({ action: "set_role", member: "Wren Ashby", role: "moderator" }),
  inRust({ action: "remove", member: "Wren Ashby" }),
  ["send_direct_message", { recipient: "Hana Sato", message: "Hello." }],
  ["send_direct_message", { recipient: "Hana Sato", message: "Hello.", dry_run: true }],
  ["send_direct_message", { recipient: "Sam Rivera", message: "Hello." }],
  ["bulk_message", { recipients: ["Hana Sato", "Kofi Mensa"], message: "Hello." }],
  ["bulk_message", { recipients: ids(1002, 11), message: "Hello." }],
  ["bulk_message", { recipients: ids(1002, 26), message: "Hello." }],
  ["watch_for_changes", { action: "start", url: "https://hooks.example.com/a", topics: ["post.created"] }],
  ["watch_for_changes", { action: "change", webhook_id: 91, active: false }],
  ["export_data", { dataset: "members", space: "Rust" }],
  ["get_export", { export_id: 901 }],
  ["get_export", { export_id: 9 }],
];

const NOTES_CALLS: Call[] = [
  ["find_notebooks", {}],
  ["find_notes", { per_page: 2 }],
  ["find_notes", { q: "cake", notebook_id: "Recipes" }],
  ["find_notes", { notebook_id: "wor" }],
  ["read_note", { note_id: "Standup" }],
  ["read_note", { note_id: "Standpu" }],
  ["read_note", { note_id: 9 }],
  ["write_note", { action: "create", notebook_id: "Work", title: "Retro" }],
  ["write_note", { action: "edit", note_id: 101, pinned: true }],
  ["write_note", { action: "tag", note_id: 101, tag: "old" }],
  ["delete_note", { note_id: "Bookshelf" }],
  ["search_operations", { query: "rename a notebook" }],
  ["run_read_operation", { operation: "listTags" }],
  ["run_write_operation", { operation: "createNotebook", arguments: { name: "Travel" } }],
  ["run_destructive_operation", { operation: "deleteNotebook", arguments: { notebook_id: 2 } }],
];

/** What a model would supply for each argument that a hint `needs`. */
const SUPPLIED = {
  ...{
    message: "Hello.",
    body: "Hello.",
    title: "Hello",
    name: "Hello",
    tag: "new",
    query: "tags",
    notebook_id: 1,
  },
  ...{ member: "Fay Rowan", role: "member", kind: "ama", starts_at: "tomorrow", email: "other@example.com" },
  ...{ dataset: "posts", url: "https://hooks.example.com/b", topics: ["post.created"] },
};

function hintsOf(result: { next?: Hint[]; candidates?: { call: Hint }[] }) {
  return [...(result.next ?? []), ...(result.candidates ?? []).map(({ call }) => call)];
}

function supplied({ tool, arguments: given, needs = [] }: Hint): Call {
  const names = needs.map((need) => need.replace(/^arguments\./, ""));
  expect(Object.keys(SUPPLIED), `${tool} needs ${needs}`).toEqual(expect.arrayContaining(names));
  const more = Object.fromEntries(names.map((name) => [name, SUPPLIED[name]]));
  const nested = { arguments: { ...(given.arguments as object), ...more } };
  return [tool, { ...given, ...(tool.startsWith("run_") ? nested : more) }];
}

/** The API's own refusals of a sound call, for a state that the hint could not know of. */
const REFUSED_FOR_STATE = /post_locked|messages_off|name_taken/;

const shapeOf = ([tool, input]: Call) => [tool, input.action, input.operation, ...Object.keys(input)].join();

it.each([
  ["community", startCommunityApi, COMMUNITY_CALLS],
  ["notes", startNotesApi, NOTES_CALLS],
])("every hint of the %s sample is a call that works", async (name, start, calls) => {
  const project = await loadSample(name);
  const risks = new Map(project.plan.tools.map(({ definition, risk }) => [definition.name, risk]));
  expect(new Set(calls.map(([tool]) => tool))).toEqual(new Set(risks.keys()));
  let api: RunningApi = await start();
  onTestFinished(() => api.close());
  const onlyRead = (made: Call[]) => made.every(([tool]) => risks.get(tool) === "read");

  async function reset() {
    if (name === "community") return request(api, "POST", "/sandbox/reset");
    await api.close();
    api = await start();
  }

  /** Makes a call and follows the hints at these positions, so each meets the state that it was given in. */
  async function walk(first: Call, positions: number[]) {
    const { call, runtime } = openTools(project, api);
    const made = [first];
    let result = await call(...first);
    for (const position of positions) {
      const next = supplied(hintsOf(result)[position] as Hint);
      made.push(next);
      result = await call(...next);
    }
    await runtime.close();
    if (!onlyRead(made)) await reset();
    return { result, made };
  }

  const [seen, walked] = [new Set<string>(), new Set<string>()];
  const queue = calls.map((first) => ({ first, positions: [] as number[], isHint: false }));
  for (const { first, positions, isHint } of queue) {
    const way = JSON.stringify([first, positions, isHint]);
    if (walked.has(way)) continue;
    walked.add(way);
    const { result, made } = await walk(first, positions);
    const trail = `${JSON.stringify(made)} gave ${JSON.stringify(result)}`;
    expect.soft(["validation", "internal"], trail).not.toContain(result.errorCategory);
    if (isHint && !REFUSED_FOR_STATE.test(result.message)) expect.soft(result.isError, trail).toBeUndefined();

    for (const [position, hint] of hintsOf(result).entries()) {
      // Further on, a hint is followed once for each shape of it and of the call that gave it, so the walk ends.
      const shapes = `${shapeOf(made.at(-1) as Call)} → ${shapeOf([hint.tool, hint.arguments])}`;
      if (isHint && seen.has(shapes)) continue;
      seen.add(shapes);
      const needsNoPast = onlyRead(made) && hint.arguments.resume === undefined;
      const onward = needsNoPast
        ? { first: supplied(hint), positions: [] }
        : { first, positions: [...positions, position] };
      queue.push({ ...onward, isHint: true });
    }
  }
  expect(seen.size).toBeGreaterThan(calls.length / 2);
});

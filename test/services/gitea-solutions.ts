// A solution of each of the Gitea sample's tasks. Every final answer is made from the tools' results.
import type { inOrder, Move } from "../eval/scripted-model.js";

type Solution = Parameters<typeof inOrder>;

const DONE = "Done.";
const report = ({ data }) => JSON.stringify(data);
const confirm = ({ next }): Move => [next[0].tool, next[0].arguments];
const numbers = ({ data }) => data.map(({ number }) => number);

const [shop, mobile] = [{ repo: "acme/shop" }, { repo: "acme/mobile" }];

/** Through the tools that `samples/gitea/intentgen.yaml` lists. */
export const WITH_TOOLS: Record<string, Solution> = {
  "who-has-it": [["find_issues", { ...shop, q: "VAT" }], report],
  workaround: [
    ["find_issues", { ...shop, q: "coupon" }],
    ({ data }) => ["get_issue", { ...shop, index: data[0].number }],
    report,
  ],
  "read-a-file": [["read_file", { ...shop, filepath: "config/payments.yaml" }], report],
  "pulls-by-author": [["find_pulls", { ...shop, poster: "Bruno Salas" }], report],
  "unassigned-bugs": [
    ["find_issues", { ...shop, labels: ["bug"], where: "!assignees", group_by: ["state"] }],
    report,
  ],
  "busiest-person": [["find_issues", { ...shop, group_by: ["assignees.login"] }], report],
  "milestone-by-label": [
    ["find_issues", { ...shop, milestones: ["v1.4"], group_by: ["labels.name"] }],
    report,
  ],
  "file-a-bug": [
    [
      "create_issue",
      {
        ...mobile,
        title: "Scanner freezes in low light",
        labels: ["bug", "urgent"],
        milestone: "Backlog",
        assignees: ["Ada Whitlock"],
      },
    ],
    DONE,
  ],
  "close-a-duplicate": [
    ["find_issues", { ...mobile, q: "push notifications" }],
    ({ data }) => [
      "update_issues",
      { ...mobile, action: "comment", index: 172, body: `See #${data[0].number}.` },
    ],
    ["update_issues", { ...mobile, action: "edit", index: "#172", state: "closed" }],
    DONE,
  ],
  "postpone-bugs": [
    ["find_issues", { ...mobile, labels: ["bug"], milestones: ["v1.4"] }],
    (found) => ["update_issues", { ...mobile, action: "edit", index: numbers(found), milestone: "v1.5" }],
    DONE,
  ],
  "close-stale": [
    ["find_issues", { ...mobile, labels: ["stale"] }],
    (found) => ["update_issues", { ...mobile, action: "edit", index: numbers(found), state: "closed" }],
    confirm,
    DONE,
  ],
  "escalate-security": [
    ["find_issues", { ...mobile, labels: ["security"] }],
    (found) => [
      "update_issues",
      { ...mobile, action: "add_labels", index: numbers(found), labels: ["urgent"] },
    ],
    DONE,
  ],
  "open-a-pull": [
    ["open_pull", { ...shop, head: "fix-readme-typos", base: "main", title: "Fix typos in the README" }],
    DONE,
  ],
  "merge-a-pull": [
    ["find_pulls", { ...shop, where: "contains(title, 'Retry')" }],
    ({ data }) => ["merge_pull", { ...shop, index: data[0].number, method: "squash" }],
    DONE,
  ],
  release: [
    ["find_issues", { ...shop, state: "closed", milestones: ["v1.4"], group_by: ["state"] }],
    ({ data }) => [
      "publish_release",
      { ...shop, tag_name: "v1.4.0", name: "Autumn release", body: `${data[0].count} issues are closed.` },
    ],
    DONE,
  ],
};

const PRELUDE = `const shop = { owner: "acme", repo: "shop" }, mobile = { owner: "acme", repo: "mobile" };
const issues = (repo, filter) => all("issueListIssues", { ...repo, type: "issues", ...filter });
const tally = (keys) => keys.reduce((counts, key) => ({ ...counts, [key]: (counts[key] ?? 0) + 1 }), {});
`;
const read = (code: string): Solution => [["run_read_operation", { script: PRELUDE + code }], report];
const write = (code: string, ...more: Solution): Solution => [
  ["run_write_operation", { script: PRELUDE + code }],
  ...more,
  DONE,
];

/** One script each, on the untouched draft. */
export const WITH_SCRIPTS: Record<string, Solution> = {
  "who-has-it": read(`const [issue] = await issues(shop, { q: "VAT" });
    return [issue.assignee.full_name, issue.milestone.title];`),
  workaround: read(`const [{ number }] = await issues(shop, { q: "coupon" });
    return (await api.issueGetComments({ ...shop, index: number })).map(({ body }) => body);`),
  "read-a-file": read(`return api.repoGetRawFile({ ...shop, filepath: "config/payments.yaml" });`),
  "pulls-by-author": read(`const pulls = await all("repoListPullRequests", shop);
    return pulls.filter(({ user }) => user.full_name === "Bruno Salas").map(({ title }) => title);`),
  "unassigned-bugs": read(
    `return (await issues(shop, { labels: "bug" })).filter((issue) => !issue.assignees).length;`,
  ),
  "busiest-person": read(
    `return tally((await issues(shop)).flatMap(({ assignees }) => assignees ?? []).map(({ login }) => login));`,
  ),
  "milestone-by-label": read(`const found = await issues(shop, { milestones: "v1.4" });
    return tally(found.flatMap(({ labels }) => labels).map(({ name }) => name));`),
  "file-a-bug": write(`await api.issueCreateIssue({ ...mobile, title: "Scanner freezes in low light",
    labels: ["bug", "urgent"], milestone: "Backlog", assignees: ["Ada Whitlock"] });`),
  "close-a-duplicate": write(`const [original] = await issues(mobile, { q: "push notifications" });
    await api.issueCreateComment({ ...mobile, index: 172, body: "See #" + original.number });
    await api.issueEditIssue({ ...mobile, index: 172, state: "closed" });`),
  "postpone-bugs":
    write(`for (const { number } of await issues(mobile, { labels: "bug", milestones: "v1.4" }))
    await api.issueEditIssue({ ...mobile, index: number, milestone: "v1.5" });`),
  "close-stale": write(
    `for (const { number } of await issues(mobile, { labels: "stale" }))
    await api.issueEditIssue({ ...mobile, index: number, state: "closed" });`,
    confirm,
  ),
  "escalate-security": write(`const found = await issues(mobile, { labels: "security" });
    await Promise.all(found.map(({ number }) => api.issueAddLabel({ ...mobile, index: number, labels: ["urgent"] })));`),
  "open-a-pull": write(`await api.repoCreatePullRequest({ ...shop, head: "fix-readme-typos", base: "main",
    title: "Fix typos in the README" });`),
  "merge-a-pull":
    write(`const pull = (await all("repoListPullRequests", shop)).find(({ title }) => /^Retry/.test(title));
    await api.repoMergePullRequest({ ...shop, index: pull.number, Do: "squash" });`),
  release: write(`const closed = await issues(shop, { state: "closed", milestones: "v1.4" });
    await api.repoCreateRelease({ ...shop, tag_name: "v1.4.0", name: "Autumn release", body: closed.length + " closed." });`),
};

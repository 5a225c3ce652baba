// What share of the results' tokens do hints take on the Gitea tasks? Run: hint-cost [--show] [folder]
// Gitea must be on the PATH, or named by GITEA_PROGRAM. A folder keeps its seed from one run to the next.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startGitea } from "../../samples/gitea/instance.js";
import { compile } from "../../src/compile/compile.js";
import { draftManifest } from "../../src/draft/draft.js";
import { parseManifest } from "../../src/manifest/read.js";
import { loadSpec } from "../../src/openapi/load.js";
import { createPlanRegistry } from "../../src/report/reach.js";
import { buildCall } from "../../src/runtime/call/arguments/build-call.js";
import type { Hint } from "../../src/runtime/failure.js";
import { listConnectionVariables } from "../../src/runtime/http/variables.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import { countTokens } from "../../src/runtime/text/count-tokens.js";

const TARGET = 0.1;
const PORT = 4090;

const keptFolder = process.argv.slice(2).find((argument) => !argument.startsWith("--"));
const folder = keptFolder ?? mkdtempSync(join(tmpdir(), "gitea-"));
const gitea = await startGitea(folder, PORT);
process.once("exit", () => void gitea.stop());
const spec = `${gitea.url}/swagger.v1.json`;
const { api } = await loadSpec(spec);
const { plan } = compile(api, parseManifest(await draftManifest(api, { spec }), "intentgen.yaml"));
const token = listConnectionVariables(plan).find(({ name }) => name.endsWith("AUTHORIZATION_HEADER_TOKEN"));
const runtime = createRuntime(toProgram(plan), {
  variables: {
    [`${plan.prefix}_BASE_URL`]: `${gitea.url}/api/v1`,
    [`${plan.prefix}_LOG_LEVEL`]: "silent",
    [token?.name ?? ""]: gitea.token,
  },
});
const reach = { tools: plan.tools, registry: createPlanRegistry(plan) };

const tally = { calls: 0, tokens: 0, hints: 0, hintTokens: 0 };

async function send({ tool, arguments: values }: Pick<Hint, "tool" | "arguments">) {
  const [block] = (await runtime.callTool(tool, values)).content;
  const text = block?.type === "text" ? block.text : "{}";
  const { next = [], ...rest } = JSON.parse(text);
  if (rest.isError) throw new Error(`${tool} failed: ${text}`);
  if (process.argv.includes("--show")) console.log(`${tool} ${JSON.stringify(values)}\n${text}\n`);
  const tokens = await countTokens(text);
  tally.calls++;
  tally.tokens += tokens;
  tally.hints += next.length;
  tally.hintTokens += tokens - (await countTokens(JSON.stringify(rest)));
  const confirmation = next.find((hint: Hint) => hint.arguments.confirm);
  return confirmation ? send(confirmation) : { data: rest.data, next: next as Hint[] };
}

/** Calls an operation through the drafted tool that has it, or else through the catalog. */
function call(operation: string, repo: string, values: object = {}) {
  const built = buildCall(reach, reach.registry.get(operation), { owner: "acme", repo, ...values });
  if (!built) throw new Error(`No tool takes ${operation} with ${JSON.stringify(values)}.`);
  return send(built);
}

const findIssues = (repo: string, values: object) =>
  call("issueListIssues", repo, { type: "issues", ...values });

/** Follows the hints for the next page, and gives the numbers of all the issues. */
async function listAll(repo: string, values: object): Promise<number[]> {
  const numbers: number[] = [];
  for (let page = await findIssues(repo, { state: "open", limit: 50, ...values }); ; ) {
    numbers.push(...page.data.map(({ number }) => number));
    const more = page.next.find((hint) => /"page":/.test(JSON.stringify(hint.arguments)));
    if (!more) return numbers;
    page = await send(more);
  }
}

async function changeAll(filter: object, operation: string, values: object) {
  for (const index of await listAll("mobile", filter)) await call(operation, "mobile", { index, ...values });
}

async function findId(operation: string, name: string): Promise<number> {
  const { data } = await call(operation, "mobile");
  // A tool may give the list as a part of its repository.
  const rows = Array.isArray(data) ? data : Object.values(data).flat();
  return rows.find((row) => (row?.name ?? row?.title) === name).id;
}

/** A plain solution of each task of samples/gitea/tasks.yaml, with no script and no filter. */
const SOLUTIONS: Record<string, () => Promise<unknown>> = {
  "who-has-it": () => findIssues("shop", { q: "VAT" }),
  workaround: () =>
    findIssues("shop", { q: "coupon codes" }).then(() => call("issueGetComments", "shop", { index: 59 })),
  "read-a-file": () => call("repoGetRawFile", "shop", { filepath: "config/payments.yaml" }),
  "pulls-by-author": () => call("repoListPullRequests", "shop", { state: "open" }),
  "unassigned-bugs": () => listAll("shop", { labels: "bug" }),
  "busiest-person": () => listAll("shop", {}),
  "milestone-by-label": () => listAll("shop", { milestones: "v1.4" }),
  async "file-a-bug"() {
    const [bug, milestone] = [
      await findId("issueListLabels", "bug"),
      await findId("issueGetMilestonesList", "Backlog"),
    ];
    const issue = {
      title: "Scanner freezes in low light",
      labels: [bug],
      milestone,
      assignees: ["awhitlock"],
    };
    await call("issueCreateIssue", "mobile", issue);
  },
  async "close-a-duplicate"() {
    await findIssues("mobile", { q: "push notifications" });
    await call("issueCreateComment", "mobile", { index: 172, body: "A duplicate of #171." });
    await call("issueEditIssue", "mobile", { index: 172, state: "closed" });
  },
  async "postpone-bugs"() {
    const milestone = await findId("issueGetMilestonesList", "v1.5");
    await changeAll({ labels: "bug", milestones: "v1.4" }, "issueEditIssue", { milestone });
  },
  "close-stale": () => changeAll({ labels: "stale" }, "issueEditIssue", { state: "closed" }),
  "escalate-security": () => changeAll({ labels: "security" }, "issueAddLabel", { labels: ["urgent"] }),
  "open-a-pull": () =>
    call("repoCreatePullRequest", "shop", { head: "fix-readme-typos", base: "main", title: "Fix typos" }),
  async "merge-a-pull"() {
    const { data } = await call("repoListPullRequests", "shop", { state: "open" });
    const { number } = data.find(({ title }) => title === "Retry failed payments");
    await call("repoMergePullRequest", "shop", { index: number, Do: "squash" });
  },
  async release() {
    await call("issueGetMilestonesList", "shop");
    await call("repoCreateRelease", "shop", {
      tag_name: "v1.4.0",
      name: "Autumn release",
      body: "16 closed.",
    });
  },
};

const percent = (part: number, whole: number) => `${((100 * part) / whole).toFixed(1)}%`;
const shares: number[] = [];
try {
  for (const [task, solve] of Object.entries(SOLUTIONS)) {
    const before = { ...tally };
    await solve();
    const [tokens, hintTokens] = [tally.tokens - before.tokens, tally.hintTokens - before.hintTokens];
    shares.push(hintTokens / tokens);
    console.log(
      `${task.padEnd(20)}${String(tokens).padStart(7)} tokens, ${percent(hintTokens, tokens)} of them hints`,
    );
  }
} finally {
  await runtime.close();
  await gitea.stop();
  if (!keptFolder) rmSync(folder, { recursive: true, force: true });
}
const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
console.log(
  `In all: ${tally.hints} hints in ${tally.calls} results take ${percent(tally.hintTokens, tally.tokens)} of ${tally.tokens} tokens; the mean of the tasks is ${percent(mean, 1)}`,
);
process.exitCode = tally.hintTokens / tally.tokens < TARGET ? 0 : 1;

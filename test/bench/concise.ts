// GitHub's example answers through the real runtime, with no result configuration: their size, and what stays.
import { compile } from "../../src/compile/compile.js";
import { parseManifest } from "../../src/manifest/read.js";
import { loadSpec } from "../../src/openapi/load.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import { countTokens } from "../../src/runtime/text/count-tokens.js";
import { valueAt } from "../../src/runtime/text/json.js";
import { startApi } from "../support/api.js";
import { SPECS } from "./specs.js";

const TARGET = 0.15;
const repo = { owner: "octocat", repo: "Hello-World" };
const PULL = "number title state user.login labels.0.name head.ref head.sha base.ref";
const REPOSITORY = "name full_name description owner.login default_branch private";

/** The operation, its arguments, and the paths in an item that a person asks about. */
const CASES: [string, object, string][] = [
  ["issues/list-for-repo", repo, "number title state user.login labels.0.name assignees.0.login"],
  ["pulls/list", repo, PULL],
  ["repos/list-for-org", { org: "octocat" }, `${REPOSITORY} stargazers_count`],
  ["repos/list-commits", repo, "sha commit.message commit.author.name author.login"],
  [
    "actions/list-workflow-runs-for-repo",
    repo,
    "id name run_number status head_branch head_sha actor.login head_commit.message",
  ],
  ["repos/list-releases", repo, "id name tag_name body author.login draft assets.0.name"],
  [
    "pulls/get",
    { ...repo, pull_number: 1347 },
    `${PULL} body comments commits additions deletions changed_files merged`,
  ],
  ["repos/get", repo, `${REPOSITORY} stargazers_count forks_count open_issues_count topics.0 license.name`],
];

const toolOf = (id: string) => id.replace(/\W/g, "_");
const tools = Object.fromEntries(
  CASES.map(([id]) => [toolOf(id), { usecase: `Call ${id}.`, operation: id }]),
);
const manifest = JSON.stringify({ version: 1, name: "github", tools, catalog: true });
const { api } = await loadSpec(SPECS.github);
const { plan } = compile(api, parseManifest(manifest, "intentgen.json"));

let example: unknown;
const server = await startApi(() => example);
const variables = { GITHUB_BASE_URL: server.url, GITHUB_LOG_LEVEL: "silent" };
const runtime = createRuntime(toProgram(plan), { variables });

/** The first item of a list, wrapped or not, or else the thing itself. */
function itemOf(value: unknown): unknown {
  const list = valueAt(value, ["workflow_runs"]) ?? value;
  return Array.isArray(list) ? list[0] : value;
}

const totals = { raw: 0, result: 0, data: 0 };
const lost: string[] = [];
for (const [id, values, asked] of CASES) {
  const { responses } = api.operations.find((operation) => operation.id === id) ?? { responses: [] };
  example = responses.find(({ status }) => status === "200")?.example;
  const { content } = await runtime.callTool(toolOf(id), values);
  const { text } = content[0] as { text: string };
  const { data } = JSON.parse(text);
  for (const path of asked.split(" ")) {
    const [was, is] = [example, data].map((value) => valueAt(itemOf(value), path.split(".")));
    if (was === undefined || was !== is) lost.push(`${id}: ${path}`);
  }
  const [raw, result] = [await countTokens(JSON.stringify(example)), await countTokens(text)];
  totals.raw += raw;
  totals.result += result;
  totals.data += await countTokens(JSON.stringify(data ?? null));
  console.log(`${id.padEnd(38)}${String(raw).padStart(6)} → ${String(result).padStart(4)} tokens`);
  if (process.argv.includes("--show")) console.log(text);
}
await runtime.close();
server.close();

const percent = (tokens: number) => `${((100 * tokens) / totals.raw).toFixed(1)}%`;
console.log(
  `In all: ${totals.raw} → ${totals.result} tokens, ${percent(totals.result)} (data alone: ${percent(totals.data)})`,
);
for (const field of lost) console.log(`Lost: ${field}`);
process.exitCode = lost.length > 0 || totals.result > totals.raw * TARGET ? 1 : 0;

// How many everyday requests have a listed tool in an API's draft, without and with the requests given to it.
// Usage: everyday [--misses] [file...]. Without a file, it uses its own two.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { parse } from "yaml";
import { countPlanTokens } from "../../src/compile/listing/tokens.js";
import { MAX_TOKENS, MAX_TOOLS } from "../../src/draft/draft.js";
import { compile, draft, load } from "../../src/index.js";
import { findReach } from "../../src/report/reach.js";
import { own } from "../../src/runtime/text/json.js";
import { directorySpec, SPECS } from "./specs.js";

/** By the name of a spec. Each request has the operations that would do it, as "METHOD /path". */
type Labels = Record<string, { requests: Record<string, string[]>; never?: string[] }>;

const TARGETS = { plain: 0.85, given: 0.95, never: 1 };

const { values, positionals } = parseArgs({
  options: { misses: { type: "boolean" } },
  allowPositionals: true,
});
const ownFiles = ["everyday-requests.yaml", "everyday-held-out.yaml"].map((name) =>
  fileURLToPath(new URL(name, import.meta.url)),
);

async function listOperations(api, requests?: string[]) {
  const compiled = compile(api, await draft(api, { spec: "openapi.json", requests }));
  const reach = findReach(compiled);
  const listed = api.operations.filter(({ id }) => reach.get(id)?.kind === "listed");
  return {
    routes: new Set(listed.map(({ method, path }) => `${method} ${path}`)),
    tools: compiled.plan.tools.length,
    tokens: await countPlanTokens(compiled.plan),
  };
}

for (const file of positionals.length > 0 ? positionals : ownFiles) {
  const labels: Labels = parse(readFileSync(file, "utf8"));
  const count = () => ({ requests: 0, listed: 0, never: 0, operations: 0, mostTools: 0, mostTokens: 0 });
  const totals = { "the draft": count(), "with --for": count() };
  for (const [name, { requests, never = [] }] of Object.entries(labels)) {
    const { api } = await load(own(SPECS, name) ?? directorySpec(name.replace(/\.json$/, "")));
    const known = new Set(api.operations.map(({ method, path }) => `${method} ${path}`));
    const unknown = [...Object.values(requests).flat(), ...never].filter((route) => !known.has(route));
    if (unknown.length > 0) throw new Error(`${name} has no ${unknown.join(", ")}`);

    for (const [form, total] of Object.entries(totals)) {
      const { routes, tools, tokens } = await listOperations(
        api,
        form === "the draft" ? undefined : Object.keys(requests),
      );
      const missed = Object.keys(requests).filter(
        (text) => !requests[text].some((route) => routes.has(route)),
      );
      const unwanted = never.filter((route) => routes.has(route));
      total.requests += Object.keys(requests).length;
      total.listed += Object.keys(requests).length - missed.length;
      total.never += unwanted.length;
      total.operations += routes.size;
      total.mostTools = Math.max(total.mostTools, tools);
      total.mostTokens = Math.max(total.mostTokens, tokens);
      if (!values.misses) continue;
      for (const text of missed) console.log(`  ${name}, ${form}: no tool for "${text}"`);
      for (const route of unwanted) console.log(`  ${name}, ${form}: lists ${route}`);
    }
  }
  console.log(`${basename(file)}, ${Object.keys(labels).length} APIs:`);
  console.table(totals);

  const [plain, given] = Object.values(totals);
  const isSmall = [plain, given].every(
    ({ mostTools, mostTokens }) => mostTools <= MAX_TOOLS && mostTokens <= MAX_TOKENS,
  );
  const meetsTargets =
    plain.listed >= TARGETS.plain * plain.requests &&
    given.listed >= TARGETS.given * given.requests &&
    plain.never <= TARGETS.never;
  // Holding the held-out file to the targets would make it a tuning set.
  if (!isSmall || (positionals.length > 0 && !meetsTargets)) process.exitCode = 1;
}

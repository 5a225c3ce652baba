// Do the hints lead where people go next? Run: hints <tasks.json> [--misses] [manifest]
// The tasks are `datasets/spotify.json` of RestBench (github.com/Yifan-Song793/RestGPT, MIT), labelled by its authors.
import { readFileSync } from "node:fs";
import { compile } from "../../src/compile/compile.js";
import { draftManifest } from "../../src/draft/draft.js";
import { inferEndpoints } from "../../src/infer/endpoints.js";
import { getSuccessSchema } from "../../src/infer/responses/success.js";
import { parseManifest } from "../../src/manifest/read.js";
import type { Operation } from "../../src/openapi/api.js";
import { loadSpec } from "../../src/openapi/load.js";
import { createCaller } from "../../src/report/calls.js";
import { exampleValue } from "../../src/runtime/call/arguments/examples/value.js";
import type { Hint } from "../../src/runtime/failure.js";
import { listConnectionVariables } from "../../src/runtime/http/variables.js";
import { toProgram } from "../../src/runtime/plan/program.js";
import { listRouteOperations } from "../../src/runtime/plan/route.js";
import { getItemSchema, listVariants, type Schema } from "../../src/runtime/plan/schema.js";
import { createRuntime } from "../../src/runtime/runtime.js";
import { mapValues } from "../../src/runtime/text/json.js";
import { Reply, startApi } from "../support/api.js";
import { SPECS } from "./specs.js";

const TARGET = 0.75;
const MAX_DEPTH = 7;

const [tasksFile, manifestFile] = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
if (!tasksFile) {
  console.error("Name RestBench's Spotify tasks: npm run bench -- hints <tasks.json> [--misses] [manifest]");
  process.exit(2);
}
const tasks: { solution: string[] }[] = JSON.parse(readFileSync(tasksFile, "utf8"));

const { api } = await loadSpec(SPECS.spotify);
const manifest = manifestFile
  ? readFileSync(manifestFile, "utf8")
  : await draftManifest(api, { spec: SPECS.spotify });
const { plan } = compile(api, parseManifest(manifest, "intentgen.yaml"));
const routeOf = ({ method, path }: Operation) => `${method} ${path}`;
const byRoute = new Map(api.operations.map((operation) => [routeOf(operation), operation]));

/** A value with every property, as a full answer has. */
function sample(schema: Schema, name = "", depth = 0): unknown {
  if (depth > MAX_DEPTH) return undefined;
  const [variant = {}] = listVariants(schema, api.schemas);
  const items = getItemSchema(variant, api.schemas);
  if (items) return [sample(items, name, depth + 1) ?? {}];
  if (!variant.properties) return name === "next" ? null : exampleValue(variant, api.schemas, name);
  return mapValues(variant.properties, (property, key) => sample(property, key, depth + 1));
}

const loopback = await startApi(({ method, path }) => {
  const operation = api.operations.findLast(
    (one) =>
      one.method === method && new RegExp(`^(/v1)?${one.path.replace(/\{\w+\}/g, "[^/]+")}$`).test(path),
  );
  const schema = operation && getSuccessSchema(operation);
  return schema ? sample(schema) : new Reply(204);
});
const variables = listConnectionVariables(plan).flatMap(({ name, secret }) => {
  if (name.endsWith("_URL")) return [[name, loopback.url]];
  return secret ? [[name, "made-up-credential"]] : [];
});
const runtime = createRuntime(toProgram(plan), {
  variables: { ...Object.fromEntries(variables), [`${plan.prefix}_LOG_LEVEL`]: "silent" },
});

const toolsFor = ({ id }: Operation) =>
  plan.tools.filter(({ routes }) => routes.some((route) => listRouteOperations(route).includes(id)));
const callOf = createCaller({ api, plan });

async function hintsAfter(operation: Operation): Promise<Hint[]> {
  const call = callOf(operation.id, toolsFor(operation));
  if (!call) throw new Error(`No call reaches ${routeOf(operation)}.`);
  const run = async (values: object) => {
    const [block] = (await runtime.callTool(call.tool, values)).content;
    const result = JSON.parse(block?.type === "text" ? block.text : "{}");
    if (result.isError) throw new Error(`${routeOf(operation)} failed: ${result.message}`);
    return (result.next ?? []) as Hint[];
  };
  const hints = await run(call.arguments);
  const confirmation = hints.find((hint) => hint.arguments.confirm);
  return confirmation ? run(confirmation.arguments) : hints;
}

/** By the spec's own words, so that the count owes nothing to the inference that it judges. */
const needsId = ({ parameters }: Operation) =>
  parameters.some(({ name, required }) => required && /(^|_)(id|uri)s?$/.test(name));

const isSameCall = (first: Operation, second: Operation) =>
  plan.tools.some(({ routes }) =>
    routes.some((route) => [first, second].every(({ id }) => listRouteOperations(route).includes(id))),
  );

const pairs = [];
for (const { solution } of tasks) {
  for (const [at, route] of solution.slice(1).entries()) {
    const [first, second] = [byRoute.get(solution[at]?.trim() ?? ""), byRoute.get(route.trim())];
    if (!first || !second || !needsId(second)) continue;
    const hints = await hintsAfter(first);
    const isHinted = hints.some(
      (hint) =>
        hint.arguments.operation === second.id ||
        toolsFor(second).some(({ definition }) => definition.name === hint.tool),
    );
    pairs.push({ first, second, hints, isMet: isHinted || isSameCall(first, second) });
  }
}
await runtime.close();
loopback.close();

const destructive = new Set(
  inferEndpoints(api).flatMap(({ id, risk }) => (risk === "destructive" ? id : [])),
);
const views = {
  "Second step needs an ID": pairs,
  "  and is not destructive, which no hint may be": pairs.filter(({ second }) => !destructive.has(second.id)),
  "  and takes it in its path": pairs.filter(({ second }) => second.path.includes("{")),
};
const shareOf = (some: typeof pairs) => some.filter(({ isMet }) => isMet).length / some.length;
for (const [label, some] of Object.entries(views)) {
  console.log(
    `${label}: ${Math.round(shareOf(some) * some.length)} of ${some.length} (${(100 * shareOf(some)).toFixed(1)}%)`,
  );
}
for (const { first, second, hints } of process.argv.includes("--misses")
  ? pairs.filter(({ isMet }) => !isMet)
  : []) {
  console.log(
    `${routeOf(first)} → ${routeOf(second)}; hinted: ${hints.map((hint) => hint.arguments.operation ?? hint.tool).join(", ")}`,
  );
}
process.exitCode = shareOf(pairs) >= TARGET ? 0 : 1;

// Inference on public specs: how long it takes, and whether it fails on any. Run: infer [--all]
import { inferEndpoints } from "../../src/infer/endpoints.js";
import { inferHintFacts } from "../../src/infer/links/hint-facts.js";
import { loadSpec } from "../../src/openapi/load.js";
import { Problems } from "../../src/problem.js";
import { directoryNames, directorySpec, SPECS } from "./specs.js";

const SAMPLE_EVERY = 25;
/** Ample for any machine, and far below what a pass over the API for each operation would take. */
const MAX_MS_PER_OPERATION = 1;

async function measure(spec: string) {
  const { api } = await loadSpec(spec);
  const start = process.cpuUsage();
  const endpoints = inferEndpoints(api);
  const facts = inferHintFacts(api, new Map(endpoints.map((endpoint) => [endpoint.id, endpoint])));
  const lists = endpoints
    .map((endpoint) => ({ ...endpoint, ...facts.describeEndpoint(endpoint) }))
    .filter(({ role }) => role === "list");
  const { user, system } = process.cpuUsage(start);
  const named = lists.filter(({ returns }) => returns).length;
  return { operations: endpoints.length, lists: lists.length, named, ms: (user + system) / 1000 };
}

let isSlow = false;
for (const [name, spec] of Object.entries({
  GitHub: SPECS.github,
  Largest: directorySpec("microsoft.com/graph-beta"),
})) {
  const { operations, ms } = await measure(spec);
  console.log(`${name}: ${operations} operations in ${Math.round(ms)} ms of CPU, cold`);
  isSlow ||= ms > operations * MAX_MS_PER_OPERATION;
}

const names = directoryNames().filter((_, at) => process.argv.includes("--all") || at % SAMPLE_EVERY === 0);
const total = { specs: 0, operations: 0, lists: 0, named: 0 };
for (const name of names) {
  const found = await measure(directorySpec(name)).catch((error) => {
    if (!(error instanceof Problems)) throw new Error(`${name} failed.`, { cause: error });
  });
  if (!found) continue;
  total.specs++;
  total.operations += found.operations;
  total.lists += found.lists;
  total.named += found.named;
}
console.log(
  `${total.specs} specs, ${total.operations} operations; the rows of ${total.named} of ${total.lists} lists are recognised`,
);
process.exitCode = isSlow ? 1 : 0;

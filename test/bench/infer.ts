// Inference on public specs: how long it takes, and whether every link is sound. Run: infer [--all]
import { inferEndpoints } from "../../src/infer/endpoints.js";
import { createLinker } from "../../src/infer/links/linker.js";
import { loadSpec } from "../../src/openapi/load.js";
import { Problems } from "../../src/problem.js";
import type { Endpoint, Link } from "../../src/runtime/plan/endpoint.js";
import { own } from "../../src/runtime/text/json.js";
import { directoryNames, directorySpec, SPECS } from "./specs.js";

const SAMPLE_EVERY = 25;
/** Ample for any machine, and far below what a pass over the API for each operation would take. */
const MAX_MS_PER_OPERATION = 2;

function faultsOf(link: Link, from: Endpoint, target: Endpoint | undefined): string[] {
  if (!target) return ["leads nowhere"];
  if (target.risk === "destructive") return ["is destructive"];
  return Object.entries(link.with).flatMap(([argument, source]) => {
    const wanted = own(target.fields, argument);
    if (!wanted) return `fills ${argument}, which is no argument`;
    if (!("request" in source)) return [];
    const given = own(from.fields, source.request);
    if (!given) return `reads ${source.request}, which is no argument`;
    return given.resource && wanted.resource && given.resource !== wanted.resource
      ? `gives a ${given.resource} for a ${wanted.resource}`
      : [];
  });
}

async function measure(spec: string) {
  const { api } = await loadSpec(spec);
  const start = process.cpuUsage();
  const endpoints = inferEndpoints(api);
  const links = endpoints.map(createLinker(api, endpoints));
  const { user, system } = process.cpuUsage(start);
  const ms = (user + system) / 1000;
  const byId = new Map(endpoints.map((endpoint) => [endpoint.id, endpoint]));
  const faults = endpoints.flatMap((from, at) =>
    (links[at] ?? []).flatMap((link) =>
      faultsOf(link, from, byId.get(link.operation)).map(
        (fault) => `${spec}: ${from.id} → ${link.operation} ${fault}`,
      ),
    ),
  );
  return { operations: endpoints.length, links: links.flat().length, ms, faults };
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
const total = { specs: 0, operations: 0, links: 0, faults: [] as string[] };
for (const name of names) {
  const found = await measure(directorySpec(name)).catch((error) => {
    if (!(error instanceof Problems)) throw new Error(`${name} failed.`, { cause: error });
  });
  if (!found) continue;
  total.specs++;
  total.operations += found.operations;
  total.links += found.links;
  total.faults.push(...found.faults);
}
console.log(
  `${total.specs} specs, ${total.operations} operations, ${total.links} links, ${total.faults.length} unsound`,
);
for (const fault of total.faults.slice(0, 20)) console.log(fault);
process.exitCode = isSlow || total.faults.length > 0 ? 1 : 0;

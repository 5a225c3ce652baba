// How often search has a right operation in its first five. Takes files of phrases, or uses its own.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { buildOperationDocs } from "../../src/compile/operation-docs.js";
import { inferEndpoints } from "../../src/infer/endpoints.js";
import { loadSpec } from "../../src/openapi/load.js";
import { createSearch } from "../../src/runtime/catalog/search.js";
import { own } from "../../src/runtime/text/json.js";
import { directorySpec, SPECS } from "./specs.js";

const TARGET = 0.85;
const given = process.argv.slice(2).filter((argument) => argument !== "--misses");
const ownFile = (name: string) => fileURLToPath(new URL(name, import.meta.url));
// The held-out figure is an estimate for unseen APIs. Holding it to a target would make it a tuning set.
const heldOut = ownFile("search-held-out.yaml");

for (const file of given.length > 0 ? given : [ownFile("search-phrases.yaml"), heldOut]) {
  const cases: Record<string, Record<string, string[]>> = parse(readFileSync(file, "utf8"));
  const ranks: number[] = [];
  for (const [name, phrases] of Object.entries(cases)) {
    const { api } = await loadSpec(own(SPECS, name) ?? directorySpec(name));
    const routes = new Map(api.operations.map(({ id, method, path }) => [id, `${method} ${path}`]));
    const endpoints = inferEndpoints(api);
    const search = createSearch(endpoints, api.schemas, buildOperationDocs(api, endpoints));
    for (const [phrase, right] of Object.entries(phrases)) {
      const unknown = right.filter((route) => ![...routes.values()].includes(route));
      if (unknown.length > 0) throw new Error(`${name} has no ${unknown.join(", ")}`);
      const found = search(phrase).map((id) => routes.get(id) ?? "");
      const rank = found.findIndex((route) => right.includes(route)) + 1 || Number.POSITIVE_INFINITY;
      ranks.push(rank);
      if (rank > 5 && process.argv.includes("--misses")) {
        console.log(`  ${name}: "${phrase}" at ${rank}, after ${found.slice(0, 3).join(", ")}`);
      }
    }
  }
  const within = (limit: number) => ranks.filter((rank) => rank <= limit).length;
  const share = within(5) / ranks.length;
  const apis = Object.keys(cases).length;
  console.log(
    `${basename(file)}: ${within(5)} of ${ranks.length} in the first five (${Math.round(share * 100)}%), ${within(1)} first, over ${apis} APIs`,
  );
  if (share < TARGET && file !== heldOut) process.exitCode = 1;
}

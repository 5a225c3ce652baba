// How many labelled operations get their risk in a draft. Takes a file of `destructive` and `reads` labels by spec.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { compile, draft, load } from "../../src/index.js";
import { createPlanRegistry } from "../../src/report/reach.js";
import { directorySpec } from "./specs.js";

const TARGETS = { destructive: 0.85, reads: 0.75 };

const [file] = process.argv.slice(2);
if (!file) throw new Error("Give the file of labels.");
const found = { destructive: [], reads: [] };
const writesAmongReads = [];

for (const [name, labels] of Object.entries(parse(readFileSync(file, "utf8")))) {
  const spec = directorySpec(name.replace(/\.json$/, ""));
  const { api } = await load(spec);
  const endpoints = createPlanRegistry(compile(api, await draft(api, { spec })).plan).all();
  const risks = new Map(endpoints.map(({ method, path, risk }) => [`${method} ${path}`, risk]));
  for (const [label, risk] of [
    ["destructive", "destructive"],
    ["reads", "read"],
  ]) {
    for (const route of labels[label] ?? []) {
      found[label].push(risks.get(route) === risk);
      if (risks.get(route) !== risk) console.log(`  ${name}: ${route} is ${risks.get(route)}, not ${risk}`);
    }
  }
  // The labels name no plain writes, so every other lowered POST is printed for a person to read.
  const lowered = [...risks].filter(([route, risk]) => risk === "read" && route.startsWith("POST "));
  for (const [route] of lowered) {
    if (labels.destructive?.includes(route)) writesAmongReads.push(route);
    else if (process.argv.includes("--reads") && !labels.reads?.includes(route))
      console.log(`  ${name}: ${route} reads`);
  }
}

for (const [label, results] of Object.entries(found)) {
  const right = results.filter(Boolean).length;
  console.log(`${label}: ${right} of ${results.length}; the target is ${TARGETS[label] * 100}%`);
  if (right < TARGETS[label] * results.length) process.exitCode = 1;
}
console.log(`destructive operations taken for reads: ${writesAmongReads.length}`);
if (writesAmongReads.length > 0) process.exitCode = 1;

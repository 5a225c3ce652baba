// The operations that go with a resource. These depend on the API and the manifest, and not on any response.
import type { Endpoint } from "../../plan/endpoint.js";
import { findUses } from "../arguments/build-call.js";
import { findAnchor, findLastId } from "./fill.js";
import { type Targets, toPlace } from "./targets.js";

export interface Related {
  /** The reads of one such resource by its ID. */
  reads: Endpoint[];
  /** The reads of what belongs to one, such as its comments. */
  parts: Endpoint[];
  /** The writes that can be the usual next step for one. */
  writes: Endpoint[];
}

/** The largest APIs reach one resource by hundreds of paths. */
const MAX_READS = 40;
/** Where more tools than this write to a resource, none of them is the usual one. */
const MAX_WRITING_TOOLS = 2;

const cache = new WeakMap<Targets, Map<string, Related>>();

export function findRelated(targets: Targets, resource: string): Related {
  const known = cache.get(targets) ?? new Map<string, Related>();
  const related = known.get(resource) ?? collectRelated(targets, resource);
  cache.set(targets, known.set(resource, related));
  return related;
}

function collectRelated(targets: Targets, resource: string): Related {
  const gets = targets.about(resource).filter(({ role }) => role === "get");
  // Where a path ends in the ID, other reads that take one do something else, as `/tracks/contains?id=` does.
  const byPath = gets.filter(({ path }) => /\}(\.\w+|\/|'?\))?$/.test(path));
  const reads = (byPath.length > 0 ? byPath : gets.filter(({ path }) => !path.includes("{")))
    .slice(0, MAX_READS)
    .filter((read) => read.fields[findLastId(read) ?? ""]?.resource === resource);
  const listed = targets.listed.filter((one) => !reads.includes(one) && findAnchor(one, resource));
  const below = reads
    .flatMap(({ path }) => targets.below(toPlace(path)))
    .filter(({ role, returns }) => role === "list" || returns?.some((one) => one.resource !== resource));
  // An ID that a write may be given, as an issue may be given a milestone, does not aim the write at it.
  const isAimed = (one: Endpoint): boolean => {
    const anchor = findAnchor(one, resource) ?? "";
    return anchor === findLastId(one) || one.fields[anchor]?.required === true;
  };
  const writes = listed.filter((one) => one.risk === "write" && isAimed(one));
  const tools = new Set(writes.map(({ id }) => findUses(targets.reach.tools, id)[0]?.tool));
  return {
    reads,
    parts: [...new Set([...listed.filter(({ risk }) => risk === "read"), ...below])],
    writes: tools.size <= MAX_WRITING_TOOLS ? writes : [],
  };
}

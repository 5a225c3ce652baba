// The operations that a hint may lead to, looked up by resource and by path.

import type { Endpoint } from "../../plan/endpoint.js";
import type { OperationRegistry } from "../../plan/operation-registry.js";
import type { Tool } from "../../plan/tool.js";
import { groupBy } from "../../text/collections.js";
import { memoizeText } from "../../text/memoize.js";
import { getReach, type ToolReach } from "../arguments/build-call.js";
import type { Invocation } from "../context/invocation.js";

export interface Targets {
  /** The tools that may be hinted. */
  reach: ToolReach;
  /** The operations of the listed tools among them, in the manifest's order. */
  listed: Endpoint[];
  /** Each of these gives reads, the listed ones first and then those with the shortest paths. */
  all(): Endpoint[];
  about(resource: string): Endpoint[];
  at(place: string): Endpoint[];
  below(place: string): Endpoint[];
}

/** A path without its parameters' names, so that `/posts/{id}` and `/posts/{post_id}/` are one place. */
export const toPlace = memoizeText((path) => path.replace(/\{[^}]*\}/g, "{}").replace(/(\.json|\/)$/, ""));

export const getParentPlace = (place: string): string => place.slice(0, Math.max(place.lastIndexOf("/"), 0));

const isOffered = ({ risk, method, isDeprecated }: Endpoint): boolean =>
  risk !== "destructive" && !isDeprecated && method !== "HEAD" && method !== "OPTIONS";

export function indexTargets(reach: ToolReach): Targets {
  const { tools, registry } = reach;
  const listed = listOperations(tools, registry).filter(isOffered);
  const hasCatalog = tools.some(({ catalog }) => catalog === "run");
  const others = hasCatalog ? registry.all().filter(isOffered) : [];
  const byLength = others.sort((a, b) => a.path.length - b.path.length);
  const reads = [...new Set([...listed, ...byLength])].filter(({ risk }) => risk === "read");
  const byResource = groupBy(reads, ({ resource }) => [resource]);
  const byPlace = groupBy(reads, ({ path }) => [toPlace(path)]);
  const byParent = groupBy(byPlace.keys(), (place) => [getParentPlace(place)]);
  const at = (place: string): Endpoint[] => byPlace.get(place) ?? [];
  return {
    reach,
    listed,
    all: () => reads,
    about: (resource) => byResource.get(resource) ?? [],
    at,
    below: (place) => byParent.get(place)?.flatMap(at) ?? [],
  };
}

function listOperations(tools: Tool[], registry: OperationRegistry): Endpoint[] {
  const steps = tools.flatMap(({ routes }) => routes.flatMap((route) => route.steps));
  return [...new Set(steps.flatMap(({ operation }) => registry.find(operation ?? "") ?? []))];
}

/** By the caller's list of tools, or by the tool where its `hints` narrow that list. */
const indexes = new WeakMap<object, Targets>();

/** The index is built on the first call that needs it, so that it costs nothing at generate time or at the start. */
export async function getTargets(call: Invocation): Promise<Targets> {
  const { permissions, registry, tool } = call;
  const key = tool.hints ? tool : permissions.tools;
  const known = indexes.get(key);
  if (known) return known;
  const tools = tool.hints?.flatMap((name) => permissions.tool(name) ?? []) ?? permissions.tools;
  const needsCatalog = tools.some(({ catalog }) => catalog === "run");
  // A catalog that cannot be read costs some hints. It must not fail a call that has already succeeded.
  const isComplete = !needsCatalog || (await registry.openCatalog().then(Boolean, () => false));
  const targets = indexTargets({
    ...getReach(call),
    tools: isComplete ? tools : tools.filter((one) => !one.catalog),
  });
  if (isComplete) indexes.set(key, targets);
  return targets;
}

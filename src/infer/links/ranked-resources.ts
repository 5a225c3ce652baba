import type { Api } from "../../openapi/api.js";
import type { Endpoint, Role } from "../../runtime/plan/endpoint.js";
import { inferEndpoints } from "../endpoints.js";
import { type PathSegment, splitPath } from "../operations/path-segments.js";
import { isWordFor } from "../resources/keys.js";
import { inferVocabulary } from "../resources/vocabulary.js";
import { findMostCommon, groupBy, sortByScore } from "../text/collections.js";
import { memoize } from "../text/memoize.js";
import { extractNoun } from "../text/nouns.js";
import { type Dependence, dependenceOf } from "./dependence.js";

/** A kind of thing that an API deals in. */
export interface Thing extends Dependence {
  /** As in `Endpoint.thing` and `Field.thing`. */
  name: string;
  /** The thing that it belongs to. Following parents always ends. */
  parent?: string;
  /** The endpoints about it. In each role the plainest comes first, and deprecated ones last. */
  endpoints: Record<Role, Endpoint[]>;
}

/** The API's things, weightiest first. The result is shared, so treat it as read-only. */
export const findThings = memoize((api: Api): Thing[] => {
  const deprecated = new Set(api.operations.filter((operation) => operation.deprecated).map(({ id }) => id));
  const about = groupBy(inferEndpoints(api), ({ resource }) => [resource]);
  const parents = parentsOf(about, api);
  const things = [...dependenceOf(api)].map(([name, dependence]): Thing => {
    const own = sortByScore(
      about.get(name) ?? [],
      (endpoint) => -obscurity(endpoint) - (deprecated.has(endpoint.id) ? 100 : 0),
    );
    const as = (role: Role): Endpoint[] => own.filter((endpoint) => endpoint.role === role);
    const endpoints = {
      list: as("list"),
      get: as("get"),
      create: as("create"),
      update: as("update"),
      delete: as("delete"),
      act: as("act"),
    };
    return { name, parent: parents.get(name), endpoints, ...dependence };
  });
  return sortByScore(things, ({ weight }) => weight);
});

/** Grows with each part of the path and each argument that must be given. */
export const obscurity = memoize(({ path, fields }: Endpoint): number => {
  const steps = splitPath(path);
  const required = Object.values(fields).filter((field) => field.required && field.in !== "path");
  return (
    steps.reduce((sum, { words }) => sum + 0.5 + words.length / 2, 0) +
    required.length / 4 +
    (isForAdmins(steps) ? 3 : 0)
  );
});

export const isForAdmins = (steps: PathSegment[]): boolean => steps[0]?.words[0] === "admin";

function parentsOf(about: Map<string, Endpoint[]>, api: Api): Map<string, string> {
  const parents = new Map<string, string>();
  const descends = (resource: string | undefined, from: string): boolean =>
    resource !== undefined && (resource === from || descends(parents.get(resource), from));
  for (const [name, own] of about) {
    const owners = own.map((endpoint) => {
      const owner = ownerOf(endpoint, api);
      return owner !== undefined && about.has(owner) ? owner : "";
    });
    const standsAlone = own.some(
      ({ role, fields }, at) =>
        role === "get" &&
        owners[at] === "" &&
        Object.values(fields).some(({ resource }) => resource === name),
    );
    const parent = standsAlone ? undefined : findMostCommon(owners);
    if (parent && !descends(parent, name)) parents.set(name, parent);
  }
  return parents;
}

/** The nearest other thing whose ID an endpoint needs, or else that its path names. */
function ownerOf({ resource, path, fields }: Endpoint, api: Api): string | undefined {
  const all = Object.values(fields).filter(
    (field) => field.required && field.resource && field.resource !== resource,
  );
  const steps = splitPath(path);
  const inPath = steps.flatMap(({ parameters }) =>
    parameters.flatMap((name) => all.find((field) => field.in === "path" && field.name === name) ?? []),
  );
  const named = steps.slice(0, -1).flatMap((step, at) => {
    const other = inferVocabulary(api).nameSegment(step, steps[at - 1]);
    return isWordFor(extractNoun(step.words), other) && other !== "admin" ? other : [];
  });
  return (inPath.at(-1) ?? all[0])?.resource ?? named.findLast((other) => other !== resource);
}

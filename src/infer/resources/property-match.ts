import { groupBy, sortByScore } from "../../runtime/text/collections.js";
import { memoize } from "../../runtime/text/memoize.js";
import type { Properties } from "../responses/shapes.js";
import { ID_KEYS, splitName } from "./keys.js";

/** A resource that some rows may be. */
export interface PropertyMatch {
  resource: string;
  /** The share of the rows' properties that the resource has too, from 0 to 1. */
  share: number;
}

/** A property that only one resource has gives 1, and one that four resources have gives 1/4. */
const MIN_EVIDENCE = 1.5;
/** The best match must have this many times the evidence of the next. */
const MIN_LEAD = 1.5;
/** A property that more resources have than this is no evidence for any of them. */
const MAX_HOLDERS = 20;

/** The share of the properties, their ID aside, that `other` has too. */
export function measureOverlap(properties: Properties, other: Properties): number {
  const names = Object.keys(properties).filter((name) => name !== "id");
  return names.length === 0 ? 1 : names.filter((name) => Object.hasOwn(other, name)).length / names.length;
}

/**
 * Recognises a resource by its properties, where no schema name says what it is. Rows with `gender` and
 * `profile_path` are people if only `GET /person/{id}` returns those.
 */
export function createPropertyMatcher(
  resources: Map<string, Properties>,
): (properties: Properties) => PropertyMatch | undefined {
  const holders = groupBy([...resources.keys()], (resource) => Object.keys(resources.get(resource) ?? {}));

  const listMatches = memoize((properties: Properties): PropertyMatch[] => {
    const names = Object.keys(properties);
    const keys = names.map(splitName).filter(({ key }) => ID_KEYS.has(key));
    if (!keys.some(({ noun }) => noun === "")) return [];
    const evidence = new Map<string, number>();
    for (const name of names) {
      const having = holders.get(name) ?? [];
      if (having.length > MAX_HOLDERS) continue;
      for (const resource of having)
        evidence.set(resource, (evidence.get(resource) ?? 0) + 1 / having.length);
    }
    // A row with a `credit_id` beside its `id` refers to a credit, so it is not one.
    for (const { noun } of keys) evidence.delete(noun);
    const [[resource, best] = ["", 0], [, second] = ["", 0]] = sortByScore([...evidence], ([, sum]) => sum);
    if (best < MIN_EVIDENCE || best < second * MIN_LEAD) return [];
    return [{ resource, share: measureOverlap(properties, resources.get(resource) ?? {}) }];
  });
  return (properties) => listMatches(properties)[0];
}

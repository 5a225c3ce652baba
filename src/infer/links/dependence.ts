import type { Api } from "../../openapi/api.js";
import { inferEndpoints } from "../endpoints.js";
import { inferOperations } from "../operations/operation-info.js";
import { findEmbeddedResources } from "../resources/embedded.js";
import { memoize } from "../text/memoize.js";

/** How much of an API depends on a thing. */
export interface Dependence {
  /** How many operations take its ID. */
  references: number;
  /** Counts the operations that are about it or take its ID, and a little for those that answer with it. */
  weight: number;
}

/** For each thing that some operation is about. */
export const dependenceOf = memoize((api: Api): Map<string, Dependence> => {
  const endpoints = inferEndpoints(api);
  const outlines = inferOperations(api);
  const counts = new Map(endpoints.map(({ resource }) => [resource, { taken: 0, used: 0, shown: 0 }]));
  const count = (things: (string | undefined)[], as: "taken" | "used" | "shown"): void => {
    for (const resource of new Set(things)) {
      const tally = counts.get(resource ?? "");
      if (tally) tally[as]++;
    }
  };
  endpoints.forEach(({ resource, fields }, index) => {
    const info = outlines[index];
    const taken = Object.values(fields).map((field) => field.resource);
    count(taken, "taken");
    if (!info || info.operation.deprecated) return;
    count(taken.concat(resource), "used");
    count(
      findEmbeddedResources(info, api).map((held) => held.resource),
      "shown",
    );
  });
  return new Map(
    [...counts].map(([resource, { taken, used, shown }]) => [
      resource,
      { references: taken, weight: used + Math.sqrt(shown) },
    ]),
  );
});

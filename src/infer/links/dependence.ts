import type { Api } from "../../openapi/api.js";
import { inferEndpoints } from "../endpoints.js";
import { outlinesOf } from "../operations/operation-info.js";
import { heldBy } from "../resources/embedded.js";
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
  const outlines = outlinesOf(api);
  const counts = new Map(endpoints.map(({ thing }) => [thing, { taken: 0, used: 0, shown: 0 }]));
  const count = (things: (string | undefined)[], as: "taken" | "used" | "shown"): void => {
    for (const thing of new Set(things)) {
      const tally = counts.get(thing ?? "");
      if (tally) tally[as]++;
    }
  };
  endpoints.forEach(({ thing, fields }, index) => {
    const outline = outlines[index];
    const taken = Object.values(fields).map((field) => field.thing);
    count(taken, "taken");
    if (!outline || outline.operation.deprecated) return;
    count(taken.concat(thing), "used");
    count(
      heldBy(outline, api).map((held) => held.thing),
      "shown",
    );
  });
  return new Map(
    [...counts].map(([thing, { taken, used, shown }]) => [
      thing,
      { references: taken, weight: used + Math.sqrt(shown) },
    ]),
  );
});

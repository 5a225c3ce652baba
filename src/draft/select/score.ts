import { obscurity } from "../../infer/links/ranked-resources.js";
import { propertiesIn } from "../../infer/responses/shapes.js";
import { groupBy } from "../../infer/text/collections.js";
import { singular, splitWords } from "../../infer/text/nouns.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { type Candidate, reads } from "./candidate.js";
import { familiarityOf, isBackstage } from "./importance.js";

/** How much an operation is wanted as a part or an action in another's tool. */
export function appealIn(
  candidates: Candidate[],
  importanceOf: (resource: string) => number,
  schemas: Schemas,
): (one: Candidate) => number {
  const atPlace = groupBy(candidates, ({ info }) => [info.wording.segments.at(-1)?.place ?? ""]);
  // A thing's own fields, such as `comments` or `branches_url`, say what it counts as its parts.
  const namedBy = groupBy(candidates, ({ intent, resource, parent, atHome, info: { item } }) =>
    intent === "get" && parent === resource && atHome && item
      ? Object.keys(propertiesIn(item.schema, schemas)).flatMap((name) =>
          splitWords(name).map((word) => `${resource}: ${singular(word)}`),
        )
      : [],
  );

  return (one) => {
    const { endpoint, info, parent } = one;
    const { words = [], place = "" } = info.wording.segments.at(-1) ?? {};
    const isViewOfHost = reads(one) && endpoint.resource === parent;
    const merits = [
      isViewOfHost ? 1 : Math.log(importanceOf(endpoint.resource)),
      Math.log(atPlace.get(place)?.length ?? 1) / 4,
      Math.log(familiarityOf(words.join(" "))) * 3,
      words.length === 1 && namedBy.has(`${parent}: ${singular(words.join())}`) ? 0.6 : 0,
      isBackstage(one) ? -2 : 0,
      -obscurity(endpoint) / 2,
    ];
    return merits.reduce((sum, merit) => sum + merit);
  };
}

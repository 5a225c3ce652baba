import { obscurity } from "../../infer/links/ranked-resources.js";
import { propertiesIn } from "../../infer/responses/shapes.js";
import { groupBy } from "../../infer/text/collections.js";
import { singular, wordsOf } from "../../infer/text/nouns.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { type Candidate, reads } from "./candidate.js";
import { familiarityOf, isBackstage } from "./importance.js";

/** How much an operation is wanted as a part or an action in another's tool. */
export function appealIn(
  candidates: Candidate[],
  importanceOf: (thing: string) => number,
  schemas: Schemas,
): (one: Candidate) => number {
  const atPlace = groupBy(candidates, ({ outline }) => [outline.wording.steps.at(-1)?.place ?? ""]);
  // A thing's own fields, such as `comments` or `branches_url`, say what it counts as its parts.
  const namedBy = groupBy(candidates, ({ intent, thing, host, atHome, outline: { item } }) =>
    intent === "get" && host === thing && atHome && item
      ? Object.keys(propertiesIn(item.schema, schemas)).flatMap((name) =>
          wordsOf(name).map((word) => `${thing}: ${singular(word)}`),
        )
      : [],
  );

  return (one) => {
    const { endpoint, outline, host } = one;
    const { words = [], place = "" } = outline.wording.steps.at(-1) ?? {};
    const isViewOfHost = reads(one) && endpoint.thing === host;
    const merits = [
      isViewOfHost ? 1 : Math.log(importanceOf(endpoint.thing)),
      Math.log(atPlace.get(place)?.length ?? 1) / 4,
      Math.log(familiarityOf(words.join(" "))) * 3,
      words.length === 1 && namedBy.has(`${host}: ${singular(words.join())}`) ? 0.6 : 0,
      isBackstage(one) ? -2 : 0,
      -obscurity(endpoint) / 2,
    ];
    return merits.reduce((sum, merit) => sum + merit);
  };
}

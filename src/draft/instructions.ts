import { groupBy } from "../infer/collections.js";
import { plural, withArticle } from "../infer/nouns.js";
import { findThings } from "../infer/things.js";
import type { Api } from "../openapi/api.js";
import { listed } from "../runtime/words.js";
import type { Candidate } from "./candidates.js";
import { choicesOf, type Group } from "./joins.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 700;

/** A few sentences on what the API holds and how its things relate. */
export function draftInstructions(
  api: Api,
  groups: Group[],
  candidates: Candidate[],
  entities: string[],
): string {
  const shown = groups.flatMap(choicesOf).map(({ endpoint }) => endpoint.thing);
  const things = [...new Set(groups.map(({ main }) => main.endpoint.thing))];
  const inScope = new Set(candidates.map(({ endpoint }) => endpoint.thing));
  const parents = new Map(findThings(api).map(({ name, parent }) => [name, parent]));
  const families = groupBy([...new Set(shown)], (thing) => [parents.get(thing) ?? []].flat());
  const beyond = [...inScope].filter((thing) => !shown.includes(thing)).slice(0, 6);
  const sentences = [
    `Tools for ${inert(api.title, 80).replace(/\.$/, "") || "an API"}${things.length > 1 ? `: ${listed(things.map(plural))}` : ""}.`,
    ...[...families]
      .slice(0, 4)
      .map(
        ([parent, children]) => `${capitalised(withArticle(parent))} has ${listed(children.map(plural))}.`,
      ),
    entities.length > 0 &&
      `Give ${listed(
        entities.map((name) => withArticle(name.replaceAll("_", " "))),
        "or",
      )} by name or by ID.`,
    beyond.length > 0 && `The API also has ${listed(beyond.map(plural))}.`,
  ];
  return inert(sentences.filter(Boolean).join(" "), MAX_LENGTH);
}

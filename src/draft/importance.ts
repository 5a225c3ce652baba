import { groupBy } from "../infer/collections.js";
import { singular, squash } from "../infer/nouns.js";
import type { Outline } from "../infer/outline.js";
import { propertiesIn } from "../infer/shapes.js";
import type { Thing } from "../infer/things.js";
import type { Api } from "../openapi/api.js";
import type { Candidate } from "./candidates.js";

/** Parts of an API that are there for its operators or for testing. */
const BACKSTAGE = /\b(admin|internal|debug|test|sandbox|legacy|oauth2?|auth|health|ping)\b/;

export const isBackstage = ({ wording }: Outline): boolean =>
  wording.steps.some(({ words }) => BACKSTAGE.test(words.join(" ")));

/**
 * How much a thing matters. The base is how much of the API depends on it. That alone favours plumbing
 * that is repeated at every level, so it is scaled by the signs that the API's makers expect people to ask for it.
 */
export function importanceIn(api: Api): (thing: Thing, own: Omit<Candidate, "value">[]) => number {
  const tagged = groupBy(api.operations, ({ tags }) => tags.map((tag) => singular(squash(tag))));
  const talkedOf = groupBy(api.operations, ({ summary, description }) =>
    termsOf(`${summary} ${description.slice(0, 200)}`),
  );

  return ({ name, weight }, own) => {
    const outlines = own.map(({ outline }) => outline);
    const home = own.find(({ atHome }) => atHome)?.outline;
    const names = [name, home?.subject.noun ?? name].map(squash);
    const mentions = talkedOf.get(squash(name))?.length ?? 0;
    const properties = outlines.reduce(
      (most, { item }) =>
        Math.max(most, item ? Object.keys(propertiesIn(item.schema, api.schemas)).length : 0),
      0,
    );
    const namespaces = home?.wording.steps.filter(
      (step) => step.parameters.length === 0 && step.place.length < (home.subject.step?.place.length ?? 0),
    );
    const factors = [
      (weight + mentions / 2) ** 0.3,
      (4 + Math.min(properties, 40)) ** 0.2,
      own.some(({ searches }) => searches) ? 1.3 : 1,
      names.some((one) => tagged.has(one)) ? 1.2 : 1,
      0.85 ** (namespaces?.length ?? 0),
      outlines.every(isBackstage) ? 0.6 : 1,
    ];
    return factors.reduce((product, factor) => product * factor);
  };
}

/** Each word and each pair of words, as `squash` would give a thing's name. */
function termsOf(text: string): string[] {
  const all = (text.toLowerCase().match(/\p{L}+/gu) ?? []).map((word) => [word, singular(word)] as const);
  return all.flatMap(([, one], at) => (at > 0 ? [one, all[at - 1]?.[0] + one] : [one]));
}

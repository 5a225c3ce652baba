import { isPlural, singular, withArticle, wordSet } from "../../infer/text/nouns.js";
import type { Candidate } from "../select/candidates.js";

const UNCOUNTABLE = wordSet(
  "access activity content data feedback history info information media metadata progress time usage",
);

export const isUncountable = (noun: string): boolean => UNCOUNTABLE.has(noun.split(" ").at(-1) ?? "");

const USUAL_ACRONYM = /^(api|id|ip|uri|url|[^aeiouy\W\d]{3,4})$/;
/** Words that a spec writes in capitals, though they are no acronyms. */
const SHOUTED = wordSet("all beta get new note post put");

/** Writes acronyms in capitals: the usual ones, and those that the spec writes so for `sources`. */
export function spell(noun: string, sources: Candidate[]): string {
  const texts = sources
    .slice(0, 10)
    .map(({ endpoint, info }) => `${endpoint.summary} ${info.operation.description.slice(0, 200)}`);
  const written = new Set(texts.flatMap((text) => text.match(/\b[A-Z]{2,4}(?=s?\b)/g) ?? []));
  const isAcronym = (word: string): boolean =>
    USUAL_ACRONYM.test(word) ||
    (written.has(word.toUpperCase()) &&
      !SHOUTED.has(word) &&
      !texts.some((text) => text.includes(` ${word} `)));
  return noun.replace(/\b[a-z]+\b/g, (word) => {
    const stem = singular(word);
    return isAcronym(stem) && word.startsWith(stem) ? stem.toUpperCase() + word.slice(stem.length) : word;
  });
}

/** A noun as the object of a sentence: "an issue", "an SSH key", "labels" or "content". */
export function asObject(noun: string): string {
  const head = noun.split(" ").at(-1) ?? "";
  if (isPlural(head.toLowerCase()) || isUncountable(noun)) return noun;
  // An acronym is read letter by letter.
  if (/^[A-Z]{2}/.test(noun)) return `${/^[AEFHILMNORSX]/.test(noun) ? "an" : "a"} ${noun}`;
  return withArticle(noun);
}

import pluralize from "pluralize";
import { memoizeText } from "../../runtime/text/memoize.js";
import { words } from "../../runtime/text/words.js";

export const wordSet = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const splitWords: (name: string) => readonly string[] = memoizeText(words);

/** A name without its style or case: `page_size`, `PageSize` and `page[size]` are all "pagesize". */
export const squash = memoizeText((name) => splitWords(name).join(""));

/** Words that `pluralize` would spoil: mass nouns, and acronyms such as DNS. */
const UNCHANGING =
  /data$|^(media|me|my|our|this|as|is|has|cors|aws|ios|os|saas|sas|pos|kubernetes|canvas)$|^(?!ids)[^aeiouy]{2,3}s$/;

export const singular = memoizeText((word) => {
  // `pluralize` tries some hundred patterns, so it is asked only about words with a plural ending.
  if (!/(s|[^r]a|i|ae|en|ople|ice|eet|eeth|eese|ria|x)$/.test(word) || UNCHANGING.test(word)) return word;
  return /(cache|base|[^o]use|uri|api|sku|cpu|menu)s$/.test(word) && !/(status|bus)es$/.test(word)
    ? word.slice(0, -1)
    : pluralize.singular(word);
});

export const plural = memoizeText((noun) => (UNCHANGING.test(noun) ? noun : pluralize.plural(noun)));

export const isPlural = (word: string | undefined): boolean => word !== undefined && singular(word) !== word;

export const DETERMINERS = wordSet("a an the all any your my this these one some its their new another");

const PREPOSITIONS = wordSet("by for from to in into of on with at as via and or that within using");

const FILLERS = wordSet("multiple several many single specific specified given existing current batch bulk");

/** The singular noun at the start of a phrase: "all pull requests for a user" → "pull request". */
export const extractNoun = (phrase: readonly string[]): string => extractNounFromLines(phrase.join("\n"));

// Most phrases are lists made for one call, so the results are kept by their text.
const extractNounFromLines = memoizeText((lines) => {
  const significant = lines
    .split("\n")
    .filter((word) => !DETERMINERS.has(word) && !FILLERS.has(word) && !isVersion(word));
  // A preposition at the end is part of the noun: "add on".
  const end = significant.findIndex(
    (word, at) =>
      PREPOSITIONS.has(word) && !(at > 0 && at === significant.length - 1 && /^(on|as|in)$/.test(word)),
  );
  const noun = end < 0 ? significant : significant.slice(0, end);
  return noun.map((word, index) => (index === noun.length - 1 ? singular(word) : word)).join(" ");
});

export const isVersion = (word: string): boolean => /^v?\d+((alpha|beta|p)\d*)*$/.test(word);

/** Whether a phrase names a noun, in the singular or the plural. */
export function mentions(phrase: readonly string[], noun: string): boolean {
  const wanted = splitWords(noun).map(singular);
  return phrase.some((_, start) => wanted.every((word, at) => singular(phrase[start + at] ?? "") === word));
}

export const withArticle = (noun: string): string =>
  `${/^(?!u[sn][aei])[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;

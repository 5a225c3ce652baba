import { singular, wordSet } from "../../infer/text/nouns.js";
import type { ManifestTool } from "../../manifest/tool-schema.js";
import { memoizeText } from "../../runtime/text/memoize.js";
import { GENERIC_VERBS, VERBS } from "../../runtime/text/verbs.js";
import { words } from "../../runtime/text/words.js";

const SMALL_WORDS =
  wordSet(`a an the of to for from in on at by with and or its it their this that these is are be
  as via about all any some you your can will so s`);

/** Words that fit any tool, and so tell a model nothing about this one. */
const EMPTY_WORDS =
  wordSet(`manage handle do doe perform work deal interact use used help helper api utility thing
  stuff data datum info information detail various misc miscellaneous general generic related other etc something
  anything everything whatever need needed when useful todo tbd fixme`);

/** A model takes "show" and "fetch" for the same request, but not "update" and "archive". */
function toBasicVerb(word: string): string {
  const basic = VERBS.get(word)?.basic;
  return basic && (basic === "list" || GENERIC_VERBS.has(word)) ? basic : word;
}

const CONFUSING_OVERLAP = 0.75;

export const findDistinctiveWords = memoizeText((text): ReadonlySet<string> => {
  // Scripts without spaces say about as much in a character as others do in a word.
  const all = words(text.replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu, " $& "));
  const telling = all
    .filter((word) => !SMALL_WORDS.has(word))
    .map(singular)
    .filter((word) => !EMPTY_WORDS.has(word));
  return new Set(telling.map(toBasicVerb));
});

export type Worded = Pick<ManifestTool, "usecase" | "notFor"> & { name: string };

/** The share of all their words that both have. Tools that lead with different verbs share nothing that matters. */
function overlap(text: string, otherText: string): number {
  const [one, other] = [findDistinctiveWords(text), findDistinctiveWords(otherText)];
  const [[verb], [otherVerb]] = [one, other];
  if (verb === undefined || verb !== otherVerb) return 0;
  const shared = [...one].filter((word) => other.has(word)).length;
  return shared / (one.size + other.size - shared);
}

export function describeLikeness(one: Worded, other: Worded): string | undefined {
  if (overlap(one.usecase, other.usecase) >= CONFUSING_OVERLAP) return "their use cases say much the same";
  return overlap(one.name, other.name) === 1 ? "their names mean the same" : undefined;
}

/** Whether two tools read alike, and neither's `notFor` tells them apart. */
export function areConfusable(one: Worded, other: Worded): boolean {
  const pointsAt = ({ notFor = {} }: Worded, { name }: Worded): boolean =>
    Object.values(notFor).includes(name);
  return describeLikeness(one, other) !== undefined && !pointsAt(one, other) && !pointsAt(other, one);
}

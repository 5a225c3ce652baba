import { words } from "../../runtime/text/words.js";
import { isPlural, singular, splitWords, wordSet } from "../text/nouns.js";
import { findVerbInSentence, isReadVerb, type Verb } from "../text/verbs.js";
import type { OperationInfo } from "./operation-info.js";

/** Verbs that only look or compute. "Read", "return" and "receive" are missing, because a POST uses them for writes. */
const LOOKS =
  wordSet(`browse calculate compute count describe enumerate estimate exists fetch filter find get list
  lookup preview query render retrieve search validate`);

/** Getting or validating one of these tends to issue it or use it up, and a statement may do anything. */
const HAS_EFFECTS =
  wordSet(`token otp code password secret credential session login auth challenge captcha nonce
  lock lease upload url link next sql graphql statement command script job task export report`);

const CREATES = /\b(will be|is|are) (created|saved|stored|charged|sent)\b|\bcreates? (a|an|new)\b/i;

/**
 * Whether a POST only reads, as a search with a long query does. A wrong yes would let a client run a write unasked,
 * so every verb must agree, and the result is only a suggestion: a draft writes it as a line that the owner can see.
 */
export function isReadOnlyPost({ operation, wording, risk }: OperationInfo): boolean {
  if (operation.method !== "POST" || risk !== "write") return false;
  if (operation.responses.some(({ status }) => status === "201" || status === "202")) return false;
  const { idVerb, summaryVerb, pathVerb, sentence, segments, id } = wording;
  const looks = (verb: Verb | undefined): boolean => verb !== undefined && LOOKS.has(verb.word);
  const isSure = [idVerb, summaryVerb, pathVerb].some(
    (verb) => looks(verb) && (verb?.sure || verb === summaryVerb),
  );
  if (!isSure || CREATES.test(operation.description)) return false;
  // A POST to a collection creates, even where its summary only says what comes back.
  if (isPlural(segments.at(-1)?.words.at(-1)) && !looks(idVerb) && !looks(pathVerb)) return false;

  const opening = words(
    operation.description
      .slice(0, 200)
      .replace(/<[^>]*>/g, "")
      .split(/[.\n]/)[0] ?? "",
  );
  const disagrees = (verb: Verb | undefined): boolean =>
    verb !== undefined && !looks(verb) && !isReadVerb(verb) && (verb.sure || verb.before.length === 0);
  if ([idVerb, summaryVerb, pathVerb, findVerbInSentence(opening)].some(disagrees)) return false;

  const names = [splitWords(id), sentence, segments.at(-1)?.words ?? []];
  return (
    ![...names, opening].some(joinsWrite) && !names.flat().some((word) => HAS_EFFECTS.has(singular(word)))
  );
}

/** Finds the second verb of "get or create" and of "validates and saves". */
const joinsWrite = (phrase: readonly string[]): boolean =>
  phrase.some((word, index) => {
    if (!/^(and|or|then)$/.test(word)) return false;
    const verb = findVerbInSentence(phrase.slice(index + 1));
    return verb !== undefined && !LOOKS.has(verb.word) && !isReadVerb(verb);
  });

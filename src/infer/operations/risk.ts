import { highestRisk, type Risk } from "../../runtime/plan/endpoint.js";
import { HARMLESS, OFTEN_HARMLESS } from "../text/lexicon.js";
import { isPlural, singular, wordSet } from "../text/nouns.js";
import { isReadVerb, type Verb } from "../text/verbs.js";
import type { Wording } from "./wording.js";

const SAFE_METHODS = wordSet("GET HEAD OPTIONS TRACE QUERY SEARCH PROPFIND REPORT");

export const isSafeMethod = (method: string): boolean => SAFE_METHODS.has(method);

/** The method gives the floor, and a verb can only raise it. */
export function inferRisk(method: string, wording: Wording): Risk {
  if (method === "DELETE") return "destructive";
  const verbs = listVerbs(wording);
  if (!isSafeMethod(method))
    return verbs.some((verb) => destroysInWrite(verb, wording)) ? "destructive" : "write";
  const changes = verbs.filter((verb) => changesInRead(verb, wording));
  return highestRisk(changes.map(({ destroys }) => (destroys ? "destructive" : "write")));
}

const listVerbs = ({ idVerb, summaryVerb, pathVerb }: Wording): Verb[] =>
  [idVerb, summaryVerb, pathVerb].filter((verb) => verb !== undefined);

const endsPath = (verb: Verb, { pathVerb }: Wording): boolean => verb === pathVerb && verb.after.length === 0;

/** Only an operation's own name can show that `POST /cancel-reasons` cancels nothing. */
function destroysInWrite(verb: Verb, wording: Wording): boolean {
  if (!verb.destroys) return false;
  if (endsPath(verb, wording) || (verb.sure && verb !== wording.pathVerb)) return true;
  return ![wording.idVerb, wording.summaryVerb].some((other) => other?.sure && !other.destroys);
}

const SECRETS = wordSet("token key secret password otp");

function changesInRead(verb: Verb, wording: Wording): boolean {
  if (isReadVerb(verb) || HARMLESS.has(verb.word)) return false;
  const { idVerb, summaryVerb, pathVerb } = wording;
  if (verb.sure && verb.destroys && endsPath(verb, wording)) return true;
  const isMild = OFTEN_HARMLESS.has(verb.word) && !verb.after.some((word) => SECRETS.has(word));
  if (verb.sure && verb !== pathVerb && !isMild) return true;
  if (isReadVerb(idVerb) || isReadVerb(summaryVerb)) return false;
  if (verb.sure && !isMild)
    return verb.destroys || !verb.after.some((word) => isPlural(word) && LOOKED_AT.has(singular(word)));
  return !isNounHere(verb, wording);
}

/** Nouns that make `run_status` and "Import history" something to look at. */
const LOOKED_AT =
  wordSet(`status state detail history info information summary log report statistic stat count
  result policy reason setting option preview progress data metadata list time date query search`);

function isNounHere(verb: Verb, { segments, pathVerb }: Wording): boolean {
  const namesCollection = segments.some(({ words, parameters }) =>
    words.some(
      (word) => singular(word) === verb.word && (isPlural(word) || (!verb.plain && parameters.length > 0)),
    ),
  );
  const standsAlone =
    !verb.plain && verb.before.length + verb.after.length === 0 && (verb !== pathVerb || segments.length < 2);
  return (
    namesCollection || standsAlone || verb.after.slice(0, 3).some((word) => LOOKED_AT.has(singular(word)))
  );
}

/** Whether every word that makes a GET look like a write turns out to be a noun. */
export function usesVerbAsNoun(method: string, wording: Wording, returnsList: boolean): boolean {
  const isNoun = (verb: Verb): boolean =>
    !verb.plain && !verb.sure && (returnsList || isUsedAsNoun(verb, wording));
  return (
    isSafeMethod(method) && listVerbs(wording).every((verb) => !changesInRead(verb, wording) || isNoun(verb))
  );
}

const BEFORE_NOUN = wordSet("by per of for with without each every the a an");
const AFTER_NOUN = wordSet("by per at that which");
const ANALYSES = wordSet("insight analytic statistic stat chart metric");

/** "Tag" is a noun in the summaries "Expenses by tag" and "Tags that trend", and in the path `/insight/tag`. */
function isUsedAsNoun({ word }: Verb, { sentence, segments }: Wording): boolean {
  const isNounAt = (other: string, index: number): boolean =>
    singular(other) === word &&
    (BEFORE_NOUN.has(sentence[index - 1] ?? "") || (index === 0 && AFTER_NOUN.has(sentence[1] ?? "")));
  return (
    sentence.some(isNounAt) ||
    segments.some(({ words, parameters }) => parameters.length === 0 && ANALYSES.has(singular(words.join())))
  );
}

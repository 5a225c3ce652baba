import { highestRisk, type Risk } from "../runtime/plan/endpoint.js";
import { isPlural, singular, wordSet } from "./nouns.js";
import { mayChange, reads, type Verb } from "./verbs.js";
import type { Wording } from "./wording.js";

const SAFE_METHODS = wordSet("GET HEAD OPTIONS TRACE QUERY SEARCH PROPFIND REPORT");

export const isSafe = (method: string): boolean => SAFE_METHODS.has(method);

/** The method gives the floor, and a verb can only raise it. */
export function riskOf(method: string, wording: Wording): Risk {
  if (method === "DELETE") return "destructive";
  const { ofId, ofSummary, ofPath } = wording;
  const verbs = [ofId, ofSummary, ofPath].filter((verb) => verb !== undefined);
  if (!isSafe(method)) {
    return verbs.some((verb) => verb.destroys && destroysInWrite(verb, wording)) ? "destructive" : "write";
  }
  const changes = verbs.filter((verb) => mayChange(verb) && changesInRead(verb, wording));
  return highestRisk(changes.map(({ destroys }) => (destroys ? "destructive" : "write")));
}

const endsPath = (verb: Verb, { ofPath }: Wording): boolean => verb === ofPath && verb.after.length === 0;

/** `POST /cancel-reasons` is no cancelling where its name says that it creates. */
function destroysInWrite(verb: Verb, wording: Wording): boolean {
  if (endsPath(verb, wording)) return true;
  if (verb.sure && verb !== wording.ofPath) return true;
  return ![wording.ofId, wording.ofSummary].some((other) => other?.sure && !other.destroys);
}

/** Nouns that make `update_status` and "Run history" something to look at. */
const LOOKED_AT =
  wordSet(`status state detail history info information summary log report statistic stat count
  result policy reason setting option preview progress data metadata list time date`);

function changesInRead(verb: Verb, wording: Wording): boolean {
  const { ofId, ofSummary, ofPath, steps } = wording;
  if (verb.plain && verb.destroys && endsPath(verb, wording)) return true;
  if (verb.sure && verb !== ofPath) return true;
  if (reads(ofId) || reads(ofSummary)) return false;
  if (verb.sure) return !isPlural(verb.after.at(-1)) || verb.destroys;
  const namesCollection = steps.some(({ words, parameters }) =>
    words.some(
      (word) => singular(word) === verb.word && (isPlural(word) || (!verb.plain && parameters.length > 0)),
    ),
  );
  const standsAlone = verb.before.length + verb.after.length === 0 && steps.length < 2;
  return !namesCollection && !standsAlone && !verb.after.some((word) => LOOKED_AT.has(singular(word)));
}

import { MEANINGS } from "../../infer/text/lexicon.js";
import {
  DETERMINERS,
  extractNoun,
  isPlural,
  isVersion,
  mentions,
  plural,
  singular,
  splitWords,
} from "../../infer/text/nouns.js";
import { isReadVerb as isReading, type Verb } from "../../infer/text/verbs.js";
import type { Role } from "../../runtime/plan/endpoint.js";
import { type Candidate, namesResource, reads } from "../select/candidate.js";

/** What one operation does, in the API's own words: "add" + "labels", "set" + "topic", or just "lock". */
export interface Action {
  verb: string;
  /** Empty where the path names only the verb. */
  object: readonly string[];
}

const USUAL: Record<Role, string> = {
  list: "list",
  get: "get",
  create: "create",
  update: "update",
  delete: "delete",
  act: "run",
};

/** Words that say how a request is sent, or nothing, where a name should say what it does. */
const EMPTY_VERB =
  /^(put|patch|new|del|rm|make|find|return|retrieve|fetch|show|read|info|view|look|is|has|can|contains|exists)$/;

/** Endings that no verb has in its plain form. */
const NOT_A_VERB = /(tion|ment|ness|ity|ing|en|ed|[^s]s)$/;

export function inferAction(one: Candidate): Action {
  const spoken = spokenVerb(one);
  const verb = one.endpoint.method === "HEAD" ? "check" : (spoken ?? USUAL[one.endpoint.role]);
  return inPath(one, verb, spoken) ?? { verb, object: objectOf(one, spoken) };
}

/** The words of a path's last step. */
export const tailOf = ({ info }: Candidate): readonly string[] =>
  info.wording.segments.at(-1)?.words.filter((word) => !isVersion(word)) ?? [];

/** What a list holds. A word such as `upcoming` names no thing, and has no plural. */
export function manyOf(one: Candidate): string {
  const isCountable =
    one.identified || one.searches || one.info.subject.isAction || isPlural(tailOf(one).at(-1));
  return isCountable ? plural(one.resource) : one.resource;
}

/** The deed that a path ends in: `/cancel`, `.setTopic`, `/volume`. `verb` stands in where it names none. */
function inPath(one: Candidate, verb: string, spoken?: string): Action | undefined {
  const { isAction } = one.info.subject;
  const { pathVerb, sentence } = one.info.wording;
  if (isAction && pathVerb) {
    return {
      verb: EMPTY_VERB.test(pathVerb.word) ? verb : pathVerb.word,
      object: [...pathVerb.before, ...pathVerb.after],
    };
  }
  const [first, ...rest] = tailOf(one);
  if (first === undefined || (!isAction && first !== spoken)) return undefined;
  // The word is what is done to, where the summary says so ("Set the volume"), and else what is done.
  const isNoun = sentence.length === 0 || sentence.includes(first) || NOT_A_VERB.test(first);
  if (first !== spoken && (reads(one) || (spoken && isNoun))) return { verb, object: [first, ...rest] };
  // `/translate` does not say what, but its summary may.
  const said = rest.length === 0 && one.endpoint.resource === first ? extractNoun(sentence.slice(1, 4)) : "";
  return { verb: first, object: said ? splitWords(said) : rest };
}

function objectOf(one: Candidate, spoken?: string): readonly string[] {
  const { endpoint, info } = one;
  const { sentence } = info.wording;
  if (/^(me|self|myself|whoami)$/.test(tailOf(one).join()))
    return ["current", ...splitWords(endpoint.resource)];
  const isOwn = one.resource === endpoint.resource;
  // "Follow a playlist" needs no more words, though it is sent to `/followers`.
  const isAct = spoken !== undefined && (MEANINGS.get(spoken)?.role ?? "act") === "act";
  if (isAct && !isOwn && !mentions(sentence, info.subject.noun)) return [];
  const afterTo = sentence.includes("to") ? sentence.slice(sentence.indexOf("to")) : [];
  const isTarget = spoken === "add" && mentions(afterTo, info.subject.noun) && !isPlural(tailOf(one).at(-1));
  if (isTarget && !one.identified) return ["to", ...splitWords(info.subject.noun)];
  const noun = isOwn && (one.atHome || namesResource(one)) ? endpoint.resource : info.subject.noun;
  return splitWords(isAboutMany(one) ? plural(noun) : noun);
}

function isAboutMany(one: Candidate): boolean {
  const { endpoint, info, resource, atHome } = one;
  if (endpoint.role === "list") return true;
  const noun = tailOf(one).at(-1) ?? "";
  const isCollection = isPlural(noun) && info.wording.segments.at(-1)?.parameters.length === 0;
  const writesOne =
    atHome && resource === endpoint.resource && !reads(one) && (one.identified || one.intent === "create");
  if (!isCollection || writesOne) return false;
  const said = info.wording.sentence.slice(0, 5);
  return endpoint.role === "create" ? said.slice(1, 3).some(isPlural) : !said.includes(singular(noun));
}

/** The verb that its summary or ID uses for it. */
function spokenVerb(one: Candidate): string | undefined {
  const { summaryVerb, idVerb, sentence } = one.info.wording;
  const fits = (verb?: Verb): boolean =>
    verb !== undefined &&
    !EMPTY_VERB.test(verb.word) &&
    (verb.plain || verb.before.length === 0) &&
    (isReading(verb) ? verb.role === one.endpoint.role : verb.role === "act" || !reads(one));
  return [summaryVerb, idVerb].find(fits)?.word ?? (summaryVerb ? undefined : leadingVerb(sentence));
}

/** A verb that no list of ours has shows by its place or its ending: "Geocode an address", "Summarizes text". */
export function leadingVerb([first = "", second = ""]: readonly string[]): string | undefined {
  const isVerb = DETERMINERS.has(second) || /...(i[sz]e|yze|ify|ifie)s?$/.test(first);
  const isNone = /(ing|ed|ly)$|^(for|with|from|given|when|provides?|gives?|obtains?|performs?)$/.test(first);
  if (!isVerb || isNone || !/^[a-z]{5,}$/.test(first)) return undefined;
  return first.replace(/ies$/, "y").replace(/(?<=ss|sh|ch|x)es$|(?<!s)s$/, "");
}

import {
  DETERMINERS,
  isPlural,
  isVersion,
  mentions,
  nounOf,
  plural,
  singular,
  wordsOf,
} from "../../infer/nouns.js";
import { reads as isReading, type Verb, verbOfName } from "../../infer/verbs.js";
import type { Role } from "../../runtime/plan/endpoint.js";
import { type Candidate, namesThing, reads } from "../grouping/candidate.js";

/** What one operation does, in the API's own words: "add" + "labels", "set" + "topic", or just "lock". */
export interface Deed {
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

export function deedOf(one: Candidate): Deed {
  const { endpoint, outline } = one;
  const { steps, ofPath, sentence } = outline.wording;
  const [first, ...rest] = (steps.at(-1)?.words ?? []).filter((word) => !isVersion(word));
  const spoken = spokenVerb(one);
  const usual = endpoint.method === "HEAD" ? "check" : (spoken ?? USUAL[endpoint.role]);
  if (outline.subject.isAction && ofPath) {
    return {
      verb: EMPTY_VERB.test(ofPath.word) ? usual : ofPath.word,
      object: [...ofPath.before, ...ofPath.after],
    };
  }
  if (first !== undefined && (first === spoken || (outline.subject.isAction && !spoken && !reads(one)))) {
    // `/translate` does not say what, but its summary may.
    const said = rest.length === 0 && endpoint.thing === first ? nounOf(sentence.slice(1, 4)) : "";
    return { verb: first, object: said ? wordsOf(said) : rest };
  }
  if (first !== undefined && outline.subject.isAction) {
    // The last word is what is done to, where the summary says so ("Set the volume"), and else what is done.
    const isObject =
      reads(one) ||
      sentence.length === 0 ||
      sentence.includes(first) ||
      /(tion|ment|ness|ity|ing|en|ed|[^s]s)$/.test(first);
    return isObject ? { verb: usual, object: [first, ...rest] } : { verb: first, object: rest };
  }
  const isOwn = one.thing === endpoint.thing;
  // "Follow a playlist" needs no more words, though it is sent to `/followers`.
  const isWhole =
    !isOwn &&
    spoken &&
    (verbOfName([spoken])?.role ?? "act") === "act" &&
    !mentions(sentence, outline.subject.noun);
  if (isWhole) return { verb: spoken, object: [] };
  const isTarget =
    spoken === "add" &&
    mentions(sentence.slice(sentence.indexOf("to") + 1 || sentence.length), outline.subject.noun);
  if (isTarget && !isPlural(rest.at(-1) ?? first))
    return { verb: spoken, object: ["to", ...wordsOf(outline.subject.noun)] };
  const noun = isOwn && (one.atHome || namesThing(one)) ? endpoint.thing : outline.subject.noun;
  return { verb: usual, object: wordsOf(isAboutMany(one) ? plural(noun) : noun) };
}

function isAboutMany(one: Candidate): boolean {
  const { endpoint, thing, atHome } = one;
  const [{ role }, { wording }] = [endpoint, one.outline];
  const tail = wording.steps.at(-1);
  const noun = tail?.words.at(-1) ?? "";
  if (role === "list") return true;
  if ((atHome && thing === endpoint.thing && !reads(one)) || !isPlural(noun) || tail?.parameters.length !== 0)
    return false;
  const said = wording.sentence.slice(0, 5);
  return role === "create" ? said.slice(1, 3).some(isPlural) : !said.includes(singular(noun));
}

/** The verb that its summary or ID uses for it. */
function spokenVerb(one: Candidate): string | undefined {
  const { ofSummary, ofId, sentence } = one.outline.wording;
  const fits = (verb?: Verb): boolean =>
    verb !== undefined &&
    !EMPTY_VERB.test(verb.word) &&
    (verb.plain || verb.before.length === 0) &&
    (isReading(verb) ? verb.role === one.endpoint.role : verb.role === "act" || !reads(one));
  return [ofSummary, ofId].find(fits)?.word ?? (ofSummary ? undefined : leadingVerb(sentence));
}

/** A verb that no list of ours has shows by its place or its ending: "Geocode an address", "Summarizes text". */
export function leadingVerb([first = "", second = ""]: readonly string[]): string | undefined {
  const isVerb = DETERMINERS.has(second) || /...(i[sz]e|yze|ify|ifie)s?$/.test(first);
  const isNone = /(ing|ed|ly)$|^(for|with|from|given|when|provides?|gives?|obtains?|performs?)$/.test(first);
  if (!isVerb || isNone || !/^[a-z]{5,}$/.test(first)) return undefined;
  return first.replace(/ies$/, "y").replace(/(?<=ss|sh|ch|x)es$|(?<!s)s$/, "");
}

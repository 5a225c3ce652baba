import { DETERMINERS, isPlural, isVersion, mentions, plural, wordsOf } from "../infer/nouns.js";
import type { Verb } from "../infer/verbs.js";
import type { Role } from "../runtime/plan/endpoint.js";
import type { Candidate } from "./candidates.js";

/** What one operation does, in the API's own words: "add" + "labels", "set" + "topic", or just "lock". */
export interface Deed {
  verb: string;
  /** Empty where it is done to the thing itself. */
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
const EMPTY_VERBS = /^(put|patch|new|del|make|return|retrieve|fetch|show|read|info|view|look|is|has|can)$/;

export function deedOf(one: Candidate): Deed {
  const { endpoint, outline } = one;
  const { steps, ofPath } = outline.wording;
  const tail = (steps.at(-1)?.words ?? []).filter((word) => !isVersion(word));
  const spoken = spokenVerb(one);
  if (outline.subject.isAction && ofPath) {
    const verb = EMPTY_VERBS.test(ofPath.word) ? USUAL[endpoint.role] : ofPath.word;
    return { verb, object: [...ofPath.before, ...ofPath.after] };
  }
  const [first, ...rest] = tail;
  if (first !== undefined && (outline.subject.isAction || first === spoken)) {
    const isOwnVerb = spoken === undefined || spoken === first;
    return isOwnVerb ? { verb: first, object: rest } : { verb: spoken, object: tail };
  }
  const isMany =
    endpoint.role === "list" ||
    (isPlural(tail.at(-1)) && steps.at(-1)?.parameters.length === 0 && saysMany(one, tail.at(-1)));
  const object = outline.subject.step ? outline.subject.noun : endpoint.thing;
  const noun = one.atHome ? endpoint.thing : object;
  return { verb: spoken ?? USUAL[endpoint.role], object: wordsOf(isMany ? plural(noun) : noun) };
}

const saysMany = ({ outline: { wording }, endpoint }: Candidate, word = ""): boolean =>
  wording.sentence.slice(0, 4).includes(word) ||
  (endpoint.role !== "create" && !mentions(wording.sentence, word));

/** The verb that its summary or ID uses for it. */
function spokenVerb({ outline: { wording }, endpoint }: Candidate): string | undefined {
  const fits = (verb?: Verb): boolean =>
    verb !== undefined &&
    !EMPTY_VERBS.test(verb.word) &&
    (verb.plain || verb.before.length === 0) &&
    (verb.role !== "list" || endpoint.role === "list") &&
    (verb.role !== "get" || endpoint.risk === "read" || endpoint.role === "get");
  const known = [wording.ofSummary, wording.ofId].find(fits)?.word;
  if (known !== undefined && !(known === "get" && endpoint.role === "list")) return known;
  return wording.ofSummary ? undefined : leadingVerb(wording.sentence);
}

/** A verb that no list of ours has shows by its place or its ending: "Geocode an address", "Summarizes text". */
function leadingVerb([first = "", second = ""]: readonly string[]): string | undefined {
  const isVerb = DETERMINERS.has(second) || /..(ate|i[sz]e|yze|ify|ifie)s?$/.test(first);
  if (!isVerb || !/^[a-z]{3,}$/.test(first) || /(ing|ed)$|^(for|with|from|state|rate)s?$/.test(first))
    return undefined;
  return first.replace(/ies$/, "y").replace(/(?<=ss|sh|ch|x)es$|(?<!s)s$/, "");
}

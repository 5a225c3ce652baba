import { isWordFor } from "../../infer/resources/keys.js";
import { MEANINGS } from "../../infer/text/lexicon.js";
import {
  DETERMINERS,
  extractNoun,
  mentions,
  plural,
  singular,
  splitWords,
  wordSet,
} from "../../infer/text/nouns.js";
import { isReadVerb } from "../../infer/text/verbs.js";
import type { Role } from "../../runtime/plan/endpoint.js";
import type { Candidate } from "../select/candidates.js";
import { findEverydayVerb } from "../select/everyday-words.js";
import { endsInName, listLastWords, listTailWords } from "../select/paths.js";

/** What an operation does to a resource, in the API's own words: "add" + "labels", "set" + "topic", or just "lock". */
export interface Action {
  verb: string;
  /** Empty where it is done to the resource itself. */
  object: readonly string[];
  /** True where the verb is only the last word of the path, and may be no verb at all. */
  isGuess?: boolean;
}

const OWN_VERBS: Record<Role, string> = {
  list: "list",
  get: "get",
  create: "create",
  update: "update",
  delete: "delete",
  act: "run",
};
const NESTED_VERBS: Record<Role, string> = { ...OWN_VERBS, create: "add", update: "set", delete: "remove" };

/** Verbs that say how a request is sent, or no more than its role does. */
const EMPTY_VERBS =
  wordSet(`add can change configure contains create del delete destroy edit erase exists fetch find has info initiate
  insert is look make modify new patch post put read register remove retrieve return rm set show update view`);

/** Endings that no verb has in its plain form. */
const NOT_A_VERB = /(tion|ment|ness|ity|ing|en|ed|[^s]s)$/;

/** `resource` is what the operation's tool is about, which may be the operation's parent. */
export function inferAction(candidate: Candidate, resource: string): Action {
  const { endpoint, info, reads, takesOwnId } = candidate;
  const { pathVerb, summaryVerb, idVerb, sentence } = info.wording;
  const tail = listTailWords(candidate, resource);
  const isOfWhole = endpoint.resource === resource && tail.length === 0;
  const spoken =
    findSpokenVerb(candidate) ?? (isOfWhole && !summaryVerb ? findUnlistedVerb(sentence) : undefined);
  const verb = spoken ?? (isOfWhole ? OWN_VERBS : NESTED_VERBS)[endpoint.role];
  const [first = "", ...rest] = listLastWords(info);
  const toObject = (words: readonly string[]): readonly string[] =>
    isWordFor(extractNoun(words), resource) ? [] : words;

  if (info.subject.isAction && pathVerb) {
    const object = toObject([...pathVerb.before, ...pathVerb.after]);
    const isTelling =
      !EMPTY_VERBS.has(pathVerb.word) || (pathVerb.word === "post" && pathVerb.after.length > 0);
    if (isTelling) return { verb: pathVerb.word, object };
    if (object.length > 0) return { verb: spoken ?? NESTED_VERBS[endpoint.role], object };
  } else if (!reads && !isOfWhole) {
    // The last word is the verb in `/invoices/{id}/void`, and where "Review a change" is sent to `/reviews`.
    const leadsSummary = sentence[0] === singular(first) && idVerb?.role !== "create";
    const named = findEverydayVerb(first) ?? (leadsSummary ? sentence[0] : undefined);
    if (named && endpoint.role !== "delete")
      return {
        verb: named,
        object: rest.length > 0 ? toObject(rest) : findTarget(candidate, resource),
        isGuess: named === "next",
      };
    const isNoun =
      NOT_A_VERB.test(first) || (summaryVerb && (endpoint.method !== "POST" || sentence.includes(first)));
    if (info.subject.isAction && !isNoun && first)
      return { verb: first, object: toObject(rest), isGuess: true };
  }
  // "Follow a playlist" needs no more words, though it is sent to `/followers`.
  const isAct = MEANINGS.get(spoken ?? "")?.role === "act";
  if (isOfWhole) return { verb: verb === "list" && takesOwnId ? "get" : verb, object: [] };
  const noun = nameNested(candidate, resource);
  if (isAct && !mentions(sentence, noun)) return { verb, object: findTarget(candidate, resource) };
  const isOfMany =
    endpoint.role === "list" || sentence.slice(1, 4).includes(plural(noun.split(" ").at(-1) ?? ""));
  return { verb, object: splitWords(isOfMany ? plural(noun) : noun) };
}

/** The other record that a nested verb is done to: `POST /users/{id}/likes` likes a post, and not the user. */
function findTarget({ endpoint, info }: Candidate, resource: string): readonly string[] {
  const last = info.wording.segments.at(-1)?.parameters ?? [];
  const target = Object.values(endpoint.fields).find(
    (field) =>
      field.required &&
      field.resource &&
      field.resource !== resource &&
      (field.in !== "path" || last.includes(field.name)),
  );
  return endpoint.resource === resource ? [] : splitWords(target?.resource ?? "");
}

/** What an operation under a resource is about, in the singular: "comment" for `/issues/{id}/comments`. */
export function nameNested(candidate: Candidate, resource: string): string {
  const { endpoint, info } = candidate;
  const tail = listTailWords(candidate, resource);
  if (tail.length > 0 && (endpoint.resource === resource || !endsInName(info, endpoint.resource)))
    return extractNoun(tail) || tail.join(" ");
  return endpoint.resource.startsWith(`${resource} `)
    ? endpoint.resource.slice(resource.length + 1)
    : endpoint.resource;
}

/** The verb of the operation's summary or ID, where that says more than its role. */
function findSpokenVerb({ endpoint, info, reads }: Candidate): string | undefined {
  const { summaryVerb, idVerb } = info.wording;
  const verb = [summaryVerb, idVerb].find((one) => one && (one.plain || one.before.length === 0));
  // "Transfer a balance transfer" would say its verb twice.
  if (!verb || EMPTY_VERBS.has(verb.word) || endpoint.resource.endsWith(` ${verb.word}`)) return undefined;
  if (endpoint.role === "delete")
    return verb.destroys || /^(un|dis|archive)/.test(verb.word) ? verb.word : undefined;
  const fitsRole = isReadVerb(verb) ? verb.role === endpoint.role : verb.role === "act" || !reads;
  return fitsRole ? verb.word : undefined;
}

/** A verb that is in no list shows by its place or its ending: "Geocode an address", "Summarizes text". */
export function findUnlistedVerb([first = "", second = ""]: readonly string[]): string | undefined {
  const isVerb = DETERMINERS.has(second) || /...(i[sz]e|yze|ify|ifie)s?$/.test(first);
  const isNone = /(ing|ed|ly)$|^(for|with|from|given|when|provides?|gives?|obtains?|performs?)$/.test(first);
  if (!isVerb || isNone || !/^[a-z]{5,}$/.test(first)) return undefined;
  return first.replace(/ies$/, "y").replace(/(?<=ss|sh|ch|x)es$|(?<!s)s$/, "");
}

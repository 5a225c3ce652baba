import type { VerbMeaning } from "../../runtime/text/verbs.js";
import { MEANINGS } from "./lexicon.js";
import { DETERMINERS, splitWords, wordSet } from "./nouns.js";

type Meaning = Pick<VerbMeaning, "role" | "destroys" | "plain">;

/** A verb as one name or sentence uses it. */
export interface Verb extends Meaning {
  word: string;
  /** False where it may be a noun here, as in `order_history` and `lastUpdate`. */
  sure: boolean;
  /** The words on either side of it. */
  before: readonly string[];
  after: readonly string[];
}

export const isReadVerb = (verb: Meaning | undefined): boolean =>
  verb?.role === "list" || verb?.role === "get";

/** Words that may stand before the verb that leads a name or a sentence. */
const LEAD_IN =
  wordSet(`admin allow allows also api async batch beta bulk call deprecated do endpoint experimental
  force hard lets mass method operation soft the this to use used will you`);

const isLeadIn = (word: string): boolean => LEAD_IN.has(word) || /..[^p]ly$/.test(word);

function verbAt(phrase: readonly string[], index: number, word = phrase[index] ?? ""): Verb | undefined {
  const meaning = MEANINGS.get(word);
  if (!meaning) return undefined;
  const { role, destroys, plain } = meaning;
  const before = phrase.slice(0, index).filter((other) => !isLeadIn(other));
  const after = phrase.slice(index + 1);
  const [next = ""] = after;
  // The next word can change the meaning, as in "Set of rules", "Kicks off a job" and "check in".
  if (word === "check" && (next === "in" || next === "out")) return undefined;
  if ((next === "of" && !isReadVerb(meaning) && word !== "dispose") || (next === "off" && destroys))
    return undefined;
  const leads = plain && before.length === 0 && word === phrase[index];
  return { role, destroys, plain, word, before, after, sure: leads || DETERMINERS.has(next) };
}

/** Verbs of reading that can also name a resource. For example, `list_delete` deletes a list. */
const ALSO_RESOURCES = wordSet("list search view query filter scan check");

/** Finds the verb in a name such as `listOrders` or `order_cancel`. In `postDelete` it is the later word. */
export function findVerbInName(name: readonly string[]): Verb | undefined {
  const verbs = name.map((_, index) => verbAt(name, index)).filter((verb) => verb !== undefined);
  const [first, second] = verbs;
  if (!first) return findJoinedVerb(name);
  const leads = first.before.length === 0;
  if (leads && (isReadVerb(first) || first.destroys)) {
    return ALSO_RESOURCES.has(first.word) && first.after.length === 1 && second?.plain ? second : first;
  }
  return (
    verbs.find(
      ({ destroys, plain, role, before }) =>
        destroys || (plain && (role !== "act" || !leads || before.length < 2)),
    ) ?? verbs.find(({ before, after }) => before.length === 0 || after.length === 0)
  );
}

const JOINED_VERB =
  /^(delete|remove|destroy|revoke|cancel|purge|create|update|send|get|list)(?!d|l?(?:ed|ing|able|ation)|e?rs?$|en|s$)([a-z]{3,})$/;

/** Finds a verb that is joined to its object, as in `deleteuser`. `deleted` and `sender` do not count. */
function findJoinedVerb(name: readonly string[]): Verb | undefined {
  const [, word, object] = JOINED_VERB.exec(name[0] ?? "") ?? [];
  const verb = word && object ? verbAt([word, object, ...name.slice(1)], 0) : undefined;
  return verb && { ...verb, sure: false };
}

/** The verb of an operation ID, after any namespace: `repos/delete`, `chat.delete`, `Users_Delete`. */
export function findVerbInId(id: string): Verb | undefined {
  const parts = id.split(/^[A-Z][A-Za-z0-9]*_[A-Z][A-Za-z0-9]*$/.test(id) ? "_" : /[/.:#]/);
  const last = findVerbInName(splitWords(parts.at(-1) ?? ""));
  if (parts.length === 1) return last;
  const first = findVerbInName(splitWords(parts[0] ?? ""));
  // In `Delete_Post` the first part is the verb, not a namespace.
  const firstLeads = first?.sure && first.after.length === 0 && !(last?.plain && isReadVerb(first));
  return firstLeads ? first : (last ?? first);
}

/** The verb that leads a sentence: "Delete a user", "Permanently deletes the file". */
export function findVerbInSentence(sentence: readonly string[]): Verb | undefined {
  const rest = sentence.slice(sentence.findIndex((word) => !isLeadIn(word) && word !== "can"));
  const [word = ""] = rest;
  const forms = [word, word.replace(/s$/, ""), word.replace(/es$/, ""), word.replace(/ies$/, "y")];
  return verbAt(rest, 0, forms.find((form) => MEANINGS.has(form)) ?? "");
}

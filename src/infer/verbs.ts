import type { Role } from "../runtime/plan/endpoint.js";
import { DETERMINERS, wordSet, wordsOf } from "./nouns.js";

export interface Verb {
  word: string;
  role: Role;
  destroys: boolean;
  /** The word is hardly ever anything but a verb. */
  plain: boolean;
  /** False where it may be a noun here, as in `order_history` and `lastUpdate`. */
  sure: boolean;
  /** The words on either side of it. */
  before: readonly string[];
  after: readonly string[];
}

/** For each role: the words that are only verbs, and those that are nouns as often. */
const VERBS: Record<Role, [string, string]> = {
  list: ["list search browse enumerate", "query filter scan"],
  get: [
    "get find fetch retrieve read show describe lookup return download receive contains exists can is has",
    "info view check count preview look",
  ],
  create: ["create add insert send submit register append", "new post upload place make"],
  update: ["update edit modify set replace rename upsert save configure", "change patch put write"],
  delete: ["delete del remove destroy purge erase expunge", ""],
  act: [
    `accept activate apply approve assign attach confirm deactivate decline deploy detach disable disconnect
     deny dismiss enable execute finalize generate indicate invalidate invoke join logout migrate move notify
     pause publish reactivate reboot regenerate
     reject reopen rerun resend restart restore resume retry revert rotate subscribe suspend toggle unarchive
     unassign unblock undelete undo unfollow unlink unlock unmute unpin unpublish unstar unsubscribe untag
     verify`,
    `archive block capture charge clone close complete copy follow fork grant import invite leave like lock mark
     merge mute open pay pin push refresh refund reply run schedule share skip star start stop sync transfer
     deliver end exchange request restrict tag trigger vote`,
  ],
};

/** Acts that end something for good. Every verb that deletes does too. */
const ENDING: [string, string] = [
  `abort cancel decommission deprovision deregister discard evict kill prune revoke terminate truncate uninstall
   unregister wipe`,
  "ban clear drop flush kick reset trash void",
];

/** Verbs that work something out. On a GET they change nothing. */
const COMPUTING =
  wordSet(`analyze authenticate authorize calculate compute convert detect estimate evaluate extract
  parse predict render translate validate`);

/** Reads that answer yes or no. */
export const ASKS_WHETHER = wordSet("contains exists check can is has");

type Meaning = Pick<Verb, "role" | "destroys" | "plain">;

const MEANINGS = new Map<string, Meaning>([
  ...Object.entries(VERBS).flatMap(([role, lists]) => meanings(lists, role as Role, role === "delete")),
  ...meanings(ENDING, "act", true),
  ...meanings([[...COMPUTING].join(" "), ""], "act", false),
]);

function meanings(lists: [string, string], role: Role, destroys: boolean): [string, Meaning][] {
  return lists.flatMap((list, index) =>
    [...wordSet(list)].map((word): [string, Meaning] => [word, { role, destroys, plain: index === 0 }]),
  );
}

export const reads = (verb: { role: Role } | undefined): boolean =>
  verb?.role === "list" || verb?.role === "get";

export const mayChange = (verb: Verb): boolean => !reads(verb) && !COMPUTING.has(verb.word);

/** Words that may stand before the verb that leads a name or a sentence. */
const LEAD_IN =
  wordSet(`admin allow allows also api async batch beta bulk call deprecated endpoint experimental
  force forcefully hard immediately lets mass method operation soft the this to use used will you`);

const isLeadIn = (word: string): boolean => LEAD_IN.has(word) || /..[^p]ly$/.test(word);

function verbAt(phrase: readonly string[], index: number, word = phrase[index] ?? ""): Verb | undefined {
  const meaning = word === "" ? undefined : MEANINGS.get(word);
  if (!meaning) return undefined;
  const before = phrase.slice(0, index).filter((other) => !isLeadIn(other));
  const after = phrase.slice(index + 1);
  const { role, destroys, plain } = meaning;
  const leads = plain && before.length === 0 && word === phrase[index];
  return { role, destroys, plain, word, before, after, sure: leads || DETERMINERS.has(after[0] ?? "") };
}

const ALSO_THINGS = wordSet("list search view query filter scan");

/** The verb of a name: `listOrders`, `order_cancel`, and in `issueAddLabel` or `postDelete` the later word. */
export function verbOfName(name: readonly string[]): Verb | undefined {
  const verbs = name.map((_, index) => verbAt(name, index)).filter((verb) => verb !== undefined);
  const [first, second] = verbs;
  if (first?.before.length === 0 && (reads(first) || first.destroys)) {
    // In `list_delete` and `viewUpdate` the first word is the thing.
    const isThing =
      first.after.length === 1 && second?.plain && !first.destroys && ALSO_THINGS.has(first.word);
    return isThing ? second : first;
  }
  return (
    verbs.find((verb) => verb.destroys || (verb.plain && (verb.role !== "act" || verb.before.length < 2))) ??
    verbs.find((verb) => verb.plain && first?.before.length !== 0) ??
    verbs.find((verb) => verb.before.length === 0 || verb.after.length === 0)
  );
}

/** The verb of an operation ID, after any namespace: `repos/delete`, `chat.delete`, `Users_Delete`. */
export function verbOfId(id: string): Verb | undefined {
  const parts = id.split(/^[A-Z][A-Za-z0-9]*_[A-Z][A-Za-z0-9]*$/.test(id) ? "_" : /[/.:]/);
  const last = verbOfName(wordsOf(parts.at(-1) ?? ""));
  const first = verbOfName(wordsOf(parts[0] ?? ""));
  // `Delete_Post` has no namespace.
  const firstLeads = first?.sure && first.after.length === 0 && !(last?.plain && reads(first));
  return firstLeads ? first : (last ?? first);
}

/** The verb that leads a sentence: "Delete a user", "Permanently deletes the file". */
export function verbOfSentence(sentence: readonly string[]): Verb | undefined {
  const index = sentence.findIndex((word) => !isLeadIn(word) && word !== "can");
  const word = sentence[index] ?? "";
  const forms = [word, word.replace(/s$/, ""), word.replace(/es$/, ""), word.replace(/ies$/, "y")];
  return verbAt(sentence.slice(index), 0, forms.find((form) => MEANINGS.has(form)) ?? "");
}

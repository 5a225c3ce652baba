// Recognises a write that cannot be undone although it is no deletion, such as a rollback or a change of owner.
import type { Operation } from "../../openapi/api.js";
import { prose } from "../../openapi/prose.js";
import type { Role } from "../../runtime/plan/endpoint.js";
import { splitWords } from "../text/nouns.js";
import type { Wording } from "./wording.js";

const MAX_DESCRIPTION_LENGTH = 1500;

interface Effect {
  /** Matches the operation's ID, its summary or the end of its path, each as lower-case words. */
  says: RegExp;
  /** Words that must also stand in one of the three, or anywhere in the path. */
  needs?: RegExp;
  /** Words in any of the three that show a harmless use of the same verb. */
  unless?: RegExp;
}

const EFFECTS: Effect[] = [
  // Going back to an earlier state discards the present one.
  { says: /\b(rolls? ?back|reverts?)\b/ },
  // Bringing a hidden post back overwrites nothing, but restoring a backup does.
  {
    says: /\brestores?\b/,
    needs:
      /\b(backup|snapshot|checkpoint|dump|revision|version|deploy|default|point in time|database|db|disk|volume|instance|server|cluster|system)/,
    unless: /\b(deleted|trash)/,
  },
  { says: /\b(rebuilds?|reimages?|reinstalls?|recreates?)\b/, unless: /\b(index|indexes|indices|caches?)\b/ },
  { says: /\b(shuts? ?down|powers? ?off|halts?)\b/ },
  { says: /\b(overwrites?|garbage collect(ion)?)\b/ },
  // The former owner cannot take it back.
  {
    says: /\b(transfers?|changes?|updates?|sets?|reassigns?) (\w+ ){0,3}owner(ship)?( of\b| to\b|$)|\bownership transfer\b/,
  },
  // The old secret stops working everywhere.
  {
    says: /\b(regenerates?|rotates?|rolls?) (\w+ ){0,3}(key|secret|credential|password|token)s?\b|\bgenerates? (a )?new (\w+ )?secret\b/,
  },
  {
    says: /\b(confirms?|approves?|executes?|completes?|retry|retries) (\w+ ){0,3}(delet(e|ion)|removal|erasure|destroy)\b/,
  },
];

/** These act on a plan for the effect or on its settings, or they call it off. */
const ABOUT_THE_EFFECT =
  /\b(validat\w+|preview|check|simulate|dry run|reject|decline|settings?|config\w*|polic(y|ies)|schedules?|points?|preferences?|rules?)\b/;

const WARNING =
  /\b(can ?not|can['’]t|will not|won['’]t) be (undone|reversed|reverted|recovered|restored|rolled back)\b|\birreversibl|\bnot reversible\b|\bno way to undo\b|\bpermanently\b|\bis permanent\b/i;

/** What an action's description says that it does on the way, as a merge that deletes one of two records. */
const DELETES_TOO = /\b(will( also)?\W+(be )?(delete|destroy|erase|wipe)|by deleting)/i;

/** A sentence that points to another operation, denies the effect, or speaks of a later time warns of nothing here. */
const ABOUT_SOMETHING_ELSE =
  /\b(use|see|instead|unless|until|if|after|when|either|(not|never|without|or|than|moved|stored?|saved?) (be )?permanently)\b/i;

export function isIrreversible(operation: Operation, wording: Wording, role: Role): boolean {
  if (role === "list" || role === "get") return false;
  return hasIrreversibleName(wording, role) || isTransfer(wording) || warnsOfLoss(operation, role);
}

function hasIrreversibleName({ id, sentence, segments }: Wording, role: Role): boolean {
  const tail = segments.at(-1);
  // A last segment with an ID may be only a collection, as in `PATCH /restores/{id}`.
  const isCollection = role === "update" && Boolean(tail?.parameters.length);
  const phrases = [splitWords(id), sentence.slice(0, 6), isCollection ? [] : (tail?.words ?? [])].map(
    (words) => words.join(" "),
  );
  const said = EFFECTS.filter(({ says }) => phrases.some((phrase) => says.test(phrase)));
  if (said.length === 0) return false;
  const all = phrases.join(", ");
  if (ABOUT_THE_EFFECT.test(all)) return false;
  const context = `${all}, ${segments.flatMap(({ words }) => words).join(" ")}`;
  return said.some(({ needs, unless }) => (needs?.test(context) ?? true) && !unless?.test(all));
}

/** `/repos/{id}/transfer` hands a resource to someone else. A phone call or playback only moves on. */
function isTransfer({ segments }: Wording): boolean {
  const [resource, action] = segments.slice(-2);
  if (action?.words[0] !== "transfer" || !resource?.parameters.length) return false;
  return !/\b(call|conversation|chat|player|participant)s?\b/.test(resource.words.join(" "));
}

function warnsOfLoss({ summary, description }: Operation, role: Role): boolean {
  // What a creation calls permanent is the new resource, and nothing is lost.
  if (role === "create") return false;
  const warns = (text: string): boolean => WARNING.test(text) || (role === "act" && DELETES_TOO.test(text));
  const text = `${summary}. ${description}`;
  // Most descriptions have no warning, so the markup is stripped only from those that do.
  return (
    warns(text) &&
    prose(text, MAX_DESCRIPTION_LENGTH)
      .split(/(?<=[.!?])\s+/)
      .some((sentence) => warns(sentence) && !ABOUT_SOMETHING_ELSE.test(sentence))
  );
}

import { isPlural, singular, wordSet } from "../../infer/text/nouns.js";
import type { Candidate } from "./candidates.js";
import { findTail, listPathWords, METHOD_WORDS } from "./paths.js";

/** What people do to a record in any product, besides creating, updating and deleting it. */
const VERBS =
  wordSet(`accept ack acknowledge activate approve archive assign boot cancel capture close complete confirm copy
  deactivate decline deploy disable enable favorite finalize follow import invite like merge move next pause pay play publish
  reboot refresh refund reject reopen repost reset resolve restart restore resume retry rollback schedule send share
  shutdown start stop submit trash void`);

/** What a record holds in any product, and people look at or add to. */
const NOUNS =
  wordSet(`action activity assignee attachment comment diff email event file history item label line log member
  message metric note participant permission reaction reply review role status tag transition`);

/** The everyday verb that a word is a form of: "like" for `likes`, and "follow" for `following`. */
export const findEverydayVerb = (word: string): string | undefined =>
  [singular(word), word.replace(/ing$/, "")].find((form) => VERBS.has(form));

const isEverydayNoun = (word: string): boolean => NOUNS.has(singular(word));

/** Whether the segment that follows the resource in an operation's path is an everyday name of one or two words. */
export function hasEverydayName(candidate: Candidate, resource: string): boolean {
  const tail = findTail(candidate, resource);
  const [first = "", second, third] = tail
    ? (tail.segments[0] ?? [])
    : listPathWords(candidate.info).filter((word) => !METHOD_WORDS.has(word));
  if (second === undefined) return isEverydayNoun(first) || findEverydayVerb(first) !== undefined;
  const isCommand = !candidate.reads && VERBS.has(first);
  return (
    third === undefined &&
    (isCommand || isEverydayNoun(second) || (isEverydayNoun(first) && isPlural(second)))
  );
}

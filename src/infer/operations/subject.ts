import type { Operation } from "../../openapi/api.js";
import { firstOf } from "../text/collections.js";
import { isPlural, nounOf, squash, wordsOf } from "../text/nouns.js";
import { type Verb, verbOfName } from "../text/verbs.js";
import { placeOf, type Step, stepsOf } from "./path-segments.js";
import { isSafe } from "./risk.js";
import type { Wording } from "./wording.js";

/** What an operation is about, in the words of its path or name. */
export interface Subject {
  noun: string;
  /** The path segment that the noun comes from. */
  step?: Step;
  /** The path ends in a segment that other paths continue with an ID. */
  isCollection: boolean;
  /** The path ends in an action, as `/orders/{id}/cancel` and `/chat.delete` do. */
  isAction: boolean;
}

/** Nouns that name no resource. What "Search all content" finds is called a "result". */
const VAGUE = /^(content|data|everything|anything|information)$/;

/** Takes all operations, because only the API's other paths show whether a last word is a resource or an action. */
export function subjectFinder(
  all: { operation: Operation; wording: Wording }[],
): (operation: Operation, wording: Wording) => Subject {
  const steps = all.flatMap(({ wording }) => wording.steps);
  const collections = new Set(
    steps.filter(({ parameters }) => parameters.length > 0).map(({ place }) => place),
  );
  const readable = new Set(
    all.filter(({ operation }) => isSafe(operation.method)).map(({ wording }) => placeOf(wording.steps)),
  );

  function endsInAction({ method, path }: Operation, { steps, ofPath, ofId, ofSummary }: Wording): boolean {
    const tail = steps.at(-1);
    if (!tail) return false;
    const agreed = [ofId, ofSummary].every((other) => !other?.sure || other.role === ofPath?.role);
    if (ofPath?.plain && (ofPath.after.length + ofPath.before.length === 0 || agreed)) return true;
    if (tail.parameters.length > 0) return false;
    // `users.info` and `jobs:run` name remote procedures.
    const isMethod = steps.length > 1 && /[.:$](?!json$|xml$)\w+$/.test(path);
    if (ofPath && (isMethod || [ofId, ofSummary].some((other) => other?.word === ofPath.word))) return true;
    // `/archiveInvoice` is an action and its object.
    const hasObject = ofPath?.before.length === 0 && ofPath.after.length > 0;
    const isNoun =
      collections.has(tail.place) ||
      readable.has(tail.place) ||
      isPlural(tail.words.at(-1)) ||
      (steps.length === 1 && !hasObject);
    return !isNoun && !isSafe(method) && (ofPath !== undefined || (ofId ?? ofSummary)?.role !== "create");
  }

  return (operation, wording) => {
    const isAction = endsInAction(operation, wording);
    const inPath = findSubjectInPath(wording.steps, isAction, wording.ofPath);
    const noun = inPath?.noun ?? findNounOutsidePath(operation, wording).replace(VAGUE, "result");
    const isCollection = !isAction && collections.has(placeOf(wording.steps));
    return { isAction, isCollection, step: inPath?.step, noun: splitJoinedWords(noun, wording.sentence) };
  };
}

/** `chat.postMessage` is about a message, but `conversations.setTopic` about a conversation. */
function findSubjectInPath(
  steps: Step[],
  isAction: boolean,
  verb?: Verb,
): Pick<Subject, "noun" | "step"> | undefined {
  const nouns = (isAction ? steps.slice(0, -1) : steps).filter(
    ({ words }) => nounOf(words) !== "" && words.join() !== "search",
  );
  const named = nouns.findLast((step, at) => !isFilter(step, nouns[at - 1]));
  const object = isAction && verb ? findObject(verb) : "";
  if (object && (!named || (verb?.role !== "update" && verb?.role !== "act"))) return { noun: object };
  return named && { noun: nounOf(named.words), step: named };
}

/** Whether a segment only filters the collection before it, as in `/apps/approved` and `/apps/name/{name}`. */
export function isFilter({ words, parameters }: Step, previous?: Step): boolean {
  const [word = "", ...more] = words;
  if (more.length > 0 || previous?.parameters.length !== 0) return false;
  const isKey = parameters.length > 0 && /^(id|uuid|name|username|slug|email|code|key)$/.test(word);
  return (
    isKey || (/[^e]ed$|^(recent|latest|popular|active|mine)$/.test(word) && isPlural(previous.words.at(-1)))
  );
}

/** Splits a path's joined words, such as `issuetypescheme`, the way that the summary does. */
function splitJoinedWords(noun: string, sentence: readonly string[]): string {
  for (const [start, word] of sentence.entries()) {
    if (word === noun || !noun.startsWith(word)) continue;
    const found = [2, 3, 4]
      .map((length) => nounOf(sentence.slice(start, start + length)))
      .find((span) => squash(span) === noun);
    if (found) return found;
  }
  return noun;
}

const findObject = ({ before, after }: Verb): string => nounOf(after) || nounOf(before);

function findNounOutsidePath({ tags }: Operation, { id, ofSummary, steps }: Wording): string {
  const parts = stepsOf(id);
  const verb = verbOfName(parts.at(-1)?.words ?? []);
  const object = ofSummary?.after.slice(ofSummary.after[0] === "for" ? 1 : 0).slice(0, 3) ?? [];
  const phrases = [ofSummary?.plain ? object : [], wordsOf(tags[0] ?? ""), steps.at(-1)?.words ?? []];
  return (
    findSubjectInPath(parts, verb !== undefined || parts.length > 1, verb)?.noun ??
    firstOf(phrases, (phrase) => nounOf(phrase) || undefined) ??
    "resource"
  );
}

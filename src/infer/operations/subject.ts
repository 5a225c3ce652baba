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
  /** The step of the path that gives the noun. */
  step?: Step;
  /** The path ends in a step that other paths follow with an ID. */
  isCollection: boolean;
  /** The path ends in something done, as `/orders/{id}/cancel` and `/chat.delete` do. */
  isAction: boolean;
}

/** What "Search all content" finds has no better name than "result". */
const VAGUE = /^(content|data|everything|anything|information)$/;

/** Whether a path's last word is a thing or a deed shows in the API's other paths. */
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
    // `users.info` and `jobs:run` are methods.
    const isMethod = steps.length > 1 && /[.:$](?!json$|xml$)\w+$/.test(path);
    if (ofPath && (isMethod || [ofId, ofSummary].some((other) => other?.word === ofPath.word))) return true;
    // `/archiveInvoice` is a deed and its object.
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
    const inPath = subjectIn(wording.steps, isAction, wording.ofPath);
    const noun = inPath?.noun ?? nounElsewhere(operation, wording).replace(VAGUE, "result");
    const isCollection = !isAction && collections.has(placeOf(wording.steps));
    return { isAction, isCollection, step: inPath?.step, noun: spelledOut(noun, wording.sentence) };
  };
}

/** `chat.postMessage` is about a message, but `conversations.setTopic` about a conversation. */
function subjectIn(
  steps: Step[],
  isAction: boolean,
  verb?: Verb,
): Pick<Subject, "noun" | "step"> | undefined {
  const nouns = (isAction ? steps.slice(0, -1) : steps).filter(
    ({ words }) => nounOf(words) !== "" && words.join() !== "search",
  );
  const named = nouns.findLast((step, at) => !isFilter(step, nouns[at - 1]));
  const object = isAction && verb ? objectOf(verb) : "";
  if (object && (!named || (verb?.role !== "update" && verb?.role !== "act"))) return { noun: object };
  return named && { noun: nounOf(named.words), step: named };
}

/** `/apps/approved` and `/apps/name/{name}` pick among the apps. */
export function isFilter({ words, parameters }: Step, previous?: Step): boolean {
  const [word = "", ...more] = words;
  if (more.length > 0 || previous?.parameters.length !== 0) return false;
  const isKey = parameters.length > 0 && /^(id|uuid|name|username|slug|email|code|key)$/.test(word);
  return (
    isKey || (/[^e]ed$|^(recent|latest|popular|active|mine)$/.test(word) && isPlural(previous.words.at(-1)))
  );
}

/** Paths run words together that the summary keeps apart: `issuetypescheme`. */
function spelledOut(noun: string, sentence: readonly string[]): string {
  for (const [start, word] of sentence.entries()) {
    if (word === noun || !noun.startsWith(word)) continue;
    const found = [2, 3, 4]
      .map((length) => nounOf(sentence.slice(start, start + length)))
      .find((span) => squash(span) === noun);
    if (found) return found;
  }
  return noun;
}

const objectOf = ({ before, after }: Verb): string => nounOf(after) || nounOf(before);

function nounElsewhere({ tags }: Operation, { id, ofSummary, steps }: Wording): string {
  const parts = stepsOf(id);
  const verb = verbOfName(parts.at(-1)?.words ?? []);
  const object = ofSummary?.after.slice(ofSummary.after[0] === "for" ? 1 : 0).slice(0, 3) ?? [];
  const phrases = [ofSummary?.plain ? object : [], wordsOf(tags[0] ?? ""), steps.at(-1)?.words ?? []];
  return (
    subjectIn(parts, verb !== undefined || parts.length > 1, verb)?.noun ??
    firstOf(phrases, (phrase) => nounOf(phrase) || undefined) ??
    "resource"
  );
}

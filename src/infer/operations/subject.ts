import type { Operation } from "../../openapi/api.js";
import { findMap } from "../../runtime/text/collections.js";
import { extractNoun, isPlural, splitWords, squash } from "../text/nouns.js";
import { findVerbInName, type Verb } from "../text/verbs.js";
import { getEndPlace, type PathSegment, splitPath } from "./path-segments.js";
import { isSafeMethod } from "./risk.js";
import type { Wording } from "./wording.js";

/** What an operation is about, in the words of its path or name. */
export interface Subject {
  noun: string;
  /** The path segment that the noun comes from. */
  segment?: PathSegment;
  /** The path ends in a segment that other paths continue with an ID. */
  isCollection: boolean;
  /** The path ends in an action, as `/orders/{id}/cancel` and `/chat.delete` do. */
  isAction: boolean;
}

/** Nouns that name no resource. What "Search all content" finds is called a "result". */
const VAGUE = /^(content|data|everything|anything|information)$/;

/** Takes all operations, because only the API's other paths show whether a last word is a resource or an action. */
export function createSubjectFinder(
  all: { operation: Operation; wording: Wording }[],
): (operation: Operation, wording: Wording) => Subject {
  const segments = all.flatMap(({ wording }) => wording.segments);
  const collections = new Set(
    segments.filter(({ parameters }) => parameters.length > 0).map(({ place }) => place),
  );
  const readable = new Set(
    all
      .filter(({ operation }) => isSafeMethod(operation.method))
      .map(({ wording }) => getEndPlace(wording.segments)),
  );

  function endsInAction(
    { method, path }: Operation,
    { segments, pathVerb, idVerb, summaryVerb }: Wording,
  ): boolean {
    const tail = segments.at(-1);
    if (!tail) return false;
    const agreed = [idVerb, summaryVerb].every((other) => !other?.sure || other.role === pathVerb?.role);
    if (pathVerb?.plain && (pathVerb.after.length + pathVerb.before.length === 0 || agreed)) return true;
    if (tail.parameters.length > 0) return false;
    // `users.info` and `jobs:run` name remote procedures.
    const isMethod = segments.length > 1 && /[.:$](?!json$|xml$)\w+$/.test(path);
    if (pathVerb && (isMethod || [idVerb, summaryVerb].some((other) => other?.word === pathVerb.word)))
      return true;
    // `/archiveInvoice` is an action and its object.
    const hasObject = pathVerb?.before.length === 0 && pathVerb.after.length > 0;
    const isNoun =
      collections.has(tail.place) ||
      readable.has(tail.place) ||
      isPlural(tail.words.at(-1)) ||
      (segments.length === 1 && !hasObject);
    return (
      !isNoun &&
      !isSafeMethod(method) &&
      (pathVerb !== undefined || (idVerb ?? summaryVerb)?.role !== "create")
    );
  }

  return (operation, wording) => {
    const isAction = endsInAction(operation, wording);
    const inPath = findSubjectInPath(wording.segments, isAction, wording.pathVerb);
    const noun = inPath?.noun ?? findNounOutsidePath(operation, wording).replace(VAGUE, "result");
    const isCollection = !isAction && collections.has(getEndPlace(wording.segments));
    return {
      isAction,
      isCollection,
      segment: inPath?.segment,
      noun: splitJoinedWords(noun, wording.sentence),
    };
  };
}

/** `chat.postMessage` is about a message, but `conversations.setTopic` about a conversation. */
function findSubjectInPath(
  segments: PathSegment[],
  isAction: boolean,
  verb?: Verb,
): Pick<Subject, "noun" | "segment"> | undefined {
  const nouns = (isAction ? segments.slice(0, -1) : segments).filter(
    ({ words }) => extractNoun(words) !== "" && words.join() !== "search",
  );
  const named = nouns.findLast((segment, at) => !isFilter(segment, nouns[at - 1]));
  const object = isAction && verb ? findObject(verb) : "";
  if (object && (!named || (verb?.role !== "update" && verb?.role !== "act"))) return { noun: object };
  return named && { noun: extractNoun(named.words), segment: named };
}

/** Whether a segment only filters the collection before it, as in `/apps/approved` and `/apps/name/{name}`. */
export function isFilter({ words, parameters }: PathSegment, previous?: PathSegment): boolean {
  const [word = "", ...more] = words;
  if (more.length > 0 || previous?.parameters.length !== 0) return false;
  const isKey = parameters.length > 0 && /^(id|uuid|name|username|slug|email|code|key)$/.test(word);
  return (
    isKey || (/[^e]ed$|^(recent|latest|popular|active|mine)$/.test(word) && isPlural(previous.words.at(-1)))
  );
}

/** Splits a path's joined words, such as `issuetypescheme`, the way that the summary does. */
function splitJoinedWords(noun: string, sentence: readonly string[]): string {
  if (noun.includes(" ")) return noun;
  for (const [start, word] of sentence.entries()) {
    if (word === noun || !noun.startsWith(word)) continue;
    const found = [2, 3, 4]
      .map((length) => extractNoun(sentence.slice(start, start + length)))
      .find((span) => squash(span) === noun);
    if (found) return found;
  }
  return noun;
}

const findObject = ({ before, after }: Verb): string => extractNoun(after) || extractNoun(before);

function findNounOutsidePath({ tags }: Operation, { id, summaryVerb, segments }: Wording): string {
  const parts = splitPath(id);
  const verb = findVerbInName(parts.at(-1)?.words ?? []);
  const object = summaryVerb?.after.slice(summaryVerb.after[0] === "for" ? 1 : 0).slice(0, 3) ?? [];
  const phrases = [summaryVerb?.plain ? object : [], splitWords(tags[0] ?? ""), segments.at(-1)?.words ?? []];
  return (
    findSubjectInPath(parts, verb !== undefined || parts.length > 1, verb)?.noun ??
    findMap(phrases, (phrase) => extractNoun(phrase) || undefined) ??
    "resource"
  );
}

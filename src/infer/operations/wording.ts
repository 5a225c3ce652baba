import type { Operation } from "../../openapi/api.js";
import { firstSentence } from "../../openapi/prose.js";
import { words } from "../../runtime/text/words.js";
import { plural, splitWords } from "../text/nouns.js";
import { findVerbInId, findVerbInName, findVerbInSentence, isReadVerb, type Verb } from "../text/verbs.js";
import { type PathSegment, splitPath } from "./path-segments.js";

const MAX_SUMMARY_LENGTH = 160;

/** What an operation's ID, summary and path say, and the verb of each. */
export interface Wording {
  /** Empty where the spec gives none. */
  id: string;
  summary: string;
  /** The words of the summary. */
  sentence: readonly string[];
  segments: PathSegment[];
  idVerb?: Verb;
  summaryVerb?: Verb;
  pathVerb?: Verb;
}

export function readWording(operation: Operation): Wording {
  // A summary such as `deleteUser` serves as the ID where the operation has none.
  const id = ownId(operation) || (isName(operation.summary) ? operation.summary.trim() : "");
  const summary = statedSummary(operation);
  const sentence = words(summary.replace(/^\s*[[(][^\])]*[\])]/, "").replace(/['’]s\b/g, ""));
  const segments = splitPath(operation.path);
  return {
    id,
    summary,
    sentence,
    segments,
    idVerb: dropIfNoun(findVerbInId(id), segments),
    summaryVerb:
      dropIfNoun(findVerbInSentence(sentence), segments) ??
      (isName(operation.summary) ? findVerbInId(operation.summary) : undefined),
    pathVerb: findVerbInName(segments.at(-1)?.words ?? []),
  };
}

/** Drops a verb that the path shows to be a resource, such as "post" in `hidePost` at `/posts/{id}/hide`. */
function dropIfNoun(verb: Verb | undefined, segments: PathSegment[]): Verb | undefined {
  const mayBeNoun =
    verb && (isReadVerb(verb) ? segments.at(-1)?.parameters.length : !verb.plain && verb.before.length > 0);
  if (!mayBeNoun) return verb;
  return segments.some((segment) => segment.words.includes(plural(verb.word))) ? undefined : verb;
}

/** The operation ID without the method that generators put in front, as in `PostCustomers`. */
function ownId({ id, method, path }: Operation): string {
  if (id.startsWith(`${method} ${path}`)) return "";
  const echoes =
    method === "GET"
      ? /^GET_[A-Z][a-z]/.test(id)
      : method !== "DELETE" && splitWords(id)[0] === method.toLowerCase();
  return echoes ? id.slice(id.toUpperCase().indexOf(method) + method.length) : id;
}

const isName = (text: string): boolean => /^[\w.]+$/.test(text.trim()) && /[a-z]([A-Z]|[_.][a-z])/.test(text);

/** The summary's first sentence, or the description's where the summary is only a name or a path. */
function statedSummary({ summary, description }: Operation): string {
  const isCode = isName(summary) || /^([A-Z]+ )?[\w{}.-]*\/\S*$/.test(summary);
  return (
    firstSentence(isCode ? "" : summary, MAX_SUMMARY_LENGTH) || firstSentence(description, MAX_SUMMARY_LENGTH)
  );
}

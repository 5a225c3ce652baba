import type { Operation } from "../../openapi/api.js";
import { firstSentence } from "../../openapi/prose.js";
import { words } from "../../runtime/text/words.js";
import { plural, wordsOf } from "../text/nouns.js";
import { reads, type Verb, verbOfId, verbOfName, verbOfSentence } from "../text/verbs.js";
import { type Step, stepsOf } from "./path-segments.js";

const MAX_SUMMARY_LENGTH = 160;

/** What an operation's ID, summary and path say, and the verb of each. */
export interface Wording {
  /** Empty where the spec gives none. */
  id: string;
  summary: string;
  /** The words of the summary. */
  sentence: readonly string[];
  steps: Step[];
  ofId?: Verb;
  ofSummary?: Verb;
  ofPath?: Verb;
}

export function wordingOf(operation: Operation): Wording {
  // A summary such as `deleteUser` serves as the ID where the operation has none.
  const id = ownId(operation) || (isName(operation.summary) ? operation.summary.trim() : "");
  const summary = statedSummary(operation);
  const sentence = words(summary.replace(/^\s*[[(][^\])]*[\])]/, "").replace(/['’]s\b/g, ""));
  const steps = stepsOf(operation.path);
  return {
    id,
    summary,
    sentence,
    steps,
    ofId: dropIfNoun(verbOfId(id), steps),
    ofSummary:
      dropIfNoun(verbOfSentence(sentence), steps) ??
      (isName(operation.summary) ? verbOfId(operation.summary) : undefined),
    ofPath: verbOfName(steps.at(-1)?.words ?? []),
  };
}

/** Drops a verb that the path shows to be a resource, such as "post" in `hidePost` at `/posts/{id}/hide`. */
function dropIfNoun(verb: Verb | undefined, steps: Step[]): Verb | undefined {
  const mayBeNoun =
    verb && (reads(verb) ? steps.at(-1)?.parameters.length : !verb.plain && verb.before.length > 0);
  if (!mayBeNoun) return verb;
  return steps.some((step) => step.words.includes(plural(verb.word))) ? undefined : verb;
}

/** The operation ID without the method that generators put in front, as in `PostCustomers`. */
function ownId({ id, method, path }: Operation): string {
  if (id.startsWith(`${method} ${path}`)) return "";
  const echoes =
    method === "GET"
      ? /^GET_[A-Z][a-z]/.test(id)
      : method !== "DELETE" && wordsOf(id)[0] === method.toLowerCase();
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

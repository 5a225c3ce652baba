import type { Operation } from "../openapi/api.js";
import { firstSentence } from "../openapi/prose.js";
import { words } from "../runtime/words.js";
import { wordsOf } from "./nouns.js";
import { type Step, stepsOf } from "./steps.js";
import { type Verb, verbOfId, verbOfName, verbOfSentence } from "./verbs.js";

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
  const id = ownId(operation);
  const summary = summaryOf(operation);
  const sentence = words(summary.replace(/^\s*[[(][^\])]*[\])]/, "").replace(/['’]s\b/g, ""));
  const steps = stepsOf(operation.path);
  return {
    id,
    summary,
    sentence,
    steps,
    ofId: verbOfId(id),
    ofSummary: verbOfSentence(sentence),
    ofPath: verbOfName(steps.at(-1)?.words ?? []),
  };
}

/** Without the method that generators put in front: `GET_DeleteQueue`, `PostCustomers`. */
function ownId({ id, method, path }: Operation): string {
  if (id.startsWith(`${method} ${path}`)) return "";
  const echoes = method !== "GET" && method !== "DELETE" && wordsOf(id)[0] === method.toLowerCase();
  return echoes || /^GET_[A-Z][a-z]/.test(id)
    ? id.replace(/^[^a-z]*?[a-z]/i, "").slice(method.length - 1)
    : id;
}

/** A summary that only repeats the ID or the path gives way to the description. */
function summaryOf({ id, path, summary, description }: Operation): string {
  const repeats = summary.includes(path) || (summary === id && !id.includes(" "));
  return (
    firstSentence(repeats ? "" : summary, MAX_SUMMARY_LENGTH) ||
    firstSentence(description, MAX_SUMMARY_LENGTH)
  );
}

import { extractTerms } from "../terms.js";

const SYNTAX =
  /[`<>=]|\w:\w|["'][^"' ]+["']|\b(?:e\.g|i\.e|example|such as|format\w*|syntax|pattern|separated|delimited|encoded|base64|prefix\w*|wildcards?|operators?|qualifiers?|iso[ -]?\d+|rfc ?\d+|yyyy|(?:milli)?seconds|cents|bytes|one of|either|must|instead)\b/i;

/** Words that most notes have, and that tell a model nothing. */
const FILLER = extractTerms(
  "id identifier unique name number index whether optional required value list filter get show return result item case sensitive set new string",
);
const MIN_NEW_TERMS = 2;
const SHORT_NOTE = 140;

export const splitSentences = (text: string): string[] =>
  text.split(/(?<!\b(?:e\.g|i\.e|etc)\.)(?<=[.!?])\s+/);

/** Whether a parameter's note says how its value is written, which a model cannot guess from its name and type. */
export const describesSyntax = (note: string): boolean => SYNTAX.test(note);

/** `useful` also keeps the first sentence, or all of a short note, where it says more than the names around it. */
export type NoteDetail = "useful" | "syntax" | "none";

/** What is worth showing of a parameter's note. `context` is the text that a reader has seen already. */
export function trimNote(note: string, context: string, detail: NoteDetail): string {
  if (detail === "none") return "";
  const known = new Set([...FILLER, ...extractTerms(context)]);
  const isKnown = (term: string): boolean =>
    known.has(term) ||
    [...known].some((one) => one.length > 3 && (term.startsWith(one) || one.startsWith(term)));
  const saysMore = (sentence: string): boolean =>
    new Set(extractTerms(sentence).filter((term) => !isKnown(term))).size >= MIN_NEW_TERMS;
  const sentences = splitSentences(note).filter(
    (sentence) => describesSyntax(sentence) || saysMore(sentence),
  );
  const kept = sentences.filter(
    (sentence, at) =>
      describesSyntax(sentence) || (detail === "useful" && (at === 0 || note.length <= SHORT_NOTE)),
  );
  return kept.join(" ").replace(/\.$/, "") + (kept.length < sentences.length ? "…" : "");
}

import { type Document, isScalar, visit } from "yaml";
import type { Place, Problem } from "../problem.js";
import { shorten } from "../runtime/text/words.js";

/** The keys whose values are sentences. */
const PROSE_KEYS =
  /^(usecase|instructions|summary|preview|description|title|message|suggestion|why|text|ask)$/;

/**
 * Finds the unquoted values that YAML ended at a `#`, where the author meant it as part of the text, as in
 * `summary: Closed #${{ result.number }}` or `default: #general`. A comment has a space after its `#`.
 */
export function findCutValues(
  document: Document,
  text: string,
  placeAt: (offset: number) => Place,
): Problem[] {
  const problems: Problem[] = [];
  const lineAfter = /[ \t]*(#.*)/y;
  visit(document, {
    Scalar(role, { type, range, value, source = "" }, parents) {
      if (role === "key" || type !== "PLAIN" || !range) return;
      lineAfter.lastIndex = range[1];
      const comment = lineAfter.exec(text)?.[1]?.trimEnd();
      if (comment === undefined) return;
      const key = (parents.at(-1) as { key?: unknown }).key;
      const isProse = isScalar(key) && PROSE_KEYS.test(String(key.value));
      const isJoined =
        /^#[^\s#]/.test(comment) && (isProse || source === "" || /\s/.test(source) || /^#\d/.test(comment));
      const isUnfinished = typeof value === "string" && !/([.!?]|\}\})$/.test(value);
      if (!isJoined && !(isUnfinished && comment.includes("${{"))) return;
      problems.push({
        place: placeAt(lineAfter.lastIndex - comment.length),
        message: `YAML reads ${JSON.stringify(shorten(comment, 60))} as a comment, so the value is ${source ? `cut to ${JSON.stringify(shorten(source, 60))}` : "empty"}.`,
        remedy: "Put the whole value in quotes. If this is a comment, put a space after the #.",
      });
    },
  });
  return problems;
}

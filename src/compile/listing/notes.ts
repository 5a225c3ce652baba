import { prose } from "../../openapi/prose.js";
import { describesSyntax, splitSentences } from "../../runtime/catalog/signatures/notes.js";

/** How far into a description its notes on syntax are looked for. */
const SEARCHED_LENGTH = 1200;

/**
 * An argument's description within `maxLength`. Later sentences that say how its value is written are kept too,
 * in as much room again, because a model cannot guess them and the API may ignore a value that it cannot read.
 */
export function shortenNote(text: string, maxLength: number): string {
  const start = prose(text, maxLength);
  const whole = prose(text, SEARCHED_LENGTH);
  if (!whole.startsWith(start)) return start;
  const syntax = splitSentences(whole.slice(start.length).trim()).filter(describesSyntax);
  return syntax.reduce(
    (kept, sentence) => (kept.length + sentence.length < 2 * maxLength ? `${kept} ${sentence}` : kept),
    start,
  );
}

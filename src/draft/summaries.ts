import { verbOfSentence } from "../infer/verbs.js";
import type { Candidate } from "./candidates.js";
import { leadingVerb } from "./deeds.js";
import { capitalised } from "./text.js";

/** An operation's summary as a plain command: "Creates or Updates a Customer." → "Create or update a customer." */
export function summaryOf({ endpoint, outline: { wording } }: Candidate): string {
  const summary = capitalised(
    inSentenceCase(endpoint.summary).replace(
      /^(The \w+|This) (API )?(operation|endpoint|method|call|action|API) (?=[a-z]+s )/,
      "",
    ),
  );
  const bare = (word: string, next: readonly string[] = []): string | undefined =>
    verbOfSentence([word])?.word ?? leadingVerb([word, ...next]);
  return summary.replace(
    /^([A-Z][a-z]+s)(?: (or|and) ([a-z]+s))?(?= )/,
    (whole, first: string, link: string | undefined, second = "") => {
      const [verb, other] = [bare(first.toLowerCase(), wording.sentence.slice(1)), bare(second)];
      if (!verb || (link && !other)) return whole;
      return capitalised(link ? `${verb} ${link} ${other}` : verb);
    },
  );
}

/** The summary as a clause of another sentence, where it is a short command. */
export function clauseOf(one: Candidate, maxWords: number): string | undefined {
  const clause = summaryOf(one).replace(/\.$/, "");
  const { ofSummary, sentence } = one.outline.wording;
  const isCommand = ofSummary?.before.length === 0 || leadingVerb(sentence) !== undefined;
  const isShort = clause.split(" ").length <= maxWords && clause.includes(" ") && !/[,:;()]/.test(clause);
  return isCommand && isShort ? clause.charAt(0).toLowerCase() + clause.slice(1) : undefined;
}

function inSentenceCase(text: string): string {
  const isTitle = !/(?<![\p{L}'’])\p{Ll}{5}/u.test(text) && (text.match(/\b[A-Z][a-z]/g)?.length ?? 0) > 1;
  return isTitle ? text.replace(/(?<=[ /])[A-Z][a-z]*\b/g, (word) => word.toLowerCase()) : text;
}

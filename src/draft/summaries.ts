import { verbOfSentence } from "../infer/verbs.js";
import { firstSentence } from "../openapi/prose.js";
import type { Candidate } from "./candidates.js";
import { leadingVerb } from "./deeds.js";
import { capitalised } from "./text.js";

const MAX_DESCRIPTION_LENGTH = 160;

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

/** In place of a summary of a word or two, the start of the description, where that says more. */
export function expandedSummaryOf(one: Candidate): string {
  const summary = summaryOf(one);
  const described = capitalised(firstSentence(one.outline.operation.description, MAX_DESCRIPTION_LENGTH));
  return described.length > summary.length + 5 ? described.replace(/(?<![.!?…])[:;,]?$/, ".") : summary;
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
  const isTitle =
    !/(?<![\p{L}'’])(?!with\b|from\b|into\b)\p{Ll}{4}/u.test(text) &&
    (text.match(/\b[A-Z][a-z]/g)?.length ?? 0) > 1;
  return isTitle ? text.replace(/(?<=[ /])[A-Z][a-z]*\b/g, (word) => word.toLowerCase()) : text;
}

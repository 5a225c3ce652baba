import { MEANINGS } from "../../infer/text/lexicon.js";
import { splitWords } from "../../infer/text/nouns.js";
import { findVerbInSentence } from "../../infer/text/verbs.js";
import { firstSentence } from "../../openapi/prose.js";
import type { Candidate } from "../select/candidate.js";
import { leadingVerb } from "./actions.js";
import { capitalised } from "./text.js";

const MAX_DESCRIPTION_LENGTH = 160;
const KIND = "(?:API )?(?:operation|endpoint|method|call|action|request|API)";
/** What stands before the verb: "Use this method to send", "The CreateTable operation adds". */
const PREAMBLE = new RegExp(
  `^(?:(?:Use this|This|The \\w+) ${KIND} )?(?:(?:allows|enables) (?:you|users?) to|lets you|(?:is |can be )?used to) ` +
    `|^(?:Use this ${KIND}|${KIND}) to |^(?:This|The \\w+) ${KIND} (?:will |(?!is |has )(?=[a-z]+s ))`,
  "i",
);

export const summaryOf = ({ endpoint }: Candidate): string => asCommand(endpoint.summary);

/** In place of a summary of a word or two, the start of the description, where that says more. */
export function expandedSummaryOf(one: Candidate): string {
  const summary = summaryOf(one);
  const described = firstSentence(one.info.operation.description, MAX_DESCRIPTION_LENGTH);
  return described.length > summary.length + 5
    ? asCommand(described).replace(/(?<![.!?…。])[:;,]?$/, ".")
    : summary;
}

/** The summary as a clause of another sentence, where it is a short command of its own. */
export function clauseOf(one: Candidate, maxWords: number): string | undefined {
  const clause = summaryOf(one).replace(/\.$/, "");
  const isShort = clause.split(" ").length <= maxWords && clause.includes(" ") && !/[,:;()]/.test(clause);
  return one.summarised && isShort && isCommand(clause)
    ? clause.charAt(0).toLowerCase() + clause.slice(1)
    : undefined;
}

export const isCommand = (sentence: string): boolean => verbLeading(splitWords(sentence)) !== undefined;

const verbLeading = ([first = "", ...rest]: readonly string[]): string | undefined =>
  findVerbInSentence([first])?.word ?? leadingVerb([first, ...rest]);

/** "Creates or Updates a Customer." → "Create or update a customer." */
function asCommand(sentence: string): string {
  const plain = capitalised(inSentenceCase(sentence).replace(PREAMBLE, "")).replace(
    /^Patch(es)? /,
    "Update ",
  );
  return plain.replace(
    /^([A-Z][a-z]+s)(?: (or|and) ([a-z]+s))?(?= (\w+))/,
    (whole, first: string, link: string | undefined, second = "", next = "") => {
      const [verb, other] = [first.toLowerCase(), second].map((word) => verbLeading([word, next]));
      if (!verb || (link && !other) || (/^(of|for|by|in)$/.test(next) && !MEANINGS.get(verb)?.plain))
        return whole;
      return capitalised(link ? `${verb} ${link} ${other}` : verb);
    },
  );
}

function inSentenceCase(text: string): string {
  const hasPlainWord = /(?<![\p{L}'’])(?!with\b|from\b|into\b)\p{Ll}{4}/u.test(text);
  const isTitle = !hasPlainWord && (text.match(/\b[A-Z][a-z]/g)?.length ?? 0) > 1;
  return isTitle ? text.replace(/(?<=[ /])[A-Z][a-z]*\b/g, (word) => word.toLowerCase()) : text;
}

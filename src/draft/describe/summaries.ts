import { MEANINGS } from "../../infer/text/lexicon.js";
import { splitWords } from "../../infer/text/nouns.js";
import { findVerbInSentence } from "../../infer/text/verbs.js";
import { firstSentence } from "../../openapi/prose.js";
import type { Candidate } from "../select/candidates.js";
import { capitalise } from "../text.js";
import { findUnlistedVerb } from "./actions.js";

const MAX_DESCRIPTION_LENGTH = 160;
const MAX_CLAUSE_WORDS = 7;
const KIND = "(?:API )?(?:operation|endpoint|method|call|action|request|API)";
/** What stands before the verb: "Use this method to send", "The CreateTable operation adds". */
const PREAMBLE = new RegExp(
  `^(?:(?:Use this|This|The \\w+) ${KIND} )?(?:(?:allows|enables) (?:you|users?) to|lets you|(?:is |can be )?used to) ` +
    `|^(?:Use this ${KIND}|${KIND}) to |^(?:This|The \\w+) ${KIND} (?:will |(?!is |has )(?=[a-z]+s ))`,
  "i",
);

export const readSummary = ({ endpoint }: Candidate): string => toCommand(endpoint.summary);

/** The description's first sentence, where it is a command that says more than a summary of a word or two. */
export function readDescription(one: Candidate): string | undefined {
  const described = toCommand(firstSentence(one.info.operation.description, MAX_DESCRIPTION_LENGTH));
  const saysMore =
    described.length > readSummary(one).length + 5 && isCommand(described) && !/^To /.test(described);
  return saysMore ? described.replace(/(?<![.!?…。])[:;,]?$/, ".") : undefined;
}

/** The summary as a clause of another sentence, where it is a short command of its own. */
export function toClause(one: Candidate): string | undefined {
  const clause = readSummary(one).replace(/\.$/, "");
  const isShort =
    clause.split(" ").length <= MAX_CLAUSE_WORDS && clause.includes(" ") && !/[,:;()]/.test(clause);
  return one.hasOwnSummary && isShort && isCommand(clause)
    ? clause.charAt(0).toLowerCase() + clause.slice(1)
    : undefined;
}

export const isCommand = (sentence: string): boolean => findLeadingVerb(splitWords(sentence)) !== undefined;

const findLeadingVerb = ([first = "", ...rest]: readonly string[]): string | undefined =>
  findVerbInSentence([first])?.word ?? findUnlistedVerb([first, ...rest]);

/** "Creates or Updates a Customer." → "Create or update a customer." */
function toCommand(sentence: string): string {
  const plain = capitalise(toSentenceCase(sentence).replace(PREAMBLE, ""))
    .replace(/^Patch(es)? /, "Update ")
    .replace(/^Returns? /, "Get ");
  return plain.replace(
    /^([A-Z][a-z]+s)(?: (or|and) ([a-z]+s))?(?= (\w+))/,
    (whole, first: string, link: string | undefined, second = "", next = "") => {
      const [verb, other] = [first.toLowerCase(), second].map((word) => findLeadingVerb([word, next]));
      if (!verb || (link && !other) || (/^(of|for|by|in)$/.test(next) && !MEANINGS.get(verb)?.plain))
        return whole;
      return capitalise(link ? `${verb} ${link} ${other}` : verb);
    },
  );
}

function toSentenceCase(text: string): string {
  const hasPlainWord = /(?<![\p{L}'’])(?!with\b|from\b|into\b)\p{Ll}{4}/u.test(text);
  const isTitle = !hasPlainWord && (text.match(/\b[A-Z][a-z]/g)?.length ?? 0) > 1;
  return isTitle ? text.replace(/(?<=[ /])[A-Z][a-z]*\b/g, (word) => word.toLowerCase()) : text;
}

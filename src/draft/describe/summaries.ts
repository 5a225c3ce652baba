import { MEANINGS } from "../../infer/text/lexicon.js";
import { DETERMINERS, mentions, splitWords } from "../../infer/text/nouns.js";
import { findVerbInSentence } from "../../infer/text/verbs.js";
import { firstSentence } from "../../openapi/prose.js";
import { lowerFirst } from "../../runtime/text/words.js";
import { isList } from "../select/basics.js";
import type { Candidate } from "../select/candidates.js";
import { capitalise } from "../text.js";
import { findUnlistedVerb } from "./actions.js";
import { phraseCriteria } from "./argument-phrases.js";
import { isStandard } from "./kinds.js";

const MAX_DESCRIPTION_LENGTH = 160;
const MAX_CLAUSE_WORDS = 7;
const KIND = "(?:API )?(?:operation|endpoint|method|call|action|request|API)";
/** What stands before the verb: "Use this method to send", "The CreateTable operation adds". */
const PREAMBLE = new RegExp(
  `^(?:(?:Use this|This|The \\w+) ${KIND} )?(?:(?:allows|enables) (?:you|users?) to|lets you|(?:is |can be )?used to) ` +
    `|^(?:Use this ${KIND}|${KIND}) to |^(?:This|The \\w+) ${KIND} (?:will |(?!is |has )(?=[a-z]+s ))`,
  "i",
);

/** "Get a pet" only repeats the tool's name. */
const TERSE_WORDS = 3;
/** A longer summary of a standard operation is mostly boilerplate. */
const MAX_STANDARD_WORDS = 12;
const OTHER_SCRIPT = /(?=\p{L})\P{sc=Latin}/u;
/** A sentence for those who write the request by hand. */
const ABOUT_HTTP = /\b(GET|POST|PUT|PATCH|DELETE) request/;

/** The spec's own sentence for an operation, unless a template would say more. */
export function findOwnWords(candidate: Candidate): string | undefined {
  const { endpoint, info, hasOwnSummary, reads } = candidate;
  const { sentence } = info.wording;
  const summary = readSummary(candidate);
  if (hasOwnSummary && OTHER_SCRIPT.test(summary)) return summary;
  const isTelling = hasOwnSummary && !ABOUT_HTTP.test(summary);
  if (isStandard(candidate)) {
    const hasCriteria = isList(candidate) && phraseCriteria([candidate]) !== "";
    const isGood =
      sentence.length > TERSE_WORDS && sentence.length <= MAX_STANDARD_WORDS && isCommand(summary);
    return isTelling && isGood && !hasCriteria ? summary : undefined;
  }
  if (isTelling && sentence.length > TERSE_WORDS) return summary;

  const described = toCommand(firstSentence(info.operation.description, MAX_DESCRIPTION_LENGTH));
  if (described.length > summary.length + 5 && !ABOUT_HTTP.test(described))
    return described.replace(/(?<![.!?…。])[:;,]?$/, ".");
  const saysMore = sentence
    .slice(isCommand(summary) ? 1 : 0)
    .some((word) => !DETERMINERS.has(word) && !mentions(splitWords(endpoint.resource), word));
  if (!isTelling || !saysMore) return undefined;
  // "News by date" names what a read gives.
  return reads && !isCommand(summary) ? `Get ${lowerFirst(summary)}` : summary;
}

const readSummary = ({ endpoint }: Candidate): string => toCommand(endpoint.summary);

/** The summary as a clause of another sentence, where it is a short command of its own. */
export function toClause(one: Candidate, maxWords = MAX_CLAUSE_WORDS): string | undefined {
  const clause = readSummary(one).replace(/\.$/, "");
  const isShort = clause.split(" ").length <= maxWords && clause.includes(" ") && !/[,:;()]/.test(clause);
  return one.hasOwnSummary && isShort && isCommand(clause) ? lowerFirst(clause) : undefined;
}

const isCommand = (sentence: string): boolean => findLeadingVerb(splitWords(sentence)) !== undefined;

const findLeadingVerb = ([first = "", ...rest]: readonly string[]): string | undefined =>
  findVerbInSentence([first])?.word ?? findUnlistedVerb([first, ...rest]);

/** "Creates or Updates a Customer." → "Create or update a customer." */
function toCommand(sentence: string): string {
  const plain = capitalise(toSentenceCase(sentence.replace(/^["'](?![^"']*["'])/, "")).replace(PREAMBLE, ""))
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

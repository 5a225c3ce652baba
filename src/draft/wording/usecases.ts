import { mentions, plural, singular, withArticle, wordsOf } from "../../infer/nouns.js";
import { elementOf } from "../../infer/shapes.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { flatten, type Schemas } from "../../runtime/schema.js";
import { listed } from "../../runtime/words.js";
import { type Candidate, isStandard } from "../grouping/candidate.js";
import { choicesOf, type Group, isGeneralSearch } from "../grouping/joins.js";
import { deedOf } from "./deeds.js";
import { clauseOf, expandedSummaryOf, isCommand, summaryOf } from "./summaries.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 240;
const MAX_FIELDS = 5;
/** A longer summary of a plain list is mostly boilerplate. */
const MAX_LIST_WORDS = 12;
/** What people pick things by, in any API. */
const CRITERION =
  /^(\w+ )?(name|title|email|status|state|type|kind|tag|label|category|author|owner|creator|assignee|role|country|city|location|year|genre|priority)s?$/;

/** What a tool is for, in a sentence. `labels` are the names of its actions or parts. */
export function usecaseOf(group: Group, labels: string[], schemas: Schemas): string {
  const phrases = labels.map((label) => label.replaceAll("_", " "));
  return inert(capitalised(sentenceFor(group, phrases, schemas)), MAX_LENGTH);
}

function sentenceFor(group: Group, labels: string[], schemas: Schemas): string {
  const { main, parts } = group;
  const choices = choicesOf(group);
  const one =
    choices.some(({ host }) => host === main.thing) || main.intent === "create"
      ? withArticle(main.thing)
      : `the ${main.thing}`;
  if (parts.length > 0) return `See ${one}, with its ${listed(labels, "or")}.`;
  if (isGeneralSearch(group)) return `Search ${kindsOf(main, schemas) || "everything"} by text.`;

  // "Get pet" only repeats the tool's name; a summary in another script cannot be judged by its words.
  const isAlone = choices.length === 1 && main.summarised;
  const isFull =
    main.outline.wording.sentence.length > 3 && (!isStandard(main) || isCommand(summaryOf(main)));
  const isSaidWell = isAlone && (isFull || /\P{sc=Latin}(?<=\p{L})/u.test(main.endpoint.summary));
  if (isAlone && !isSaidWell && !isStandard(main)) return expandedSummaryOf(main);
  if (choices.some(({ intent, host, thing }) => intent === "find" && host !== thing)) {
    const criteria = criteriaOf(choices);
    const isWordy = main.outline.wording.sentence.length > MAX_LIST_WORDS && isStandard(main);
    if (isSaidWell && !isWordy && !(main.atHome && criteria)) return summaryOf(main);
    const orOne = choices.some(({ intent }) => intent === "get") ? ", or see one in full" : "";
    return `${criteria ? "Find" : "List"} ${plural(main.thing)}${placesOf(choices, "of")}${criteria}${orOne}.`;
  }
  if (labels.length > 0)
    return main.intent === "get" ? `Look at ${one}: ${listed(labels, "or")}.` : deedsOf(choices, one);
  if (isSaidWell) return summaryOf(main);
  if (main.intent === "get" && deedOf(main).verb === "get" && (main.atHome || choices.length > 1)) {
    return `See the details of ${one}${choices.length > 1 ? keysOf(choices) : ""}.`;
  }
  const isPlain = main.atHome && !main.outline.subject.isAction && main.endpoint.path.includes("{");
  return `${(!isPlain && clauseOf(main, 3)) || deedPhrase(main)}${isPlain || choices.length > 1 ? placesOf(choices, "for") : ""}${changesOf(main)}.`;
}

/** "Update or lock an issue, or create a comment or add labels." */
function deedsOf(choices: Candidate[], one: string): string {
  const thing = choices[0]?.thing ?? "";
  if (choices.some((choice) => choice.thing !== thing && choice.intent === "remove")) {
    return `Delete ${listed([...new Set(choices.map(({ endpoint }) => withArticle(endpoint.thing)))], "or")}.`;
  }
  const [verbs, clauses] = [new Set<string>(), new Set<string>()];
  for (const choice of choices) {
    const { verb, object } = deedOf(choice);
    const isOfThing = choice.thing === thing && (choice.host === thing || choice.endpoint.thing === thing);
    const isToWhole = isOfThing && (object.length === 0 || object.join(" ") === thing);
    const said = clauseOf(choice, 7);
    if (isToWhole && (!said || said.startsWith(verb) || choice.endpoint.role !== "act")) verbs.add(verb);
    else clauses.add(said ? withoutOwner(said, thing) : deedPhrase(choice, false));
  }
  const rest = listed([...clauses], "or");
  if (verbs.size > 0) return `${listed([...verbs], "or")} ${one}${rest && `, or ${rest}`}.`;
  return choices.every((choice) => choice.thing === thing) ? `For ${one}: ${rest}.` : `${rest}.`;
}

/** "add labels to an issue" → "add labels", in a sentence that has said whose they are. */
const withoutOwner = (clause: string, thing: string): string =>
  clause.replace(/ (to|for|of|on|in|from) .*/, (end) =>
    mentions(wordsOf(end), thing) || /(current|authenticated) user$/.test(end) ? "" : end,
  );

function deedPhrase(one: Candidate, withOwner = true): string {
  const { verb, object } = deedOf(one);
  const { thing, endpoint, outline } = one;
  const noun = object.join(" ");
  if (noun === "" || noun === thing) return verb === thing ? verb : `${verb} ${withArticle(thing)}`;
  const isCounted =
    !outline.subject.isAction && noun === singular(noun) && /create|delete/.test(endpoint.role);
  const phrase = `${verb} ${isCounted ? withArticle(noun) : noun}`;
  if (!withOwner || mentions(object, thing) || one.host !== thing) return phrase;
  const preposition = endpoint.role === "create" ? "to" : endpoint.role === "delete" ? "from" : "of";
  return `${phrase} ${preposition} ${withArticle(thing)}`;
}

/** " of a repository or an organization", or " (your own, or of a user)". */
function placesOf(choices: Candidate[], preposition: string): string {
  const hosts = choices.flatMap(({ host, thing }) => (host && host !== thing ? [withArticle(host)] : []));
  if (hosts.length === 0) return "";
  const places = `${preposition} ${listed([...new Set(hosts)], "or")}`;
  const free = choices.filter(({ host }) => host === undefined);
  if (free.length === 0) return ` ${places}`;
  const isOwn = free.every(({ outline }) =>
    /^(me|my|user)$/.test(outline.wording.steps[0]?.words.join() ?? ""),
  );
  return ` (${isOwn ? "your own" : "anywhere"}, or ${places})`;
}

const spoken = ({ name }: Field): string => wordsOf(name).join(" ");

const by = (names: string[]): string =>
  names.length > 0 ? ` by ${listed([...new Set(names)].slice(0, MAX_FIELDS), "or")}` : "";

function criteriaOf(choices: Candidate[]): string {
  const known = choices.flatMap(({ host, thing }) => [host, thing]);
  const fields = choices.flatMap(({ endpoint }) => Object.values(endpoint.fields));
  const hasText =
    choices.some(({ searches }) => searches) || fields.some(({ name }) => /^(q|query|search)$/.test(name));
  const names = fields.flatMap((field) => {
    if (field.in === "path") return [];
    if (field.date) return "date";
    if (field.thing) return known.includes(field.thing) ? [] : field.thing;
    return CRITERION.test(spoken(field)) &&
      !/^(sort|order|include|exclu|content|response)/.test(spoken(field))
      ? spoken(field)
      : [];
  });
  return by([...(hasText ? ["text"] : []), ...names]);
}

const keysOf = (choices: Candidate[]): string =>
  by(
    choices
      .flatMap(({ endpoint }) =>
        Object.values(endpoint.fields)
          .filter(({ required }) => required)
          .slice(-1),
      )
      .map(spoken),
  );

/** The kinds of thing that a search can be narrowed to. */
function kindsOf({ endpoint }: Candidate, schemas: Schemas): string {
  const kind = Object.values(endpoint.fields).find((field) =>
    /^(model |object )?(type|kind)s?$/.test(spoken(field)),
  );
  const kinds = kind && flatten(elementOf(kind.schema, schemas), schemas).enum;
  return listed(kinds?.map((one) => plural(wordsOf(String(one)).join(" "))) ?? [], "or", 8);
}

/** What an update can change, where its summary does not say. */
function changesOf({ endpoint }: Candidate): string {
  const names = Object.values(endpoint.fields).flatMap((field) =>
    field.in === "body" && field.name !== "id" ? spoken(field) : [],
  );
  if (endpoint.role !== "update" || names.length < 2) return "";
  return `: its ${listed(names.length > MAX_FIELDS ? [...names.slice(0, MAX_FIELDS - 1), "more"] : names, "or")}`;
}

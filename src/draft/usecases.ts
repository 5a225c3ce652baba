import { plural, withArticle, wordsOf } from "../infer/nouns.js";
import { kindOf } from "../infer/shapes.js";
import type { Api } from "../openapi/api.js";
import { listed } from "../runtime/words.js";
import type { Candidate } from "./candidates.js";
import { deedOf } from "./deeds.js";
import { choicesOf, type Group } from "./joins.js";
import { capitalised, inert } from "./text.js";

const MAX_LENGTH = 200;
/** Arguments that shape a list and pick nothing from it. */
const NO_FILTER =
  /page|limit|offset|cursor|sort|order|direction|expand|fields|format|include|count|^(q|query|search|filter|ending|starting|before|after|size|skip|top|callback)\b|token|version/;

/** What a tool is for, in a sentence. `labels` are the names of its actions or parts. */
export function usecaseOf(group: Group, labels: string[], api: Api): string {
  return inert(
    capitalised(
      sentenceFor(
        group,
        labels.map((label) => label.replaceAll("_", " ")),
        api,
      ),
    ),
    MAX_LENGTH,
  );
}

function sentenceFor(group: Group, labels: string[], api: Api): string {
  const { main, parts } = group;
  const choices = choicesOf(group);
  const { thing } = main.endpoint;
  const one = main.host === thing ? withArticle(thing) : `the ${thing}`;
  if (parts.length > 0) return `See ${one}, with its ${listed(labels, "or")}.`;
  if (
    choices.some(({ intent }) => intent === "find") &&
    (choices.length > 1 || isTerse(main) || main.atHome)
  ) {
    const orOne = choices.some(({ intent }) => intent === "get") ? ", or see one in full" : "";
    return `Find ${plural(thing)}${placesOf(choices, "of")}${filtersOf(main, api)}${orOne}.`;
  }
  if (labels.length > 0) {
    if (main.intent === "remove") return `${listed(choices.map(deedPhrase), "or")}.`;
    return `${main.intent === "get" ? "Look at" : "Change"} ${one}: ${listed(labels, "or")}.`;
  }
  if (choices.length === 1 && !isTerse(main)) return main.endpoint.summary;
  if (main.intent === "get") return `See the details of ${one}.`;
  return `${deedPhrase(main)}${placesOf(choices, "in")}${fieldsOf(main)}.`;
}

/** A summary such as "Get pet" only repeats the tool's name. */
const isTerse = ({ endpoint }: Candidate): boolean =>
  endpoint.summary.split(" ").length < 5 && /^[ -~]*$/.test(endpoint.summary);

function deedPhrase(one: Candidate): string {
  const { verb, object } = deedOf(one);
  const { thing } = one.endpoint;
  const noun = object.join(" ");
  if (noun === "" || noun === thing) return `${verb} ${withArticle(thing)}`;
  return one.outline.subject.isAction && !noun.includes(thing)
    ? `${verb} ${noun} of ${withArticle(thing)}`
    : `${verb} ${noun}`;
}

/** " of a repository or an organization". */
function placesOf(choices: Candidate[], preposition: string): string {
  const hosts = choices.map(({ host, endpoint }) => (host === endpoint.thing ? undefined : host));
  const named = [...new Set(hosts.flatMap((host) => host ?? []))].map(withArticle);
  if (named.length === 0) return "";
  return `${hosts.includes(undefined) ? `, all or those` : ""} ${preposition} ${listed(named, "or")}`;
}

function filtersOf({ endpoint, searches }: Candidate, api: Api): string {
  const filters = Object.values(endpoint.fields)
    .filter((field) => field.in === "query" || field.in === "body")
    .filter((field) => kindOf(field.schema, api.schemas) !== "flag")
    .map((field) => field.thing ?? wordsOf(field.name).join(" "))
    .filter((name) => !NO_FILTER.test(name) && name !== endpoint.thing);
  const hasText = searches || Object.keys(endpoint.fields).some((name) => /^(q|query|search)$/.test(name));
  const shown = [...new Set([...(hasText ? ["text"] : []), ...filters])].slice(0, 4);
  return shown.length > 0 ? `, by ${listed(shown, "or")}` : "";
}

/** What a write is given, where its summary does not say. */
function fieldsOf({ endpoint, intent }: Candidate): string {
  const body = Object.values(endpoint.fields).filter((field) => field.in === "body");
  const names = [...body.filter(({ required }) => required), ...body].map(({ name }) =>
    wordsOf(name).join(" "),
  );
  const shown = [...new Set(names)].filter((name) => name !== "id" && !NO_FILTER.test(name));
  if (intent === "remove" || shown.length === 0) return "";
  return `: its ${listed(shown.length > 4 ? [...shown.slice(0, 3), "more"] : shown)}`;
}

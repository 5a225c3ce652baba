import { findDistinctiveWords } from "../../compile/listing/confusable.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { groupBy } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import { findGet, type Group, isShared, listMembers } from "../group/group.js";
import { isList } from "../select/basics.js";
import { type Candidate, listFields, readsFileByPath } from "../select/candidates.js";
import { listTailWords } from "../select/paths.js";
import { capitalise, makeInert } from "../text.js";
import { inferAction } from "./actions.js";
import { phraseChanges, phraseCriteria, phraseKinds } from "./argument-phrases.js";
import { isGeneralSearch, nameMany } from "./kinds.js";
import { nameActions, nameParts } from "./names.js";
import { asObject, spell } from "./nouns.js";
import { findOwnWords, toClause } from "./summaries.js";

const MAX_LENGTH = 240;
const MAX_REQUESTS_LENGTH = 240;
const MIN_DISTINCTIVE_WORDS = 2;

/** What a tool is for, in a sentence, and then the owner's `requests` that it serves, as many as fit. */
export function writeUsecase(group: Group, requests: string[], schemas: Schemas): string {
  const written = capitalise(writeSentence(group, schemas));
  // Where the spec says next to nothing, its path is all that there is to go by.
  const { method, path } = group.choices[0].endpoint;
  const isVague = findDistinctiveWords(written).size < MIN_DISTINCTIVE_WORDS || /^Run\b/.test(written);
  const sentence = makeInert(
    isVague ? `${written.replace(/\.$/, "")} (${method} ${path}).` : written,
    MAX_LENGTH,
  );
  const quoted = requests.map(
    (request) =>
      `"${makeInert(request, MAX_REQUESTS_LENGTH / 2)
        .replaceAll('"', "'")
        .replace(/\.$/, "")}"`,
  );
  const fitting = quoted.filter((_, at) => quoted.slice(0, at + 1).join().length <= MAX_REQUESTS_LENGTH);
  return fitting.length > 0 ? `${sentence} Use it for requests such as ${listed(fitting, "or")}.` : sentence;
}

function writeSentence(group: Group, schemas: Schemas): string {
  const { kind, choices, parts } = group;
  const [main, second] = choices;
  if (isGeneralSearch(group)) return `search ${phraseKinds(main, schemas) || "everything"} by text.`;
  if (readsFileByPath(main)) return "read a file by its path.";
  if (kind === "overview") return `see the account's ${listNames(nameActions(group), group)}.`;
  const said = second || parts.length > 0 ? undefined : findOwnWords(main);
  if (said) return said;
  if (kind === "read") return `${describeReads(group)}.`;
  if (isShared(group)) return `${describeRemovals(choices)}.`;
  return `${describeWrites(group)}${second ? "" : phraseChanges(main)}.`;
}

/** "find issues by text or state, or see one with its comments or labels". */
function describeReads(group: Group): string {
  const lists = group.choices.filter(isList);
  const get = findGet(group);
  const parts = group.parts.length > 0 ? ` with its ${listNames(nameParts(group), group)}` : "";
  const [list] = lists;
  if (!list) {
    const noun = spell(group.resource, group.choices);
    return get?.takesOwnId
      ? `see ${parts ? "" : "the details of "}${asObject(noun)}${parts}`
      : `see the ${noun}${parts}`;
  }
  const criteria = phraseCriteria(lists);
  const finding = `${criteria ? "find" : "list"} ${spell(nameMany(list), group.choices)}${criteria}`;
  return get ? `${finding}, or see one${parts || " in full"}` : finding;
}

/** "create, update or merge a pull request, or add a review". */
function describeWrites({ resource, choices }: Group): string {
  const noun = spell(resource, choices);
  const isSingleton = choices.every(
    (choice) =>
      !listFields(choice).some((field) => field.resource === resource) &&
      !(
        choice.endpoint.role === "create" &&
        choice.endpoint.resource === resource &&
        listTailWords(choice, resource).length === 0
      ),
  );
  const actions = choices.map((choice) => ({ choice, ...inferAction(choice, resource) }));
  // A guessed verb could break the sentence, so the spec's own clause stands in for it.
  const known = actions.filter(({ isGuess }) => !isGuess || choices.length === 1);
  const verbs = new Set(known.filter(({ object }) => object.length === 0).map(({ verb }) => verb));
  const whole = isSingleton ? `the ${noun}` : asObject(noun);
  const nested = [
    ...groupBy(
      known.filter(({ object }) => object.length > 0),
      ({ verb }) => [verb],
    ),
  ].map(([verb, some]) => {
    const objects = [...new Set(some.map(({ object }) => spell(object.join(" "), choices)))];
    if (/^(set|update|replace|reset)$/.test(verb))
      return `${verb} ${verbs.size > 0 ? "its" : `${whole}'s`} ${listed(objects, "or")}`;
    return `${verb} ${listed(objects.map(asObject), "or")}${verbs.size === 0 && verb === "add" ? ` to ${whole}` : ""}`;
  });
  const others = actions.flatMap((action) => (known.includes(action) ? [] : (toClause(action.choice) ?? [])));
  const clauses = [
    ...(verbs.size > 0 ? [`${listed([...verbs].map(speakVerb), "or")} ${whole}`] : []),
    ...nested,
    ...others,
  ];
  return joinClauses(clauses) || `act on ${whole}`;
}

/** "delete an issue or a release, or cancel a job". */
function describeRemovals(choices: Candidate[]): string {
  const actions = choices.map((choice) => ({ choice, ...inferAction(choice, choice.endpoint.resource) }));
  const byVerb = groupBy(actions, ({ verb, isGuess }) => [isGuess ? "delete" : verb]);
  return joinClauses(
    [...byVerb].map(([verb, some]) => {
      const nouns = some.map(({ choice, object }) => {
        const whole = asObject(spell(choice.endpoint.resource, choices));
        return object.length > 0 && !/ed$/.test(object.join()) ? `${whole}'s ${object.join(" ")}` : whole;
      });
      return `${speakVerb(verb)} ${listed([...new Set(nouns)], "or")}`;
    }),
  );
}

const PHRASAL_VERBS = { invite: "invite to", rollback: "roll back", shutdown: "shut down" };

const speakVerb = (verb: string): string => own(PHRASAL_VERBS, verb) ?? verb;

/** Clauses have commas of their own, so three or more are set apart by semicolons. */
const joinClauses = (clauses: string[]): string =>
  clauses.length > 2 ? `${clauses.slice(0, -1).join("; ")}; or ${clauses.at(-1)}` : clauses.join(", or ");

const listNames = (names: string[], group: Group): string =>
  listed(
    names.map((name) => spell(name.replaceAll("_", " "), listMembers(group))),
    "or",
  );

import { getEndPlace } from "../../infer/operations/path-segments.js";
import { squash } from "../../infer/text/nouns.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import { own } from "../../runtime/text/json.js";
import {
  asksWhether,
  type Candidate,
  isProbe,
  listCandidateFields,
  namesResource,
  reads,
} from "../select/candidate.js";
import { isBackstage } from "../select/importance.js";
import { type Group, isLookup, listChoices, listMembers, listRequiredArguments } from "./group.js";

/** One reason for an operation to share a tool: gives the group with it, where the reason holds. */
export type Join = (group: Group, one: Candidate) => Group | undefined;

const MAX_CHOICES = 6;
const MAX_LOOKUPS = 4;
const MAX_PARTS = 6;
const MAX_ARGUMENTS = 15;
/** The share of their arguments that two ways to create a thing have in common. */
const MIN_OVERLAP = 0.6;

/** Adds a choice, unless that would mix risks or make the tool hard to read. */
function choice(holds: (main: Candidate, one: Candidate, choices: Candidate[]) => boolean): Join {
  return (group, one) => {
    const { main, parts } = group;
    const choices = [...listChoices(group), one];
    const isOpen =
      one.endpoint.risk === main.endpoint.risk && parts.length === 0 && choices.length <= MAX_CHOICES;
    if (!isOpen || !holds(main, one, choices)) return undefined;
    // An operation that is near the limit by itself, or past it, still has room for a few small deeds.
    const alone = argumentCount([main]);
    const room = Math.max(MAX_ARGUMENTS, alone + (alone > MAX_ARGUMENTS ? 4 : 2));
    return argumentCount(choices) <= room ? { ...group, others: choices.slice(1) } : undefined;
  };
}

/** The same job from another starting point: the issues of a repository, or of a search. */
export const asVariant = choice((main, one, choices) => {
  if (!sameJob(main, one) || choices.length > MAX_LOOKUPS) return false;
  if (main.intent === "create")
    return overlap(main.endpoint, one.endpoint) >= MIN_OVERLAP && (one.atHome || isLookup(choices));
  const isNear = one.info.wording.segments.length <= Math.max(2, main.info.wording.segments.length);
  const isElsewhere =
    main.identified && (one.searches || (isNear && one.parent !== one.resource && namesResource(one)));
  // Beside other IDs, a bare `id` would not say whose it is.
  const isClear = one.parent === one.resource || !listRequiredArguments(one.endpoint).includes("id");
  return reads(one) && !isProbe(one) && (one.atHome || isElsewhere) && isClear && isLookup(choices);
});

/** Another thing to do to the same one: update, lock or transfer it. */
export const asDeed = choice(
  (main, one) =>
    (one.intent === "change" || one.intent === "remove") &&
    sameJob(main, one) &&
    one.atHome === main.atHome &&
    (one.parent === main.parent || (one.atHome && pathKeys(one) === pathKeys(main))),
);

/** A change to what one thing holds: a comment on an issue, a track in a playlist. */
export const asAddition = choice(
  (main, one, choices) =>
    main.intent === "change" && !reads(one) && isWithin(main, one) && savesAlike(choices),
);

/** Any way to read a thing, where tools are too few to keep them apart. */
export const asReading = choice((main, one) => main.resource === one.resource && reads(main) && reads(one));

/** Any way to write a thing, but creating and updating only where they take the same arguments. */
export const asSaving = choice(
  (main, one, choices) => main.resource === one.resource && !choices.some(reads) && savesAlike(choices),
);

/** Deleting things of any kind. */
export const asDeletion = choice((_main, _one, choices) =>
  choices.every(({ endpoint }) => endpoint.role === "delete"),
);

/** What one thing holds, fetched with it. */
export const asPart: Join = (group, one) => {
  const { main, others, parts } = group;
  const isOpen =
    main.intent === "get" && main.endpoint.risk === "read" && others.length === 0 && parts.length < MAX_PARTS;
  const fits =
    isOpen && isData(one) && isWithin(main, one) && supplies(main, one) && !listMembers(group).includes(one);
  return fits ? { ...group, parts: [...parts, one] } : undefined;
};

/** A part has no arguments of its own, so one that pages or filters needs another way in as well. */
export const asWholePart: Join = (group, one) => {
  const isShared = (name: string): boolean => own(group.main.endpoint.fields, name) !== undefined;
  const isWhole = Object.entries(one.endpoint.fields).every(
    ([name, { required }]) => required || isShared(name),
  );
  return isWhole && !one.endpoint.paging ? asPart(group, one) : undefined;
};

/** With a catalog, a tool need not offer a second way to do the same: a twin by another method, or a setter. */
export const unlessRedundant =
  (join: Join): Join =>
  (group, one) => {
    const { role, path } = one.endpoint;
    const { id, segments } = one.info.wording;
    const setting = role === "update" && segments.at(-1)?.words.join("");
    const isCovered = ({ endpoint, info }: Candidate): boolean =>
      (endpoint.role === role && endpoint.path === path) ||
      (id !== "" && info.wording.id === id) ||
      (endpoint.role === "update" && Object.keys(endpoint.fields).some((name) => squash(name) === setting));
    const joined = join(group, one);
    return joined && !listChoices(group).some(isCovered) ? joined : undefined;
  };

const sameJob = (main: Candidate, one: Candidate): boolean =>
  main.resource === one.resource && main.intent === one.intent && isBackstage(main) === isBackstage(one);

const argumentCount = (all: Candidate[]): number =>
  new Set(all.flatMap(({ endpoint }) => Object.keys(endpoint.fields))).size;

const pathKeys = (one: Candidate): number =>
  listCandidateFields(one).filter((field) => field.in === "path").length;

function savesAlike(choices: Candidate[]): boolean {
  const as = (role: string): Endpoint[] =>
    choices.map(({ endpoint }) => endpoint).filter((one) => one.role === role);
  return as("create").every((made) =>
    as("update").every((changed) => made.resource !== changed.resource || overlap(made, changed) === 1),
  );
}

/** A read of a whole part: not of one item in it, nor of a file, nor a question that a status answers. */
function isData(one: Candidate): boolean {
  const { risk, responseTypes = ["json"] } = one.endpoint;
  const isItem = Boolean(one.info.wording.segments.at(-1)?.parameters.length);
  const isQuestion = isProbe(one) || asksWhether(one.info);
  return risk === "read" && !isItem && !isQuestion && responseTypes.some((type) => /json|\*/.test(type));
}

/** Whether `main`'s required arguments hold all that `part` requires, by name or by thing. */
function supplies(main: Candidate, part: Candidate): boolean {
  const given = listCandidateFields(main).filter(({ required }) => required);
  return listCandidateFields(part).every(
    ({ required, name, resource }) =>
      !required || given.some((field) => field.name === name || (resource && field.resource === resource)),
  );
}

/** Whether `inner` is about what one of `outer`'s thing holds: one step below its path, or in need of its ID. */
function isWithin(outer: Candidate, inner: Candidate): boolean {
  const { subject, wording } = outer.info;
  const { segments } = inner.info.wording;
  if (!subject.segment) return inner.parent === outer.resource && inner.endpoint.resource !== outer.resource;
  const depth =
    wording.segments.indexOf(subject.segment) + (outer.endpoint.resource === outer.resource ? 1 : 0);
  const isSingleton = outer.parent !== outer.resource && outer.endpoint.resource === outer.resource;
  const isSameOne = isSingleton || inner.parent === outer.resource;
  return (
    isSameOne &&
    segments.length === depth + 1 &&
    getEndPlace(segments.slice(0, depth)) === getEndPlace(wording.segments.slice(0, depth))
  );
}

/** The share of two operations' arguments, outside the path, that both have. */
function overlap(one: Endpoint, other: Endpoint): number {
  const [first = [], second = []] = [one, other].map(({ fields }) =>
    Object.keys(fields).filter((name) => fields[name]?.in !== "path"),
  );
  const all = new Set([...first, ...second]).size;
  return all === 0 ? 1 : (first.length + second.length - all) / all;
}

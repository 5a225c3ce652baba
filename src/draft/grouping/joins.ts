import { ASKS_WHETHER } from "../../infer/lexicon.js";
import { placeOf } from "../../infer/steps.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import { type Candidate, isProbe, namesThing, reads, searchesEverything } from "./candidate.js";
import { isBackstage } from "./importance.js";

/** The operations of one tool. */
export interface Group {
  /** The one that it is named for. */
  main: Candidate;
  /** Chosen in its place, by `action` or by the arguments given. */
  others: Candidate[];
  /** Fetched beside it, by `include`. */
  parts: Candidate[];
}

/** One reason for an operation to share a tool: gives the group with it, where the reason holds. */
export type Join = (group: Group, one: Candidate) => Group | undefined;

const MAX_CHOICES = 6;
const MAX_LOOKUPS = 4;
const MAX_PARTS = 6;
const MAX_ARGUMENTS = 15;

export const choicesOf = ({ main, others }: Group): Candidate[] => [main, ...others];
export const membersOf = (group: Group): Candidate[] => [...choicesOf(group), ...group.parts];

export const requiredOf = ({ fields }: Endpoint): string[] =>
  Object.keys(fields).filter((name) => fields[name]?.required);

/** A search whose answers are of no one kind. */
export const isGeneralSearch = ({ main }: Group): boolean =>
  searchesEverything(main) && /^(search|item|result|content|search result|resource)$/.test(main.thing);

/** Whether the arguments given are enough to tell the choices apart. */
export function isLookup(choices: Candidate[]): boolean {
  const sets = choices.map(({ endpoint }) => requiredOf(endpoint).sort().join());
  return new Set(sets).size === sets.length;
}

/** Adds a choice, unless that would mix risks or make the tool hard to read. */
function choice(holds: (main: Candidate, one: Candidate, choices: Candidate[]) => boolean): Join {
  return (group, one) => {
    const { main, parts } = group;
    const choices = [...choicesOf(group), one];
    if (one.endpoint.risk !== main.endpoint.risk || parts.length > 0 || choices.length > MAX_CHOICES)
      return undefined;
    if (!holds(main, one, choices)) return undefined;
    const fits =
      argumentCount(choices) <=
      Math.max(MAX_ARGUMENTS, argumentCount([main]) + (argumentCount([main]) > MAX_ARGUMENTS ? 4 : 2));
    return fits ? { ...group, others: choices.slice(1) } : undefined;
  };
}

const argumentCount = (all: Candidate[]): number =>
  new Set(all.flatMap(({ endpoint }) => Object.keys(endpoint.fields))).size;

const sameJob = (main: Candidate, one: Candidate): boolean =>
  main.thing === one.thing && main.intent === one.intent && isBackstage(main) === isBackstage(one);

const pathKeys = ({ endpoint }: Candidate): number => endpoint.path.split("{").length - 1;

/** The same job from another starting point: the issues of a repository, or of a search. */
export const asVariant = choice((main, one, choices) => {
  if (!sameJob(main, one) || choices.length > MAX_LOOKUPS) return false;
  if (main.intent === "create")
    return overlap(main.endpoint, one.endpoint) >= 0.6 && (isLookup(choices) || one.atHome);
  if (!isLookup(choices) || isProbe(one) || !(main.identified || one.atHome)) return false;
  const isNear = one.outline.wording.steps.length <= Math.max(2, main.outline.wording.steps.length);
  // Beside other IDs, a bare `id` would not say whose it is.
  const isClear = one.host === one.thing || !requiredOf(one.endpoint).includes("id");
  return (
    reads(one) &&
    isClear &&
    (one.searches || one.atHome || (isNear && one.host !== one.thing && namesThing(one)))
  );
});

/** Another thing to do to the same one: update, lock or transfer it. */
export const asDeed = choice(
  (main, one) =>
    (one.intent === "change" || one.intent === "remove") &&
    sameJob(main, one) &&
    one.atHome === main.atHome &&
    (one.host === main.host || (one.atHome && pathKeys(one) === pathKeys(main))),
);

/** A change to what one thing holds: a label on an issue, a track in a playlist. */
export const asAddition = choice(
  (main, one, choices) =>
    main.intent === "change" && !reads(one) && isWithin(main, one) && savesAlike(choices),
);

/** What one thing holds, fetched with it. */
export const asPart: Join = (group, one) => {
  const { main, others, parts } = group;
  if (main.intent !== "get" || others.length > 0 || parts.length >= MAX_PARTS) return undefined;
  if (main.endpoint.risk !== "read" || one.endpoint.risk !== "read" || membersOf(group).includes(one))
    return undefined;
  const isFilled = ([name, field]: [string, Field]): boolean =>
    !field.required || fills(main.endpoint, name, field);
  const fits =
    isWithin(main, one) &&
    isData(one) &&
    !isProbe(one) &&
    !one.outline.wording.steps.at(-1)?.parameters.length &&
    Object.entries(one.endpoint.fields).every(isFilled);
  return fits ? { ...group, parts: [...parts, one] } : undefined;
};

/** Any way to read a thing, where tools are too few to keep them apart. */
export const asReading = choice((main, one) => main.thing === one.thing && reads(main) && reads(one));

/** Any way to write a thing, but creating and updating only where they take the same arguments. */
export const asSaving = choice(
  (main, one, choices) => main.thing === one.thing && !choices.some(reads) && savesAlike(choices),
);

/** Deleting things of any kind. */
export const asDeletion = choice((_main, _one, choices) =>
  choices.every(({ endpoint }) => endpoint.role === "delete"),
);

const savesAlike = (choices: Candidate[]): boolean =>
  choices.every(({ endpoint: made }) =>
    choices.every(
      ({ endpoint: changed }) =>
        made.role !== "create" ||
        changed.role !== "update" ||
        made.thing !== changed.thing ||
        overlap(made, changed) === 1,
    ),
  );

/** Not a file, nor a question that is answered by the status alone. */
const isData = ({ endpoint: { answers = ["json"] }, outline: { wording } }: Candidate): boolean =>
  answers.some((type) => /json|\*/.test(type)) && !ASKS_WHETHER.has(wording.ofSummary?.word ?? "");

function fills({ fields }: Endpoint, name: string, wanted: Field): boolean {
  return Object.entries(fields).some(
    ([own, { required, thing }]) =>
      required && (own === name || (thing !== undefined && thing === wanted.thing)),
  );
}

/** Whether `inner` is about what one of `outer`'s thing holds: one step below its path, or in need of its ID. */
function isWithin(outer: Candidate, inner: Candidate): boolean {
  const { subject, wording } = outer.outline;
  const { steps } = inner.outline.wording;
  if (!subject.step) return inner.host === outer.thing && inner.endpoint.thing !== outer.thing;
  const depth = wording.steps.indexOf(subject.step) + (outer.endpoint.thing === outer.thing ? 1 : 0);
  const isBelow = placeOf(steps.slice(0, depth)) === placeOf(wording.steps.slice(0, depth));
  const isSameOne = outer.host !== outer.thing || inner.host === outer.host;
  return isBelow && isSameOne && steps.length === depth + 1;
}

/** The share of two operations' arguments, outside the path, that both have. */
function overlap(one: Endpoint, other: Endpoint): number {
  const [first = [], second = []] = [one, other].map(({ fields }) =>
    Object.keys(fields).filter((name) => fields[name]?.in !== "path"),
  );
  const all = new Set([...first, ...second]).size;
  return all === 0 ? 1 : (first.length + second.length - all) / all;
}

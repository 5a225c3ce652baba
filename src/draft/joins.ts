import { placeOf } from "../infer/steps.js";
import type { Endpoint, Field } from "../runtime/plan/endpoint.js";
import type { Candidate } from "./candidates.js";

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
const MAX_ARGUMENTS = 18;

export const choicesOf = ({ main, others }: Group): Candidate[] => [main, ...others];
export const membersOf = (group: Group): Candidate[] => [...choicesOf(group), ...group.parts];

export const requiredOf = ({ fields }: Endpoint): string[] =>
  Object.keys(fields).filter((name) => fields[name]?.required);

/** Whether the arguments given are enough to tell the choices apart. */
export function isLookup(choices: Candidate[]): boolean {
  const sets = choices.map(({ endpoint }) => requiredOf(endpoint).sort().join());
  return new Set(sets).size === sets.length;
}

/** Adds a choice, unless that would mix risks or make the tool hard to read. */
function choice(holds: (group: Group, one: Candidate) => boolean): Join {
  return (group, one) => {
    const choices = [...choicesOf(group), one];
    if (one.endpoint.risk !== group.main.endpoint.risk || group.parts.length > 0) return undefined;
    if (choices.length > MAX_CHOICES || !holds(group, one)) return undefined;
    const count = (all: Candidate[]): number =>
      new Set(all.flatMap(({ endpoint }) => Object.keys(endpoint.fields))).size;
    const fits = count(choices) <= Math.max(MAX_ARGUMENTS, count([group.main]) + 2);
    return fits ? { ...group, others: choices.slice(1) } : undefined;
  };
}

const sameThing = ({ main }: Group, one: Candidate): boolean => main.endpoint.thing === one.endpoint.thing;
const sameIntent = ({ main }: Group, one: Candidate): boolean => main.intent === one.intent;
const reads = ({ intent }: Candidate): boolean => intent === "find" || intent === "get";

/** The same job from another starting point: the issues of a repository, or of a search. */
export const asVariant = choice((group, one) => {
  const { main } = group;
  const choices = [...choicesOf(group), one];
  if (!sameThing(group, one) || !sameIntent(group, one) || choices.length > MAX_LOOKUPS) return false;
  if (!isLookup(choices)) return false;
  if (main.intent === "create") return overlap(main.endpoint, one.endpoint) >= 0.6;
  const qualifiers = one.outline.wording.steps.filter(({ parameters }) => parameters.length === 0);
  const isPlain = qualifiers.length <= 2 && one.outline.subject.noun === main.outline.subject.noun;
  return reads(one) && (one.searches || main.searches || isPlain) && qualifiers.length <= 2;
});

/** Another thing to do to the same one: update, lock or transfer it. */
export const asDeed = choice((group, one) => {
  const { main } = group;
  const isSameOne = one.host === main.host || one.host === undefined || main.host === undefined;
  const changes = one.intent === "change" || one.intent === "remove";
  return (
    changes && sameThing(group, one) && sameIntent(group, one) && isSameOne && one.atHome === main.atHome
  );
});

/** A change to what one thing holds: a label on an issue, a track in a playlist. */
export const asAddition = choice((group, one) => {
  const rivals = choicesOf(group).filter(({ endpoint }) => endpoint.thing === one.endpoint.thing);
  const clashes = rivals.some(
    ({ intent, endpoint }) => intent !== one.intent && overlap(endpoint, one.endpoint) < 1,
  );
  return group.main.intent === "change" && !reads(one) && !clashes && isWithin(group.main, one);
});

/** What one thing holds, fetched with it. */
export const asPart: Join = (group, one) => {
  const { main, others, parts } = group;
  if (main.intent !== "get" || others.length > 0 || parts.length >= MAX_PARTS) return undefined;
  if (main.endpoint.risk !== "read" || one.endpoint.risk !== "read" || !isWithin(main, one)) return undefined;
  const isFilled = ([name, field]: [string, Field]): boolean =>
    !field.required || fills(main.endpoint, name, field);
  return Object.entries(one.endpoint.fields).every(isFilled)
    ? { ...group, parts: [...parts, one] }
    : undefined;
};

/** Any way to read a thing, where tools are too few to keep them apart. */
export const asReading = choice((group, one) => sameThing(group, one) && reads(group.main) && reads(one));

/** Creating and updating, where they take the same arguments. */
export const asSaving = choice(
  (group, one) =>
    sameThing(group, one) &&
    !reads(one) &&
    choicesOf(group).every(
      (other) =>
        !reads(other) && (other.intent === one.intent || overlap(other.endpoint, one.endpoint) === 1),
    ),
);

/** Deleting things of any kind. */
export const asDeletion = choice((group, one) =>
  [...choicesOf(group), one].every(({ endpoint }) => endpoint.role === "delete"),
);

function fills({ fields }: Endpoint, name: string, wanted: Field): boolean {
  return Object.entries(fields).some(
    ([own, { required, thing }]) =>
      required && (own === name || (thing !== undefined && thing === wanted.thing)),
  );
}

/** Whether `inner` is about what `outer`'s thing holds: close below its path, or in need of its ID. */
function isWithin(outer: Candidate, inner: Candidate): boolean {
  const { subject, wording } = outer.outline;
  const { steps } = inner.outline.wording;
  const depth = subject.step ? wording.steps.indexOf(subject.step) + 1 : 0;
  if (depth === 0) return inner.host === outer.endpoint.thing;
  const isBelow = placeOf(steps.slice(0, depth)) === placeOf(wording.steps.slice(0, depth));
  const isOne =
    outer.host === inner.host || outer.host !== outer.endpoint.thing || inner.host === inner.endpoint.thing;
  return isBelow && isOne && steps.length === depth + 1;
}

/** The share of two operations' body fields that both have. */
function overlap(one: Endpoint, other: Endpoint): number {
  const [first = [], second = []] = [one, other].map(({ fields }) =>
    Object.values(fields).flatMap((field) => (field.in === "path" ? [] : [field.name])),
  );
  const all = new Set([...first, ...second]).size;
  return all === 0 ? 1 : (first.length + second.length - all) / all;
}

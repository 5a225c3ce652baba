import type { Field } from "../../runtime/plan/endpoint.js";
import { requiredNames } from "../../runtime/plan/route.js";
import { isList } from "../select/basics.js";
import { type Candidate, listFields } from "../select/candidates.js";

/** The operations of one tool. */
export interface Group {
  /** The choices of a `read` are told apart by their arguments, and those of the others by name. */
  kind: "read" | "overview" | "write" | "remove";
  /** What the tool is about. */
  resource: string;
  /** The operations of which a call runs one. */
  choices: [main: Candidate, ...others: Candidate[]];
  /** The reads that `include` adds to the choice that gets one record. */
  parts: Candidate[];
}

/** With more required arguments than this among its choices, a tool is hard to call. */
const MAX_REQUIRED = 10;

export const listMembers = ({ choices, parts }: Group): Candidate[] => [...choices, ...parts];

const findKind = ({ reads, endpoint }: Candidate): Group["kind"] =>
  reads ? "read" : endpoint.risk === "destructive" ? "remove" : "write";

export const createGroup = (first: Candidate): Group => ({
  kind: findKind(first),
  resource: first.endpoint.resource,
  choices: [first],
  parts: [],
});

/** Whether it is the tool that removes several kinds of resource. */
export const isShared = ({ kind, resource, choices }: Group): boolean =>
  kind === "remove" && choices.some(({ endpoint }) => endpoint.resource !== resource);

/** The choice that reads one record. */
export const findGet = ({ kind, choices }: Group): Candidate | undefined =>
  kind === "read" ? choices.find((choice) => !isList(choice)) : undefined;

/** Adds the candidates that fit, in their order, until the tool has `limit` choices. */
export function addChoices(group: Group, candidates: Candidate[], limit: number): void {
  for (const candidate of candidates) {
    if (group.choices.length < limit && canChoose(group, candidate)) group.choices.push(candidate);
  }
}

/** Adds the candidates that need no more than the tool's `get` does, until the tool has `limit` parts. */
export function addParts(group: Group, candidates: Candidate[], limit: number): void {
  for (const candidate of candidates) {
    if (group.parts.length < limit && canInclude(group, candidate)) group.parts.push(candidate);
  }
}

/** The arguments that a call must give. Some specs mark none as required, but one record still needs its ID. */
export function listNeeded({ endpoint: { fields, resource }, takesOwnId }: Candidate): string[] {
  const required = requiredNames(fields);
  const ids = Object.keys(fields).filter((name) => fields[name]?.resource === resource);
  return takesOwnId && required.length === 0 ? ids.slice(0, 1) : required;
}

function canChoose(group: Group, candidate: Candidate): boolean {
  const { kind, choices, parts } = group;
  const isAlike = choices.every(
    ({ reads, endpoint }) => reads === candidate.reads && endpoint.risk === candidate.endpoint.risk,
  );
  const needed = listNeeded(candidate);
  const before = new Set(choices.flatMap(listNeeded));
  const size = new Set([...before, ...needed]).size;
  if (!isAlike || size > Math.max(MAX_REQUIRED, before.size)) return false;
  if (kind !== "read") return true;

  const isConfusable = (choice: Candidate): boolean =>
    listNeeded(choice).sort().join() === needed.toSorted().join() ||
    needed.some((name) => areOfOtherResources(choice.endpoint.fields[name], candidate.endpoint.fields[name]));
  const isSecondGet = !isList(candidate) && findGet(group) !== undefined;
  return !choices.some(isConfusable) && !(parts.length > 0 && (isSecondGet || hasOwnInclude(candidate)));
}

const areOfOtherResources = (one?: Field, other?: Field): boolean =>
  one?.resource !== undefined && other?.resource !== undefined && one.resource !== other.resource;

function canInclude(group: Group, part: Candidate): boolean {
  const get = findGet(group);
  if (!get || !part.reads || get.endpoint.risk !== part.endpoint.risk || group.choices.some(hasOwnInclude))
    return false;
  const isGiven = ({ name, resource }: Field): boolean =>
    listFields(get).some(
      (field) => field.name === name || (resource !== undefined && field.resource === resource),
    );
  const isOfSameRecord =
    !get.takesOwnId || listFields(part).some(({ resource }) => resource === get.endpoint.resource);
  return isOfSameRecord && listFields(part).every((field) => !field.required || isGiven(field));
}

/** A tool has one `include`. A second one would have to be renamed, and a model would confuse the two. */
const hasOwnInclude = ({ endpoint }: Candidate): boolean => Object.hasOwn(endpoint.fields, "include");

// The likely next steps for one resource that a call returned or changed.

import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { findMap } from "../../text/collections.js";
import { isRecord } from "../../text/json.js";
import { memoize, memoizeText } from "../../text/memoize.js";
import { shorten, words } from "../../text/words.js";
import { readUsecase, validateCall } from "../arguments/build-call.js";
import { requiredInputs } from "../arguments/choose-route.js";
import type { Invocation } from "../context/invocation.js";
import { countNoun, findLabel, pluralizeNoun } from "../context/naming.js";
import { findAnchor, listRequiredIds } from "./fill.js";
import { type Origin, offerFor } from "./offer.js";
import { findRelated } from "./related.js";
import type { Subject } from "./subjects.js";
import { getParentPlace, toPlace } from "./targets.js";

function nameSubject({ record, resource, count }: Subject): string {
  const label = findLabel(record);
  return label === undefined
    ? `the ${count > 1 ? "first " : ""}${resource}`
    : JSON.stringify(shorten(label, 40));
}

/** Reads the subject by itself, unless that would add nothing. */
export function hintDetails(origin: Origin, subject: Subject): Hint | undefined {
  const { source, targets } = origin;
  const { endpoint } = source;
  const { resource, count, isWhole, isRequested } = subject;
  if (isRequested || (isWhole && endpoint.role !== "list")) return undefined;
  const { reads } = findRelated(targets, resource);
  // A parent's own list, such as a project's labels, already shows all that there is to know of each.
  const isComplete = isWhole && endpoint.path.includes("{") && namePart(endpoint) === pluralizeNoun(resource);
  const own = reads.filter(({ path }) => getParentPlace(toPlace(path)) === toPlace(endpoint.path));
  const why = `See the details of ${nameSubject(subject)}${count > 1 ? `, or of another` : ""}.`;
  return findMap([...own, ...reads], (read) => {
    const isNews = read !== endpoint && (!isComplete || targets.listed.includes(read));
    return isNews ? offerFor(origin, subject, read, why) : undefined;
  });
}

/** The last word of a part's path, or else its resource's name: "comments". */
const namePart = memoize(({ path, resource }: Endpoint) =>
  words(/\}\/([^/{}]+)$/.exec(toPlace(path))?.[1] ?? pluralizeNoun(resource)).join(" "),
);

/** The parts that a key could count: `comment_count` gives "comment" and "comments". */
const nameCounted = memoizeText((key) => {
  const noun = words(key)
    .filter((word) => !/^(count|total|num|number|of)$/.test(word))
    .join(" ");
  return noun ? [noun, pluralizeNoun(noun)] : [];
});

/** How many of each part a record says there are: `comments: 2`, `comment_count: 2` or `comments: { total: 2 }`. */
function countParts(record: Values): Map<string, number | "shown"> {
  const counts = new Map<string, number | "shown">();
  for (const key of Object.keys(record)) {
    const count = readCount(record[key]);
    if (count === undefined) continue;
    for (const part of nameCounted(key)) if (!counts.has(part)) counts.set(part, count);
  }
  return counts;
}

function readCount(value: unknown): number | "shown" | undefined {
  if (value === null || Array.isArray(value)) return "shown";
  if (isRecord(value) && Object.values(value).some(Array.isArray)) return "shown";
  const total = isRecord(value) ? (value.total ?? value.count ?? value.total_count) : value;
  return typeof total === "number" ? total : undefined;
}

/** Reads a part that the subject counts but does not show, such as its two comments. */
export function hintCountedPart(origin: Origin, subject: Subject): Hint | undefined {
  const counts = countParts(subject.record);
  return findMap(findRelated(origin.targets, subject.resource).parts, (part) => {
    const count = counts.get(namePart(part));
    if (typeof count !== "number" || count === 0) return undefined;
    const noun = count === 1 ? countNoun(1, part.resource) : `${count} ${namePart(part)}`;
    return offerFor(origin, subject, part, `See the ${noun} of ${nameSubject(subject)}.`);
  });
}

/**
 * Reads a part that the subject says nothing of. A part is likely if a listed tool reads it. Where the resource has no
 * listed part or write at all, one that leads to independent resources is likely too, as a film's credits are.
 */
export function hintPart(call: Invocation, origin: Origin, subject: Subject): Hint | undefined {
  const { source, targets } = origin;
  const { parts, writes } = findRelated(targets, subject.resource);
  const listed = parts.filter((part) => targets.listed.includes(part));
  const standsAlone = (resource: string): boolean =>
    findRelated(targets, resource).reads.some((read) => listRequiredIds(read).length === 1);
  const leadsOn = ({ returns = [] }: Endpoint): boolean =>
    returns.some(({ resource }) => resource !== subject.resource && standsAlone(resource));
  const isInParent = subject.count > 1 && source.endpoint.path.includes("{");
  const likely = listed.length + writes.length > 0 || isInParent ? listed : parts.filter(leadsOn);
  const counts = countParts(subject.record);
  return findMap(likely, (part) => {
    const isNew = part !== source.endpoint && !counts.has(namePart(part));
    // Rows such as labels and milestones are mostly listed to pick one, and not to filter by the first.
    const isFilter = !part.fields[findAnchor(part, subject.resource) ?? ""]?.required;
    if (!isNew || (isFilter && subject.count > 1)) return undefined;
    const hint = offerFor(origin, subject, part, `See the ${namePart(part)} of ${nameSubject(subject)}.`);
    // The model has just seen this tool's other parts, and did not ask for them.
    const isPassedOver = hint?.tool === call.tool.definition.name && "include" in hint.arguments;
    return hint?.needs || isPassedOver ? undefined : hint;
  });
}

/** Calls a listed workflow or handler that reads, and that needs nothing but the subject as an entity. */
export function hintByEntity(call: Invocation, { targets }: Origin, subject: Subject): Hint | undefined {
  const others = targets.reach.tools.filter((tool) => tool !== call.tool && tool.risk === "read");
  return findMap(others, ({ definition, routes: [route, ...more] }) => {
    const [input = "", ...otherInputs] = route && more.length === 0 ? requiredInputs(route) : [];
    const { entity = "", schema } = route?.inputs[input] ?? {};
    if (!route || !schema || otherInputs.length > 0 || words(entity).join(" ") !== subject.resource)
      return undefined;
    const id = subject.record[call.program.entities[entity]?.id ?? "id"];
    const checked = id === undefined ? undefined : validateCall(call.registry, route, { [input]: id });
    return checked && { tool: definition.name, ...checked, why: readUsecase(definition) };
  });
}

/** The first write in the manifest that would be news for the subject. */
export function hintWrite(origin: Origin, subject: Subject): Hint | undefined {
  const { endpoint } = origin.source;
  const isNew = endpoint.role === "create" && !subject.isRequested;
  return findMap(findRelated(origin.targets, subject.resource).writes, (write) => {
    // What `/me/tracks` lists is in that list already, and a file that was just read needs no creating.
    const isHere = toPlace(write.path) === toPlace(endpoint.path);
    if (isHere && (endpoint.role !== "get" || write.role === "create")) return undefined;
    if ((isNew && !fillsCollection(write, subject.record)) || !fitsState(write, subject.record))
      return undefined;
    return offerFor(origin, subject, write, shorten(write.summary, 80));
  });
}

/** A new resource that shows a collection of its own, as a playlist shows its tracks, is made to be filled. */
function fillsCollection(write: Endpoint, record: Values): boolean {
  const part = Object.entries(record).find(([key]) => words(key).join(" ") === namePart(write))?.[1];
  return write.role === "create" && (isRecord(part) || (Array.isArray(part) && part.length === 0));
}

/** A merged pull request is not merged again. An action that undoes another is never the usual one. */
function fitsState({ role, path }: Endpoint, record: Values): boolean {
  const [verb = ""] = role === "act" ? words(/[^/.:{}]*$/.exec(toPlace(path))?.[0] ?? "") : [];
  if (/^(un\w|re(store|open|sume|instate|activate|vert))/.test(verb)) return false;
  const isPast = (text: string): boolean =>
    words(text).some((word) => word.startsWith(verb) && word.endsWith("ed"));
  const isDone = ([key, value]: [string, unknown]): boolean =>
    /^(state|status)$/.test(key) ? isPast(String(value)) : value === true && isPast(key);
  return verb === "" || !Object.entries(record).some(isDone);
}

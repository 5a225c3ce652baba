import type { Hint } from "../../failure.js";
import { uniqueBy } from "../../text/collections.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import type { Outcome } from "../requests/run.js";
import { findAnchor, findKeyPath } from "./fill.js";
import { hintLinks, hintLocation } from "./linked.js";
import type { Origin } from "./offer.js";
import { hintByEntity, hintCountedPart, hintDetails, hintListedPart, hintWrite } from "./onward.js";
import { findRelated } from "./related.js";
import { findSubjects, type Subject } from "./subjects.js";
import { getTargets } from "./targets.js";

/** Hints that differ only in their arguments say little more than the first of them. */
const identifyTarget = ({ tool, arguments: { operation } }: Hint): string => `${tool} ${operation}`;

/**
 * What is likely to follow a success, best first. `declared` holds the manifest's own hints, and `kept` the rows
 * that a filter kept.
 */
export async function inferHints(
  call: Invocation,
  { lead, writes, parts = {} }: Outcome,
  declared: Hint[],
  kept?: Set<unknown>,
): Promise<Hint[]> {
  // What follows one of many like writes says nothing about the call.
  if (!lead || writes.filter(({ endpoint }) => endpoint.id === lead.endpoint.id).length > 1) return [];
  const targets = await getTargets(call);
  const origin = { source: lead, targets };
  const subjects = findSubjects(lead, kept);
  const mayWrite = declared.length === 0;
  const hints = [
    ...hintLinks(origin, lead, "success", kept),
    // A part that was asked for by name is what the call is most about.
    ...Object.values(call.given.include === undefined ? {} : parts).flatMap((part) =>
      hintAfterRead(call, { source: part, targets }, findSubjects(part, kept), mayWrite),
    ),
    ...(lead.endpoint.risk === "read" || lead.endpoint.role === "list" || lead.endpoint.role === "get"
      ? hintAfterRead(call, origin, subjects, mayWrite)
      : hintAfterWrite(origin, lead, subjects, mayWrite)),
  ].filter((hint) => hint !== undefined && !isIncluded(call, hint)) as Hint[];
  return uniqueBy([...declared, ...hints], identifyTarget).filter((hint) => !declared.includes(hint));
}

function hintAfterRead(
  call: Invocation,
  origin: Origin,
  subjects: Subject[],
  mayWrite: boolean,
): (Hint | undefined)[] {
  const details = subjects.map((subject) => hintDetails(origin, subject));
  const [subject] = subjects;
  if (!subject) return [];
  const exploring = [hintByEntity(call, origin, subject), hintListedPart(origin, subject)];
  // Of many rows, any one may be wanted, so only the way to look into one is likely.
  if (subject.count > 1) return [...details, ...exploring];
  const write = mayWrite ? hintWrite(origin, subject) : undefined;
  return [hintCountedPart(origin, subject), ...details, write, ...exploring];
}

/** A change to a resource usually ends a task. Only a create tends to lead on. */
function hintAfterWrite(
  origin: Origin,
  { endpoint, response }: Exchange,
  [subject]: Subject[],
  mayWrite: boolean,
): (Hint | undefined)[] {
  if (endpoint.role !== "create" && response.status !== 201) return [];
  const location = subject?.isWhole
    ? undefined
    : hintLocation(origin.targets, response, "See what was made.");
  if (!subject) return [location];
  return [location ?? hintDetails(origin, subject), mayWrite ? hintWrite(origin, subject) : undefined];
}

/** Whether a hint asks for a part that this result already holds. */
function isIncluded({ tool, given }: Invocation, hint: Hint): boolean {
  const [part] = [hint.arguments.include].flat();
  return hint.tool === tool.definition.name && part !== undefined && [given.include].flat().includes(part);
}

/** The dotted paths of the IDs that a next call needs from a row, so that a concise result keeps them. */
export async function listNeededKeys(call: Invocation, lead: Exchange): Promise<string[]> {
  const targets = await getTargets(call);
  return findSubjects(lead).flatMap(({ resource, record }) => {
    const { reads, writes } = findRelated(targets, resource);
    return [...reads.slice(0, 1), ...writes.slice(0, 1)].flatMap((target) => {
      const field = target.fields[findAnchor(target, resource) ?? ""];
      return (field && findKeyPath(field, record)?.join(".")) ?? [];
    });
  });
}

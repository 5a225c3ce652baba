import type { Hint } from "../../failure.js";
import { uniqueBy } from "../../text/collections.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import type { Outcome } from "../requests/run.js";
import { findAnchor, findKeyPath } from "./fill.js";
import { hintLinks, hintLocation } from "./linked.js";
import type { Origin } from "./offer.js";
import { hintByEntity, hintCountedPart, hintDetails, hintPart, hintWrite } from "./onward.js";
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
  const { risk, role } = lead.endpoint;
  const isRead = risk === "read" || role === "list" || role === "get";
  // Where the manifest leads on, its author has chosen the writes that are worth offering.
  const mayWrite = declared.length === 0;
  // The parts that a call names in `include` are what it is about.
  const named = call.given.include === undefined ? [] : Object.values(parts);
  const inferred = (named.length > 0 ? named : [lead]).flatMap((source) => {
    const [origin, subjects] = [{ source, targets }, findSubjects(source, kept)];
    return isRead
      ? hintAfterRead(call, origin, subjects, mayWrite)
      : hintAfterWrite(origin, source, subjects, mayWrite);
  });
  const isShown = ({ tool, arguments: { include } }: Hint): boolean =>
    tool === call.tool.definition.name && Array.isArray(include) && Object.hasOwn(parts, include[0]);
  const hints = [...hintLinks(targets, lead, "success", kept), ...inferred].flatMap((hint) =>
    hint && !isShown(hint) ? [hint] : [],
  );
  return uniqueBy([...declared, ...hints], identifyTarget).filter((hint) => !declared.includes(hint));
}

function hintAfterRead(
  call: Invocation,
  origin: Origin,
  subjects: Subject[],
  mayWrite: boolean,
): (Hint | undefined)[] {
  const [subject] = subjects;
  if (!subject) return [];
  const details = subjects.map((one) => hintDetails(origin, one));
  // Of many rows, any one may be wanted, so only the way to look into one is likely.
  const isOne = subject.count === 1 && subjects.length === 1;
  const counted = isOne ? hintCountedPart(origin, subject) : undefined;
  const write = isOne && mayWrite ? hintWrite(origin, subject) : undefined;
  if (counted) return [counted, ...(subject.isWhole ? [] : details), write];
  return [...details, write, hintByEntity(call, origin, subject) ?? hintPart(call, origin, subject)];
}

/** A change to a resource usually ends a task. Only a create tends to lead on. */
function hintAfterWrite(
  origin: Origin,
  { endpoint, response }: Exchange,
  [subject]: Subject[],
  mayWrite: boolean,
): (Hint | undefined)[] {
  const isCreate = endpoint.role === "create";
  if (!isCreate && response.status !== 201) return [];
  const location = subject?.isWhole
    ? undefined
    : hintLocation(origin.targets, response, "See what was made.");
  if (!subject || !isCreate) return [location];
  return [location ?? hintDetails(origin, subject), mayWrite ? hintWrite(origin, subject) : undefined];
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

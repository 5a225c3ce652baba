import type { Hint } from "../../failure.js";
import type { Endpoint } from "../../plan/endpoint.js";
import type { Exchange } from "../context/exchange.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import type { ItemList } from "../requests/paging/items.js";
import type { Outcome } from "../requests/run.js";
import { entityHints } from "./by-entity.js";
import { linkedHints, locationHint } from "./linked.js";

/** What can follow a success, best first, beside the hints that the manifest has `declared`. */
export async function inferredHints(
  call: Invocation,
  resolution: Resolution,
  outcome: Outcome,
  list: ItemList | undefined,
  declared: Hint[],
): Promise<Hint[]> {
  const { value, lead, parts = {} } = outcome;
  if (lead?.response.status === 202) return statusHints(call, lead);
  // What follows one of many like writes says nothing about the call.
  if (outcome.writes.filter(({ endpoint }) => endpoint.id === lead?.endpoint.id).length > 1) return [];

  // Where the manifest leads on, its author has chosen the writes worth offering. An action, such
  // as locking, may rule out the writes that the spec suggests.
  const offersWrites =
    declared.length === 0 && (lead?.endpoint.risk === "read" || lead?.endpoint.role !== "act");
  const isWanted = (target: Endpoint): boolean =>
    (target.risk === "read" || (offersWrites && !isIdleUpdate(lead, target))) &&
    !isSameRead(lead, target) &&
    !isGone(lead, target);
  const linked = [];
  for (const exchange of [...Object.values(parts), ...(lead ? [lead] : [])]) {
    linked.push(...(await linkedHints(call, exchange, "success", isWanted)));
  }
  const hints = [
    ...(lead?.response.status === 201 ? await locationHint(call, lead.response, "Read it.") : []),
    ...linked,
    ...(declared.length > 0 && outcome.writes.length > 0
      ? []
      : entityHints(call, resolution, list ? list.items[0] : value, lead)),
  ].filter(
    (hint) =>
      !declared.some((other) => identifyTarget(other) === identifyTarget(hint)) &&
      !isRepeat(call, hint) &&
      !isBlank(hint),
  );
  // Three different tools say more than three actions of one. A further part joins its tool's hint.
  const isFirst = (hint: Hint, at: number): boolean =>
    "include" in hint.arguments ||
    hints.findIndex((other) => identifyTarget(other) === identifyTarget(hint)) === at;
  return [...hints.filter(isFirst), ...hints.filter((hint, at) => !isFirst(hint, at))];
}

const identifyTarget = ({ tool, arguments: { operation } }: Hint): string => `${tool} ${operation}`;

/** With nothing filled in, a hint says no more than the tool list does. */
const isBlank = ({ arguments: values, needs }: Hint): boolean =>
  needs !== undefined && Object.keys(values).length === 0;

const isSameRead = (lead: Exchange | undefined, target: Endpoint): boolean =>
  lead?.endpoint.role === "get" && target.role === "get" && target.resource === lead.endpoint.resource;

/** An update with nothing filled in is worth a hint only for the one thing that the call was about. */
const isIdleUpdate = (lead: Exchange | undefined, target: Endpoint): boolean =>
  target.role === "update" &&
  !(lead?.endpoint.role === "get" && lead.endpoint.resource === target.resource) &&
  !(lead?.endpoint.risk !== "read" && lead?.endpoint.path.startsWith(`${target.path}/`)) &&
  !Object.values(target.fields).some((field) => field.required && field.in !== "path");

const isGone = (lead: Exchange | undefined, target: Endpoint): boolean =>
  lead?.endpoint.role === "delete" &&
  lead.endpoint.path.endsWith("}") &&
  target.path.startsWith(lead.endpoint.path);

/** The write that was just made, or a part that this result already holds. */
function isRepeat({ tool, route, operation, given }: Invocation, hint: Hint): boolean {
  if (hint.tool !== tool.definition.name || hint.arguments.operation !== operation) return false;
  const [part] = [hint.arguments.include].flat();
  return (
    (route.risk !== "read" && hint.arguments.action === route.action) ||
    (part !== undefined && [given.include].flat().includes(part))
  );
}

/** Nothing else can follow work that is not finished. */
async function statusHints(call: Invocation, exchange: Exchange): Promise<Hint[]> {
  const hints = [
    ...(await locationHint(call, exchange.response, "See how it is going.")),
    ...(await linkedHints(call, exchange, "accepted")),
    ...(call.route.risk === "read" ? [hintSameCall(call, "Ask again shortly.")] : []),
  ];
  return hints.length > 0 ? hints : linkedHints(call, exchange, "success", ({ risk }) => risk === "read");
}

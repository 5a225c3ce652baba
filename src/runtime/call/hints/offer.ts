import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { buildCall } from "../arguments/build-call.js";
import type { OperationCall } from "../context/exchange.js";
import { fillArguments, findAnchor } from "./fill.js";
import type { Subject } from "./subjects.js";
import type { Targets } from "./targets.js";

/** The call that was just made, and what it may lead to. */
export interface Origin {
  source: OperationCall;
  targets: Targets;
}

/** A hint that sends these values to an operation, if some tool that may be hinted would take them. */
export function offer(
  { reach }: Targets,
  target: Endpoint,
  values: Values | undefined,
  why: string,
): Hint | undefined {
  const call = values && buildCall(reach, target, values);
  return call && { ...call, why: call.why ?? why };
}

/** A hint that aims an operation at a subject. */
export function offerFor(origin: Origin, subject: Subject, target: Endpoint, why: string): Hint | undefined {
  const { source, targets } = origin;
  const argument = findAnchor(target, subject.resource);
  if (argument === undefined || (target === source.endpoint && subject.isRequested)) return undefined;
  const values = fillArguments(target, source, targets.reach.registry.schemas, { ...subject, argument });
  return offer(targets, target, values, why);
}

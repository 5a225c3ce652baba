import type { Values } from "../../plan/endpoint.js";
import { pickBy } from "../../text/json.js";
import type { Resolution } from "../context/resolution.js";
import type { ResumeState } from "../requests/resume.js";
import type { Session } from "../requests/session.js";
import { resolveInputs } from "../resolve/resolve.js";

/** A resumed call keeps what its names were resolved to, except in the arguments that it corrects. */
export function resolveCall(
  session: Session,
  values: Values,
  { resolution, changed = [] }: Pick<ResumeState, "resolution" | "changed"> = {},
): Promise<Resolution> {
  const unresolved = resolution ? pickBy(values, (_, name) => changed.includes(name)) : values;
  return resolveInputs(session, unresolved, resolution);
}

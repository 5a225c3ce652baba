import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint, own, stringifyShown } from "../../text/json.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { issueToken, peekToken, redeemToken } from "../context/tokens.js";
import type { Progress } from "./run.js";

/** What a `resume` token stands for: the rest of a stopped workflow, or a page that only a URL reaches. */
export interface ResumeState {
  given: Values;
  url?: string;
  progress?: Progress;
  resolution?: Resolution;
  completed?: string[];
  unknownWrites?: string[];
  cleared?: boolean;
  /** The arguments that the resuming call has corrected. */
  changed?: string[];
}

const binding = ({ tool, route, operation }: Invocation): unknown => [
  tool.definition.name,
  route.action,
  operation,
];

/** Undefined where the store cannot keep it. */
export const saveResume = (call: Invocation, saved: ResumeState): Promise<string | undefined> =>
  issueToken(call, "resume", binding(call), call.settings.resumeTtlMs, stringifyShown(saved)).catch(
    () => undefined,
  );

export async function findResume(call: Invocation): Promise<ResumeState | undefined> {
  const { resume } = call.controls;
  if (resume === undefined) return undefined;
  const text = await peekToken(call, "resume", binding(call), resume);
  if (text === undefined) throw spent();
  const saved = JSON.parse(text) as ResumeState;
  const changed = Object.keys(call.given).filter(
    (name) => fingerprint(call.given[name] ?? null) !== fingerprint(own(saved.given, name) ?? null),
  );
  const settled = changed.find((name) => !saved.progress || saved.progress.usedInputs.includes(name));
  // What a person confirmed was the call as it stood.
  if (settled === undefined)
    return {
      ...saved,
      given: { ...saved.given, ...call.given },
      changed,
      cleared: saved.cleared && changed.length === 0,
    };
  throw new Failure(
    "validation",
    `This resume token belongs to a call with another ${settled}, which was acted on.`,
    {
      next: [hintSameCall({ ...call, given: saved.given }, "The call that it continues.", {}, { resume })],
    },
  );
}

/** Of two calls with one token, only one goes on. A page can be read again. */
export async function claimResume(call: Invocation, saved: ResumeState | undefined): Promise<void> {
  const { resume } = call.controls;
  if (!saved?.progress || resume === undefined) return;
  if (!(await redeemToken(call, "resume", binding(call), resume))) throw spent();
}

const spent = (): Failure =>
  new Failure("validation", "This resume token has expired, was used, or belongs to another call.", {
    suggestion: "Read what is there now before you do more: starting over could repeat a write.",
  });

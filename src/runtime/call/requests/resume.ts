import { deflateSync, inflateSync } from "node:zlib";
import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint, own, stringifyShown } from "../../text/json.js";
import type { Clearance, FrozenClock } from "../context/clearance.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { identifyCall, issueToken, peekToken, redeemToken } from "../context/tokens.js";
import type { Progress } from "./run.js";

/** What a `resume` token stands for: the rest of a stopped run, or a page that only a URL reaches. */
export interface ResumeState {
  given: Values;
  url?: string;
  progress?: Progress;
  resolution?: Resolution;
  completed?: string[];
  unknownWrites?: string[];
  clearance?: Clearance;
  clock?: FrozenClock;
  /** The arguments that the resuming call has corrected. */
  changed?: string[];
}

/** A run that read many pages leaves a large state, which the store may not take uncompressed. */
const MAX_PLAIN_LENGTH = 100_000;

const pack = (text: string): string =>
  text.length > MAX_PLAIN_LENGTH ? deflateSync(text).toString("base64") : text;

const unpack = (text: string): string =>
  text.startsWith("{") ? text : inflateSync(Buffer.from(text, "base64")).toString();

/** Returns the token, or undefined if the store cannot keep the state. */
export const saveResume = (call: Invocation, saved: ResumeState): Promise<string | undefined> =>
  issueToken(
    call,
    "resume",
    identifyCall(call),
    call.settings.resumeTtlMs,
    pack(stringifyShown(saved)),
  ).catch(() => undefined);

/** Reads the state behind the call's `resume` token, with the call's corrections applied. */
export async function findResume(call: Invocation): Promise<ResumeState | undefined> {
  const { resume } = call.controls;
  if (resume === undefined) return undefined;
  const text = await peekToken(call, "resume", identifyCall(call), resume);
  if (text === undefined) throw spent();
  const saved = JSON.parse(unpack(text)) as ResumeState;
  const changed = Object.keys(call.given).filter(
    (name) => fingerprint(call.given[name] ?? null) !== fingerprint(own(saved.given, name) ?? null),
  );
  const used = changed.find((name) => !saved.progress || saved.progress.usedInputs.includes(name));
  if (used !== undefined) {
    throw new Failure(
      "validation",
      `This resume token belongs to a call with another ${used}, which was acted on.`,
      {
        next: [hintSameCall({ ...call, given: saved.given }, "The call that it continues.", {}, { resume })],
      },
    );
  }
  // What a person agreed to was the call as it stood, so a corrected call is shown again.
  const clearance =
    saved.clearance && changed.length > 0 ? { ...saved.clearance, shown: [] } : saved.clearance;
  return { ...saved, given: { ...saved.given, ...call.given }, changed, clearance };
}

/** Spends the call's `resume` token, so that of two calls with one token only one goes on. A page can be read again. */
export async function claimResume(call: Invocation, saved: ResumeState | undefined): Promise<void> {
  const { resume } = call.controls;
  if (!saved?.progress || resume === undefined) return;
  if (!(await redeemToken(call, "resume", identifyCall(call), resume))) throw spent();
}

const spent = (): Failure =>
  new Failure("validation", "This resume token has expired, was used, or belongs to another call.", {
    suggestion: "Read what is there now before you do more: starting over could repeat a write.",
  });

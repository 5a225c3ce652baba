import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { fingerprint, stringifyShown } from "../../text/json.js";
import type { Clearance, Consent, FrozenClock } from "../context/clearance.js";
import { hintSameCall, type Invocation } from "../context/invocation.js";
import { identifyCall, issueToken, peekToken, redeemToken } from "../context/tokens.js";
import type { Session } from "../requests/session.js";

/** What a confirm token or an approval question stands for. */
export interface Offer {
  /** The clearance that the call has once the offer is accepted. */
  clearance: Clearance;
  clock: FrozenClock;
  /** A hash of the resolved arguments. */
  inputs: string;
}

const bindOffer = (call: Invocation): unknown => [identifyCall(call), call.controls.resume];

/** The confirm token is spent before a person is asked, so their reply replaces it. */
export function findPresentedToken(call: Invocation): { kind: Consent; token: string } | undefined {
  const { options, controls } = call;
  if (options.approval) return { kind: "approval", token: options.approval.token };
  return controls.confirm === undefined ? undefined : { kind: "confirm", token: controls.confirm };
}

export function issueOffer(
  { call, clock }: Session,
  kind: Consent,
  clearance: Clearance,
  inputs: Values,
): Promise<string> {
  const offer: Offer = { clearance, clock, inputs: fingerprint(inputs) };
  return issueToken(call, kind, bindOffer(call), call.settings.confirmTtlMs, stringifyShown(offer));
}

/** Reads the offer behind the call's token, without spending the token. */
export async function findOffer(call: Invocation): Promise<Offer | undefined> {
  const presented = findPresentedToken(call);
  const text = presented && (await peekToken(call, presented.kind, bindOffer(call), presented.token));
  return text ? (JSON.parse(text) as Offer) : undefined;
}

/** Spends the call's token. Of two calls with one token, only one gets true. */
export async function spendOffer(call: Invocation): Promise<boolean> {
  const presented = findPresentedToken(call);
  return presented !== undefined && redeemToken(call, presented.kind, bindOffer(call), presented.token);
}

/** Spends the call's token, or throws if it is not a live token for these arguments. */
export async function acceptOffer(call: Invocation, offer: Offer | undefined, inputs: Values): Promise<void> {
  if (offer?.inputs === fingerprint(inputs) && (await spendOffer(call))) return;
  const what = call.options.approval ? "approval" : "confirm token";
  throw new Failure(
    "validation",
    `This ${what} has expired, was used, or was given for other arguments or other resources.`,
    {
      suggestion: "Get a new preview, and check that it is still what the user wants.",
      next: [hintSameCall(call, "A new preview.", {}, { resume: call.controls.resume })],
    },
  );
}

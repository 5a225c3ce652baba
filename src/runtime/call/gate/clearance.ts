import { Failure } from "../../failure.js";
import type { Consent } from "../context/clearance.js";
import { hintSameCall, type Invocation, type Reply } from "../context/invocation.js";
import { looksLikeToken } from "../context/tokens.js";
import type { Trial } from "../requests/run.js";
import { enforceCaps } from "./caps.js";
import { guardHolds } from "./conditions.js";
import type { Gate } from "./gate.js";
import { acceptOffer, findPresentedToken, issueOffer, type Offer } from "./offers.js";
import { buildPreview } from "./preview.js";
import { formatQuestion } from "./question.js";

/** The reply of a call that stops short of its writes. */
export interface Stopover {
  reply: Reply;
  /** True if the call came with a token, but its writes are not the ones that the token's preview showed. */
  isOutdated?: boolean;
}

/** Decides what follows a trial run: the gate opens, or the call ends with a preview or a question. */
export async function clearToRun(gate: Gate, trial: Trial, offer?: Offer): Promise<Stopover | undefined> {
  const { session, held, options } = gate;
  const { call } = session;
  const { route, controls } = call;
  const { inputs } = trial.resolution;
  enforceCaps(call, trial.scopes);
  session.reserve(held.filter(({ condition }) => condition === undefined).length);

  const ofTool = listToolConsents(call, trial);
  const needs = new Set([...ofTool, ...(options.clearance?.consents ?? [])]);
  if (gate.holdsGuardedWrite || (options.mustPreview && needs.size === 0)) needs.add("confirm");
  if (needs.size > 0) await gate.hashFiles();
  if (controls.dry_run && (route.risk !== "read" || held.length > 0))
    return { reply: await offerPreview(gate, trial, needs) };

  // A spent token is refused even where the guard no longer holds, or sending a call twice would write twice.
  const presented = findPresentedToken(call);
  const hasToken =
    presented !== undefined && (needs.size > 0 ? needs.has(presented.kind) : looksLikeToken(presented.token));
  // A handler may act without the API, and a guard on a tool that only reads holds back its reads.
  const isIdle = held.length === 0 && route.risk !== "read" && !route.handler && !options.mustPreview;
  const isCovered = held.every(({ shown, files }) => shown && shown.files === files) && !options.mustPreview;
  const given = isCovered ? (options.clearance?.consents ?? []) : [];
  const lacks = (consent: Consent): boolean => !isIdle && needs.has(consent) && !given.includes(consent);

  if (lacks("approval") && !call.options.canAsk) throw cannotAsk();
  if (hasToken) await acceptOffer(call, offer, inputs);
  const isOutdated = hasToken && !isCovered;
  if (lacks("confirm") || isOutdated || options.mustPreview)
    return { reply: await offerPreview(gate, trial, needs), isOutdated };
  if (lacks("approval")) {
    const preview = await buildPreview(gate, trial);
    const message = formatQuestion(session, preview);
    const clearance = { consents: [...needs], shown: gate.listHeld(preview.listedCount) };
    const token = await issueOffer(session, "approval", clearance, inputs);
    const summary = `${describeState(gate)}; this waits for a person's approval.`;
    return { reply: { summary, ask: { message, token } } };
  }
  session.cleared = given.length > 0;
  gate.open(ofTool.length > 0 || (given.length > 0 && call.tool.catalog === undefined));
  return undefined;
}

/** The consents that the tool itself asks for. They cover every write of the call. */
function listToolConsents(call: Invocation, { scopes }: Trial): Consent[] {
  const { tool, route } = call;
  // A catalog tool's risk is only a ceiling, so each of its writes is judged by itself.
  const consents: Consent[] = route.risk === "destructive" && !tool.catalog ? ["confirm"] : [];
  for (const guard of tool.guards ?? []) {
    if (guard.kind !== "cap" && guardHolds(guard.if, scopes, route.many)) consents.push(guard.kind);
  }
  return consents;
}

async function offerPreview(gate: Gate, trial: Trial, needs: Set<Consent>): Promise<Reply> {
  const { session } = gate;
  const { call } = session;
  const { inputs, resolved } = trial.resolution;
  const { plan, requests, listedCount } = await buildPreview(gate, trial);
  const moreRequests = gate.held.length - listedCount || undefined;
  const confirm = needs.has("confirm")
    ? await issueOffer(
        session,
        "confirm",
        { consents: ["confirm"], shown: gate.listHeld(listedCount) },
        inputs,
      )
    : undefined;
  const why = confirm
    ? "Go ahead, once the user agrees. The token works once."
    : `Do it for real.${needs.has("approval") ? " A person is asked first." : ""}`;
  return {
    summary: `${describeState(gate)}${confirm ? "; this needs confirmation" : ""}. It would: ${plan}`,
    data: requests.length > 0 ? { requests, moreRequests } : undefined,
    resolved,
    next: [hintSameCall(call, why, {}, { dry_run: undefined, confirm, resume: call.controls.resume })],
  };
}

const describeState = ({ session }: Gate): string =>
  session.hasWritten ? "Nothing more was changed" : "Nothing was changed";

const cannotAsk = (): Failure =>
  new Failure("permission", "This call needs a person's approval, and this client cannot ask for it.", {
    suggestion: "Tell the user to do it themselves, or to use a client that supports MCP elicitation.",
  });

import { Failure } from "../../failure.js";
import { holds, type Scope } from "../../plan/expression.js";
import { pickBy, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { hintSameCall, type Invocation, type Reply } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { issueToken, redeemToken } from "../context/tokens.js";
import { Pending, type PlannedWrite, type Rehearsal } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { enforceCap } from "./caps.js";
import { preview } from "./preview.js";

/** Stands between a rehearsal and its writes. Returns the reply where the call must stop short of them. */
export async function clearToRun(
  session: Session,
  resolution: Resolution,
  rehearsal: Rehearsal,
): Promise<Reply | undefined> {
  const { writes, scope } = rehearsal;
  const { call } = session;
  const { route, tool, controls, options, settings } = call;
  if (route.risk === "read" && !tool.guards) return undefined;

  for (const guard of tool.guards ?? []) if (guard.kind === "cap") enforceCap(guard, scope);
  session.reserve(writes.length);
  const destroys = writes.find((write) => write.destroys)?.destroys;
  if (destroys && call.permissions.maxRisk !== "destructive") {
    throw new Failure("permission", `With ${destroys} this call destroys, which you are not allowed to do.`);
  }
  const asks = (kind: "confirm" | "approval"): boolean =>
    !session.cleared &&
    (tool.guards ?? []).some((guard) => guard.kind === kind && isTripped(guard.if, scope));
  const needsApproval = asks("approval");
  const needsConfirm =
    asks("confirm") || (!session.cleared && (route.risk === "destructive" || Boolean(destroys)));
  const isDryRun = controls.dry_run && route.risk !== "read";
  const isIdle = writes.length === 0 && route.risk !== "read" && !route.handler;
  if (!isDryRun && (isIdle || (!needsConfirm && !needsApproval))) return undefined;
  if (needsApproval && !isDryRun && !options.canAsk) throw cannotAsk();

  const binding = bindingOf(call, resolution, writes);
  if (isDryRun || (needsConfirm && controls.confirm === undefined)) {
    const confirm = needsConfirm
      ? await issueToken(call, "confirm", binding, settings.confirmTtlMs)
      : undefined;
    const { plan, ...shown } = await preview(session, resolution, rehearsal);
    const why = confirm ? "Go ahead, once the user agrees. The token works once." : "Do it for real.";
    const next = [hintSameCall(call, why, {}, { dry_run: undefined, confirm, resume: controls.resume })];
    return {
      ...shown,
      summary: `Nothing was changed${confirm ? "; this needs confirmation" : ""}. It would: ${plan}`,
      next,
    };
  }
  if (needsApproval && options.approval) {
    // The confirm token was spent before the person was asked.
    if (!(await redeemToken(call, "approval", binding, options.approval.token)))
      throw staleToken(call, "approval");
    if (!options.approval.granted) throw declined();
  } else {
    if (needsConfirm && !(await redeemToken(call, "confirm", binding, controls.confirm ?? ""))) {
      throw staleToken(call, "confirm token");
    }
    if (needsApproval) {
      const { plan } = await preview(session, resolution, rehearsal);
      const message = `Allow ${tool.definition.name}? It would: ${plan}\n${shorten(stringifyShown(call.given), 1000)}`;
      const token = await issueToken(call, "approval", binding, settings.confirmTtlMs);
      return { summary: "Nothing was changed; this waits for a person's approval.", ask: { message, token } };
    }
  }
  session.cleared = true;
  return undefined;
}

/** A condition that cannot be told yet counts as met. */
function isTripped(condition: string | undefined, scope: Scope): boolean {
  try {
    return holds(condition, scope);
  } catch (error) {
    if (error instanceof Pending) return true;
    throw error;
  }
}

/** The tool, the resolved arguments, and the things written to. "7d" stays "7d", since now moves on. */
function bindingOf(call: Invocation, { inputs, phrases }: Resolution, writes: PlannedWrite[]): unknown {
  const targets = writes.map(({ endpoint: { id, fields }, values }) =>
    stringifyShown([
      id,
      pickBy(values, (_, name) => fields[name]?.in === "path" || Boolean(fields[name]?.resource)),
    ]),
  );
  return [
    call.tool.definition.name,
    call.route.action,
    call.operation,
    { ...inputs, ...phrases },
    targets.sort(),
  ];
}

const staleToken = (call: Invocation, what: string): Failure =>
  new Failure(
    "validation",
    `This ${what} has expired, was used, or was given for other arguments or other things.`,
    {
      suggestion: "Get a new preview, and check that it is still what the user wants.",
      next: [hintSameCall(call, "A new preview.", {}, { resume: call.controls.resume })],
    },
  );

const cannotAsk = (): Failure =>
  new Failure("permission", "This call needs a person's approval, and this client cannot ask for it.", {
    suggestion: "Tell the user to do it themselves, or to use a client that supports MCP elicitation.",
  });

const declined = (): Failure =>
  new Failure("permission", "The person did not approve this call.", {
    suggestion: "Do not try again; ask the user what they want instead.",
  });

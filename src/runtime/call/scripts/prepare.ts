import { Failure } from "../../failure.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { refuseIfRuledOut, requireOperation } from "../catalog-tools/admit.js";
import { refuseWrongTool } from "../catalog-tools/run-tool.js";
import { describeSignature } from "../catalog-tools/signatures.js";
import { CONTROLS } from "../context/controls.js";
import type { Invocation } from "../context/invocation.js";
import type { Session } from "../requests/session.js";
import { checkGuesses } from "../resolve/guesses.js";
import { resolveRequest } from "../resolve/request.js";
import type { PreparedRequest } from "../steps/host.js";
import type { Transcript } from "./transcript.js";

interface AskedRequest {
  operation: string;
  args: Values;
  /** The arguments that only a held write can supply. */
  deferred: Values;
}

/** Checks a script's request as the catalog checks a call, with the tool's risk as the ceiling. */
export async function prepareRequest(
  session: Session,
  transcript: Transcript,
  { operation, args, deferred }: AskedRequest,
): Promise<PreparedRequest> {
  const { call } = session;
  // A request that is refused here is never sent, but checking it takes time, so the budget bounds those too.
  session.reserve(++transcript.run.asked - session.used);
  const endpoint = await requireOperation(call, operation, (closest) => describeSignature(call, closest));
  transcript.endpoints.set(operation, endpoint);
  refuseIfRuledOut(call, endpoint, { ...args, ...deferred });
  if (exceeds(endpoint.risk, call.tool.risk)) {
    // Another tool would start the script over, so it is offered only while nothing is written.
    throw refuseWrongTool(call, call.tool, endpoint, session.hasWritten ? undefined : call.given);
  }
  const control = Object.keys(args).find((name) => Object.hasOwn(CONTROLS, name));
  if (control !== undefined) {
    throw new Failure("validation", `${control} is an argument of the tool, and not of ${endpoint.id}.`, {
      suggestion: "Leave it out, or give it beside script.",
    });
  }
  const { values, resolution } = await resolveRequest(session, endpoint, args, deferred).catch(
    async (error) => {
      throw await addSignature(call, endpoint, Failure.from(error));
    },
  );
  transcript.noteResolved(resolution.resolved);
  return {
    endpoint,
    values,
    labels: resolution.labels,
    checkRead(first, allItems) {
      const read = allItems ? { value: allItems } : { value: first.response.data, source: first };
      checkGuesses(session, resolution, { ...read, writes: [], scope: {} });
      if (!allItems) transcript.pages.add(first, call.registry.schemas);
    },
  };
}

/** The signature says all that the schemas in the issues would. */
async function addSignature(call: Invocation, endpoint: Endpoint, failure: Failure): Promise<Failure> {
  const { issues, message } = failure.report;
  if (!issues) return failure;
  return failure.with({
    message: `${endpoint.id}: ${message}`,
    issues: issues.map(({ argument, problem }) => ({ argument, problem })),
    example: undefined,
    signature: await describeSignature(call, endpoint),
  });
}

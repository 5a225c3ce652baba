import { printCallee, quote } from "../../catalog/signatures/quote.js";
import { Failure } from "../../failure.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { refuseIfRuledOut, requireOperation } from "../catalog-tools/admit.js";
import { refuseWrongTool } from "../catalog-tools/run-tool.js";
import { describeSignature } from "../catalog-tools/signatures.js";
import { CONTROLS } from "../context/controls.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { listIn } from "../requests/paging/items.js";
import { pageState } from "../requests/paging/next-page.js";
import { readArgument } from "../requests/paging/page-arguments.js";
import type { Session } from "../requests/session.js";
import { checkGuesses } from "../resolve/guesses.js";
import { resolveRequest } from "../resolve/request.js";
import type { PreparedRequest } from "../steps/host.js";
import type { Transcript } from "./transcript.js";

/** A script that asks for a page this small wants only the first few items. */
const FEW = 10;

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
      if (!allItems) noteFirstPage(call, first, transcript);
    },
  };
}

/** A count over one page looks just like a count over the whole list. */
function noteFirstPage({ registry }: Invocation, page: Exchange, { firstPages }: Transcript): void {
  const { endpoint, response } = page;
  const { id, paging } = endpoint;
  const items = listIn(response.data, endpoint)?.items;
  if (!items || firstPages.get(id) === null) return;
  if (readArgument(page, paging?.argument) !== undefined && firstPages.has(id)) {
    firstPages.set(id, null);
    return;
  }
  if (Number(readArgument(page, paging?.size)) <= FEW) return;
  const { next, isSure, total, warning } = pageState(page, items, registry.schemas);
  const extent =
    total === undefined ? `items, and more ${isSure ? "follow" : "may follow"}` : `of ${total} items`;
  if (next)
    firstPages.set(
      id,
      `${printCallee(id)} gave one page, with ${items.length} ${extent}. all(${quote(id)}, args) reads every page.`,
    );
  else if (warning) firstPages.set(id, warning);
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

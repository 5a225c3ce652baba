import { ENVELOPE } from "../../text/jmespath.js";
import { type Invocation, type Reply, warn } from "../context/invocation.js";
import type { Resolution } from "../context/resolution.js";
import { listFilters } from "../hints/continuing.js";
import { hintStatus } from "../hints/status.js";
import { listIn } from "../requests/paging/items.js";
import { pageState } from "../requests/paging/next-page.js";
import type { Outcome } from "../requests/run.js";
import { fit } from "./cap.js";
import { presentFiles } from "./files.js";
import { presentHeaders } from "./headers.js";
import { chooseNext } from "./next.js";
import { buildWholeResponse, shape } from "./shape.js";
import { summarize } from "./summary.js";
import { MAX_DATA_TOKENS } from "./write-out.js";

/** Turns what a call did into what the model is told. */
export async function presentResult(
  call: Invocation,
  resolution: Resolution,
  outcome: Outcome,
): Promise<Reply> {
  const { value, source, lead } = outcome;
  const list = listIn(value, source?.endpoint);
  const state = list && source ? pageState(source, list.items, call.registry.schemas) : {};
  if (state.warning) warn(call, state.warning);
  // The summary tells a call that met trouble from one that did not, and what shaping warns of is no trouble.
  const hasWarnings = call.scope.warnings.length > 0;
  const shaped = await shape(call, outcome, list);
  const { filtering } = shaped;
  const listing = list && {
    ...state,
    count: list.items.length,
    filters: listFilters(call, source),
    filtering,
  };
  const whole = buildWholeResponse(outcome);
  const rows = filtering ? (filtering.rows ?? []) : list?.items;
  const scope = {
    ...outcome.scope,
    result: list?.isAll && whole === value ? rows : whole,
    [ENVELOPE]: whole,
  };
  const status = lead?.response.status === 202 ? await hintStatus(call, lead) : undefined;
  const summary = summarize(call, resolution, outcome, { scope, listing, hasWarnings, isUnderWay: !!status });
  const { data, cut, otherCuts = [] } = await fit(shaped.data, MAX_DATA_TOKENS);
  const cuts = cut ? [cut, ...otherCuts] : [];

  const returned = cut?.unit === "items" && list && !filtering ? cut.kept : listing?.count;
  const total =
    state.total ?? (state.next || state.warning || source?.endpoint.paging ? undefined : listing?.count);
  const isPaged = returned !== undefined && (source?.endpoint.paging || state.next || returned !== total);
  return {
    summary,
    data,
    page: isPaged ? { returned, total } : undefined,
    resolved: resolution.resolved,
    omitted: shaped.omitted,
    next: await chooseNext(call, { outcome, scope, shaped, cuts, listing, status }),
    ...presentHeaders(source ?? lead, data, status !== undefined),
    ...(await presentFiles(call, [source ?? lead, ...Object.values(outcome.parts ?? {})])),
  };
}

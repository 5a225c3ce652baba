import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import { defined, pickBy, valueAt } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Invocation, Reply } from "../context/invocation.js";
import { findId, findLabel } from "../context/naming.js";
import type { Resolution } from "../context/resolution.js";
import { listIn } from "../requests/paging/items.js";
import { pageState } from "../requests/paging/next-page.js";
import type { ItemOutcome } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { describeUpdate } from "./changes.js";
import { applyFilter } from "./filter.js";
import { shape } from "./shape.js";

const OUTCOMES = ["done", "unchanged", "failed", "unknown", "not_started"] as const;

const MIN_ROWS_TO_SHARE = 4;

type Row = Values & { outcome: (typeof OUTCOMES)[number] };

/** The result of a call over many items: one row for each. Throws if any write was left undone. */
export async function presentItems(
  session: Session,
  { resolved }: Resolution,
  items: ItemOutcome[],
): Promise<Reply> {
  const { call } = session;
  const { route, tool, controls } = call;
  const { response_filter: filter = "" } = controls;
  const isOverRows = isFilterOverRows(filter, items);
  // Where such a filter reaches into a row's own `data`, it must find every field there.
  const inner = { ...controls, response_filter: reachesIntoRows(filter) ? "data" : undefined };
  const itemCall = isOverRows ? { ...call, controls: inner } : call;
  const { rows, sharedChanges } = takeSharedChanges(
    await Promise.all(items.map((item) => session.inTurn(() => buildRow(session, itemCall, item)))),
  );
  const counts = OUTCOMES.flatMap((outcome) => {
    const count = rows.filter((row) => row.outcome === outcome).length;
    return count > 0 ? `${count} ${outcome.replace("_", " ")}` : [];
  });
  const [only, second] = route.steps.filter(({ operation, part }) => operation && !part);
  const action = only && !second ? session.endpoint(only.operation ?? "").summary : tool.definition.name;
  const summary = `${action.replace(/\.$/, "")}, for ${rows.length} ${rows.length === 1 ? "item" : "items"}: ${listed(counts)}.${sharedChanges}`;

  const undone = items.filter(({ outcome }) => !outcome);
  const cause = undone.length > 0 ? (session.halt ?? undone[0]?.failure) : undefined;
  if (!cause || (route.risk === "read" && undone.length < items.length)) {
    const input = {
      views: { whole: rows, data: rows },
      prepare: (view: unknown) => view,
      hasWritten: session.hasWritten,
    };
    const filtered = isOverRows ? applyFilter(call, filter, input) : undefined;
    return { summary, data: filtered ? filtered.data : rows, resolved };
  }
  const { errorCategory, retryAfterMs, suggestion, message } = cause.report;
  throw new Failure(
    errorCategory,
    `${summary} ${message}`,
    defined({ retryAfterMs, suggestion, data: rows }),
  );
}

const reachesIntoRows = (filter: string): boolean => /\bdata\b.*\bdata\b/s.test(filter);

/** A filter applies to each item's response, unless it is written for the result's rows, as `data[].outcome` is. */
function isFilterOverRows(filter: string, items: ItemOutcome[]): boolean {
  if (!/\bdata\s*[[|,)]/.test(filter)) return false;
  const hasLists = items.some(
    ({ outcome }) =>
      outcome &&
      (listIn(outcome.value, outcome.source?.endpoint) || Array.isArray(valueAt(outcome.value, ["data"]))),
  );
  return !hasLists || /\boutcome\b/.test(filter) || reachesIntoRows(filter);
}

/** Where many items changed in the same way, the summary says so once and the rows do not repeat it. */
function takeSharedChanges(rows: Row[]): { rows: Row[]; sharedChanges: string } {
  const done = rows.filter(({ outcome }) => outcome === "done");
  const changes = done[0]?.changes;
  if (done.length < MIN_ROWS_TO_SHARE || !changes || done.some((row) => row.changes !== changes))
    return { rows, sharedChanges: "" };
  return {
    rows: rows.map((row) => (row.outcome === "done" ? defined({ ...row, changes: undefined }) : row)),
    sharedChanges: ` For each that is done: ${changes}.`,
  };
}

async function buildRow(
  session: Session,
  call: Invocation,
  { item, outcome, failure, before }: ItemOutcome,
): Promise<Row> {
  const key = { [call.route.many === "outcome" ? "item" : (call.route.many ?? "")]: item };
  if (failure) {
    const { errorCategory, message, candidates } = failure.report;
    const row = {
      errorCategory,
      message,
      candidates: candidates?.map((one) => pickBy(one, (_, name) => name !== "call")),
    };
    return defined({
      ...key,
      outcome: failure.report.outcome === "unknown" ? "unknown" : "failed",
      ...row,
      ...key,
    });
  }
  if (!outcome) return { ...key, outcome: before ?? "not_started" };

  const { outcome: shown, changes } = await describeUpdate(session, outcome);
  const { value, source, writes } = shown;
  const { response_format: format, response_filter: filter } = call.controls;
  const isRead = call.route.risk === "read";
  const state = before === "unknown" ? before : isRead || before || writes.length > 0 ? "done" : "unchanged";
  if (isRead || format || filter || call.route.result !== undefined) {
    const list = listIn(value, source?.endpoint);
    const hasMore = list && source && pageState(source, list.items, call.registry.schemas).next !== undefined;
    const note = hasMore ? "Only the first page. Call with this item alone for the rest." : undefined;
    return defined({ ...key, outcome: state, changes, data: (await shape(call, shown, list)).data, note });
  }
  const created = source?.endpoint.role === "create" ? findId(source) : undefined;
  return defined({ ...key, outcome: state, name: findLabel(value), created, changes, ...key });
}

import type { Endpoint, ReturnedResource, Values } from "../../plan/endpoint.js";
import { isRecord, own } from "../../text/json.js";
import { words } from "../../text/words.js";
import type { Exchange } from "../context/exchange.js";
import { listIn } from "../requests/paging/items.js";
import { findLastId } from "./fill.js";

/** A resource that a call returned or changed, and so one that a hint can be about. */
export interface Subject {
  resource: string;
  /** What the response shows of it. Of a list, this is the first row. */
  record: Values;
  /** How many of its kind the result shows. */
  count: number;
  /** Reading it by itself would show no more. */
  isWhole?: boolean;
  /** The request gave its ID. */
  isRequested?: boolean;
}

/** `kept` holds the rows that a filter kept, where there was one. */
export function findSubjects({ endpoint, response }: Exchange, kept?: Set<unknown>): Subject[] {
  const requested = endpoint.fields[findLastId(endpoint) ?? ""]?.resource;
  const isAimed = endpoint.role !== "list" && endpoint.role !== "create";
  const returned = (endpoint.returns ?? []).flatMap((one): Subject[] => {
    const rows = readRows(response.data, one, endpoint, kept);
    const { isWhole, isMixed } = one;
    const resource = (isMixed && one.resource !== requested && readKind(rows[0])) || one.resource;
    const isRequested = isAimed && resource === requested && resource === endpoint.resource;
    return rows[0] ? [{ resource, record: rows[0], count: rows.length, isWhole, isRequested }] : [];
  });
  if (returned.length > 0 || requested === undefined || endpoint.risk === "read") return returned;
  return [{ resource: requested, record: {}, count: 1, isRequested: true }];
}

/** The resource that a record says it is, with `type: "episode"` or the like. */
function readKind(record: Values = {}): string | undefined {
  const kind = record.media_type ?? record.object ?? record.type ?? record.kind;
  return typeof kind === "string" ? words(kind).join(" ") : undefined;
}

function readRows(
  data: unknown,
  { path }: ReturnedResource,
  endpoint: Endpoint,
  kept?: Set<unknown>,
): Values[] {
  const spread = (value: unknown): unknown[] =>
    Array.isArray(value) ? value.filter((row) => kept?.has(row) ?? true) : [value];
  // Where the spec is silent, the response may still wrap its list or its resource.
  const wrapped = isRecord(data) && !("id" in data) && isRecord(data.data) ? ["data"] : [];
  const listed = endpoint.role === "list" ? listIn(data, endpoint)?.path : undefined;
  const keys = path.length > 0 ? path : (listed ?? wrapped);
  const values = keys.reduce(
    (rows: unknown[], key) => rows.flatMap((row) => (isRecord(row) ? spread(own(row, key)) : [])),
    spread(data),
  );
  // A bare value is an ID, or a name if it stands under a key such as `pod_names`.
  const key = /^names?$/.test(words(keys.at(-1) ?? "").at(-1) ?? "") ? "name" : "id";
  return values.flatMap((value) => {
    if (isRecord(value)) return [value];
    return keys.length > 0 && (typeof value === "string" || typeof value === "number")
      ? [{ [key]: value }]
      : [];
  });
}

import { Failure } from "../../failure.js";
import { chooseIfMatch, findIfMatchArgument } from "../../http/etag.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { render, type Scope } from "../../plan/expression.js";
import type { Merge, MergedField } from "../../plan/tool.js";
import { fingerprint, isRecord, own, pickBy, put, valueAt } from "../../text/json.js";
import type { OperationCall } from "../context/exchange.js";
import type { MergeState } from "../requests/run.js";
import type { Session } from "../requests/session.js";

export interface MergedWrite extends MergeState {
  values: Values;
  ifMatch?: string;
}

/** The read of the resource that a write is aimed at, with the write's own arguments. */
export async function prepareRead(
  session: Session,
  id: string,
  write: OperationCall,
): Promise<OperationCall> {
  const endpoint = session.lookup(id);
  const shared = pickBy(write.values, (_, name) => {
    const field = own(endpoint.fields, name);
    return (
      field !== undefined &&
      field.in === own(write.endpoint.fields, name)?.in &&
      (field.required || field.in !== "header")
    );
  });
  return { endpoint, values: await session.prepare(endpoint, shared) };
}

/** Reads the resource, and lays the call's arguments over it. */
export async function mergeValues(
  session: Session,
  endpoint: Endpoint,
  { read, fields }: Merge,
  given: Values,
  scope: Scope,
): Promise<MergedWrite> {
  const before = await session.send(await prepareRead(session, read, { endpoint, values: given }), {
    fresh: true,
  });
  const { data } = before.response;
  if (!fields.some(({ from }) => from && typeof data === "object" && valueAt(data, from) !== undefined)) {
    throw new Failure(
      "internal",
      `${read} gave none of the fields that ${endpoint.id} sets, so nothing was merged.`,
      {
        suggestion: "Tell the user that the API's response differs from its spec.",
      },
    );
  }
  const values = structuredClone(given);
  const carried: string[] = [];
  const changed: string[][] = [];
  for (const field of fields) {
    const { path, keep } = field;
    const current = readCurrent(data, field);
    const isCleared = path.some((_, index) => index > 0 && valueAt(given, path.slice(0, index)) === null);
    if (isCleared && current !== undefined && current !== null) changed.push(path);
    const wanted = editList(layOver(current, valueAt(given, path)), current, field, scope);
    if (wanted !== undefined && !isSame(wanted, current)) changed.push(path);
    const isKept =
      keep === "always" || (keep === "withSiblings" && isRecord(valueAt(given, path.slice(0, -1))));
    const value = wanted === undefined && isKept ? current : wanted;
    if (value === undefined || isCleared) continue;
    putAt(values, path, value);
    // What the API gave goes back as it is, even where it does not fit the spec.
    if (value !== valueAt(given, path) && (wanted === undefined || typeof value === "object"))
      carried.push(path.join("."));
  }
  const ifMatch = chooseIfMatch(before.response, endpoint);
  const etagArgument = findIfMatchArgument(endpoint) ?? "";
  if (own(endpoint.fields, etagArgument)?.required) values[etagArgument] ??= ifMatch;
  return { before, changed, ifMatch, values: await session.prepare(endpoint, values, carried) };
}

/** A field's present value, in the form that a request gives it. */
function readCurrent(data: unknown, { from, pick, omit }: MergedField): unknown {
  const value = from && valueAt(data, from);
  if (omit && isRecord(value)) return pickBy(value, (_, key) => !omit.includes(key));
  const refer = (record: unknown): unknown => (pick && isRecord(record) ? own(record, pick) : record);
  return Array.isArray(value) ? value.map(refer) : refer(value);
}

/** Objects are merged key by key. Any other value replaces the present one. */
function layOver(current: unknown, given: unknown): unknown {
  if (!isRecord(current) || !isRecord(given)) return given;
  const merged = { ...current };
  for (const [key, value] of Object.entries(given)) put(merged, key, layOver(own(current, key), value));
  return merged;
}

const toList = (value: unknown): unknown[] => [value ?? []].flat();

/** Applies `add_<field>` and `remove_<field>` to the list that was given, or else to the present one. */
function editList(given: unknown, current: unknown, { add, remove }: MergedField, scope: Scope): unknown {
  const [added, removed] = [toList(render(add, scope)), toList(render(remove, scope))];
  if (added.length + removed.length === 0) return given;
  const items = toList(given === undefined ? current : given).filter(
    (item) => !removed.some((one) => matches(item, one)),
  );
  for (const one of added) if (!items.some((item) => matches(item, one))) items.push(one);
  return items;
}

/** An object matches an item that has all of its fields, so `{ name: "bug" }` matches a whole label. */
const matches = (item: unknown, wanted: unknown): boolean =>
  isSame(
    isRecord(item) && isRecord(wanted) && Object.keys(wanted).length > 0 ? layOver(item, wanted) : wanted,
    item,
  );

/** An ID may be a number in a request and text in a response, and an empty list may come as null. */
export function isSame(first: unknown, second: unknown): boolean {
  const normalize = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.length > 0 ? value.map(normalize) : null;
    if (isRecord(value))
      return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, normalize(part)]));
    return typeof value === "number" ? String(value) : value;
  };
  return second !== undefined && fingerprint(normalize(first)) === fingerprint(normalize(second));
}

function putAt(record: Values, [key = "", ...rest]: string[], value: unknown): void {
  const inner = own(record, key) ?? {};
  put(record, key, rest.length === 0 ? value : inner);
  if (rest.length > 0) putAt(inner as Values, rest, value);
}

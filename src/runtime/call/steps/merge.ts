import { Failure } from "../../failure.js";
import { chooseIfMatch, findIfMatchArgument } from "../../http/etag.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { render, type Scope } from "../../plan/expression.js";
import type { Merge, MergedField } from "../../plan/tool.js";
import { fingerprint, isRecord, own, pickBy, put, putAt, valueAt } from "../../text/json.js";
import { REFERENCE_NAMES } from "../../text/labels.js";
import type { Exchange, OperationCall } from "../context/exchange.js";
import { readAllPages } from "../requests/paging/walk.js";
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
  merge: Merge,
  given: Values,
  scope: Scope,
): Promise<MergedWrite> {
  const before = await readResource(session, merge, { endpoint, values: given });
  const values = structuredClone(given);
  const carried: { path: string[]; value: unknown }[] = [];
  const changed: string[][] = [];
  let isBodyAsked = false;
  for (const field of merge.fields) {
    const { path, keep } = field;
    const asked = {
      value: valueAt(given, path),
      added: toList(render(field.add, scope)),
      removed: toList(render(field.remove, scope)),
    };
    const current = readCurrent(before, field, [...toList(asked.value), ...asked.added, ...asked.removed][0]);
    if (path.some((_, index) => index > 0 && valueAt(given, path.slice(0, index)) === null)) {
      // The call clears the object that holds this field.
      if (current !== undefined && current !== null) changed.push(path);
      continue;
    }
    const wanted = editList(layOver(current, asked.value), current, asked);
    isBodyAsked ||= wanted !== undefined;
    if (wanted !== undefined && !isSame(wanted, current)) changed.push(path);
    const isKept =
      keep === "always" || (keep === "withSiblings" && isRecord(valueAt(given, path.slice(0, -1))));
    const value = wanted === undefined && isKept ? current : wanted;
    if (value === undefined) continue;
    putAt(values, path, value);
    if (value !== asked.value) carried.push({ path, value });
  }
  // Some updates take their new values in the query, and the read says nothing about those.
  if (!isBodyAsked) changed.push(...listQueryValues(endpoint, before.endpoint, given).map((name) => [name]));
  const ifMatch = chooseIfMatch(before.response, endpoint);
  const etagArgument = findIfMatchArgument(endpoint) ?? "";
  if (own(endpoint.fields, etagArgument)?.required) values[etagArgument] ??= ifMatch;

  // What the API gave goes back as it is, even if it does not fit the spec or is a date in another form.
  const prepared = await session.prepare(
    endpoint,
    values,
    carried.map(({ path }) => path.join(".")),
  );
  for (const { path, value } of carried) {
    if (typeof value === "string" && typeof valueAt(prepared, path) === "string")
      putAt(prepared, path, value);
  }
  return { before, changed, ifMatch, values: prepared };
}

const listQueryValues = (write: Endpoint, read: Endpoint, given: Values): string[] =>
  Object.keys(given).filter((name) => own(write.fields, name)?.in === "query" && !own(read.fields, name));

/** A list that comes in pages is read to its end, or the write would drop the later pages. */
async function readResource(
  session: Session,
  { read, fields }: Merge,
  write: OperationCall,
): Promise<Exchange> {
  const request = await prepareRead(session, read, write);
  const { paging, items: listPath } = request.endpoint;
  const { first, items } = paging
    ? await readAllPages(session, request, { fresh: true })
    : { first: await session.send(request, { fresh: true }), items: undefined };
  const whole = { data: structuredClone(first.response.data) };
  if (items && listPath && whole.data) putAt(whole, ["data", ...listPath], items);
  const isUsable = ({ from }: MergedField): boolean =>
    from !== undefined && valueAt(whole.data, from) !== undefined;
  if (typeof whole.data === "object" && (fields.some(isUsable) || fields.every(({ from }) => !from)))
    return { ...first, response: { ...first.response, ...whole } };
  throw differsFromSpec(`${read} gave none of the fields that ${write.endpoint.id} sets`);
}

const differsFromSpec = (problem: string): Failure =>
  new Failure("internal", `${problem}, so nothing was merged or written.`, {
    suggestion: "Tell the user that the API's response differs from its spec.",
  });

/** A field's present value, in the form that a request gives it. `sample` is a value that the call gave for it. */
function readCurrent({ endpoint, response }: Exchange, field: MergedField, sample: unknown): unknown {
  const { from, omit } = field;
  const value = from && valueAt(response.data, from);
  if (omit && isRecord(value)) return pickBy(value, (_, key) => !omit.includes(key));
  const refer = (record: unknown): unknown => {
    if (!isRecord(record)) return record;
    const key = field.isUntyped && sample !== undefined ? chooseKeyLike(sample, record) : field.pick;
    if (key !== undefined && !Object.hasOwn(record, key))
      throw differsFromSpec(`${endpoint.id} gave ${from?.join(".") || "a record"} without its ${key}`);
    return key === undefined ? record : record[key];
  };
  return Array.isArray(value) ? value.map(refer) : refer(value);
}

function chooseKeyLike(sample: unknown, record: Values): string | undefined {
  if (typeof sample === "object") return undefined;
  const mayBeName = typeof sample === "string" && typeof record.id !== "string";
  return (mayBeName ? REFERENCE_NAMES.find((key) => Object.hasOwn(record, key)) : undefined) ?? "id";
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
function editList(
  given: unknown,
  current: unknown,
  { added, removed }: { added: unknown[]; removed: unknown[] },
): unknown {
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

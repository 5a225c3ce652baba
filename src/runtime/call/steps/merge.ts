import { Failure } from "../../failure.js";
import { chooseIfMatch, findIfMatchArgument } from "../../http/etag.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import { render, type Scope } from "../../plan/expression.js";
import type { Merge, MergedField } from "../../plan/tool.js";
import { isRecord, own, pickBy, putAt, valueAt } from "../../text/json.js";
import { REFERENCE_NAMES } from "../../text/labels.js";
import type { Exchange, OperationCall } from "../context/exchange.js";
import { warn } from "../context/invocation.js";
import { readAllPages } from "../requests/paging/walk.js";
import type { MergeState } from "../requests/run.js";
import type { Session } from "../requests/session.js";
import { editList, findEditDoubt, isSame, layOver, toList } from "./merge-values.js";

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
  const exact = restoreIntegers(before);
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
    const current = readCurrent(exact, field, [...toList(asked.value), ...asked.added, ...asked.removed][0]);
    if (path.some((_, index) => index > 0 && valueAt(given, path.slice(0, index)) === null)) {
      // The call clears the object that holds this field.
      if (current !== undefined && current !== null) changed.push(path);
      continue;
    }
    const doubt = asked.value === undefined ? findEditDoubt(path.at(-1) ?? "", current, asked) : undefined;
    if (doubt) warn(session.call, doubt);
    const wanted = editList(layOver(current, asked.value), current, asked);
    isBodyAsked ||= wanted !== undefined;
    if (wanted !== undefined && !isSame(wanted, current)) changed.push(path);
    const isKept =
      keep === "always" || (keep === "withSiblings" && isRecord(valueAt(given, path.slice(0, -1))));
    const needsCurrent =
      isRecord(asked.value) ||
      (asked.value === undefined && (isKept || asked.added.length + asked.removed.length > 0));
    if (needsCurrent && isBlank(before, merge.fields))
      throw differsFromSpec(`${merge.read} gave none of the fields that ${endpoint.id} sets`);
    const value = wanted === undefined && isKept ? current : wanted;
    if (value === undefined) continue;
    putAt(values, path, value);
    if (value !== asked.value) carried.push({ path, value });
  }
  changed.push(...listUndeclared(merge.fields, given));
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

/** The keys that a call sets in a merged object, though the spec does not name them. They count as changes. */
function listUndeclared(fields: MergedField[], value: unknown, path: string[] = []): string[][] {
  const within = fields.filter((field) => path.every((key, depth) => field.path[depth] === key));
  if (within.length === 0) return path.length > 1 && value !== undefined ? [path] : [];
  if (!isRecord(value) || within.some((field) => field.path.length === path.length)) return [];
  return Object.entries(value).flatMap(([key, part]) => listUndeclared(within, part, [...path, key]));
}

const listQueryValues = (write: Endpoint, read: Endpoint, given: Values): string[] =>
  Object.keys(given).filter((name) => own(write.fields, name)?.in === "query" && !own(read.fields, name));

/** A list that comes in pages is read to its end, or the write would drop the later pages. */
async function readResource(session: Session, { read }: Merge, write: OperationCall): Promise<Exchange> {
  const request = await prepareRead(session, read, write);
  const { paging, items: listPath } = request.endpoint;
  const { first, items } = paging
    ? await readAllPages(session, request, { fresh: true })
    : { first: await session.send(request, { fresh: true }), items: undefined };
  const whole = { data: structuredClone(first.response.data) };
  if (items && listPath && whole.data) putAt(whole, ["data", ...listPath], items);
  if (typeof whole.data !== "object") throw differsFromSpec(`${read} gave no record`);
  return { ...first, response: { ...first.response, ...whole } };
}

/** Whether the response has none of the fields that the spec promised, as when it is wrapped unannounced. */
const isBlank = ({ response }: Exchange, fields: MergedField[]): boolean =>
  fields.some(({ from }) => from) &&
  !fields.some(({ from }) => from && valueAt(response.data, from) !== undefined);

/** An integer beyond 2^53 is read as text. It must go back as an integer, also where no schema says so. */
function restoreIntegers(read: Exchange): Exchange {
  const data = structuredClone(read.response.data);
  for (const path of read.response.longIntegers ?? []) {
    const digits = valueAt(data, path);
    if (typeof digits === "string" && /^-?\d+$/.test(digits)) putAt(data as Values, path, BigInt(digits));
  }
  return { ...read, response: { ...read.response, data } };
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

import type { Endpoint } from "../../plan/endpoint.js";
import { isRecord } from "../../text/json.js";

type Body = Record<string, unknown>;

/** The keys of an envelope, as opposed to those that hold the payload. */
const ENVELOPE_KEY =
  /^(ok|success|status.*|err(?!ors?_?count).*|.*code|messages?|msg|details?|description|reason|type|title|warnings?|meta|.*metadata|extensions|jsonrpc|time(stamp)?|((request|trace|correlation)_?)?id|.*url)$/i;
const EXPLANATION = /^(err|message|msg|description|reason)/i;

const isEmpty = (value: unknown): boolean =>
  !value || value === "0" || (typeof value === "object" && Object.keys(value).length === 0);

/** The values in a body apart from its envelope. A `false` counts, since `valid: false` is a result. */
const listPayloadValues = (body: Body): unknown[] =>
  Object.entries(body).flatMap(([key, value]) =>
    ENVELOPE_KEY.test(key) || (isEmpty(value) && value !== false) ? [] : [value],
  );

function hasError(body: Body, { items }: Endpoint): boolean {
  // An operation may well list errors, or count them.
  const errors = items?.[0] === "errors" || typeof body.errors === "number" ? undefined : body.errors;
  return [body.error, errors, body.errcode, body.error_code].some((value) => !isEmpty(value));
}

/** Whether a successful status came with a body that says the request itself failed. */
export function reportsFailure(body: unknown, endpoint: Endpoint): boolean {
  if (!isRecord(body)) return false;
  if (body.jsonrpc) return !isEmpty(body.error);
  // A resource with an ID reports its own state: a failed job or payment was still read or created.
  if (!isEmpty(body.id)) return false;
  const flag = body.ok ?? body.success;
  if (flag === true) return false;

  const isRead = endpoint.risk === "read";
  const isBare = (): boolean => listPayloadValues(body).length === 0;
  const isExplained = (): boolean =>
    Object.keys(body).some((key) => EXPLANATION.test(key) && !isEmpty(body[key]));
  if (flag === false || flag === "false") return !isRead || isBare() || isExplained();
  if (typeof body.status !== "string") return hasError(body, endpoint) && isBare();

  const status = body.status.toLowerCase();
  // JSend's "fail" has its reasons in `data`.
  if (status === "fail" && isRecord(body.data)) return true;
  // In a read, `status: "failed"` is usually the state that was asked for.
  if (isRead) return (status === "error" || status === "fail") && isBare() && isExplained();
  return /^(error|fail(ed|ure)?)$/.test(status) && isBare();
}

/** A failure that also lists or counts items, as a batch does, may have done part of its work. */
export const mayBePartial = (body: unknown): boolean =>
  isRecord(body) && listPayloadValues(body).some((value) => value && typeof value !== "string");

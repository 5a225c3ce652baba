import type { Endpoint } from "../../plan/endpoint.js";
import { isRecord, pickBy } from "../../text/json.js";
import type { ApiRequest } from "../send.js";
import { findErrorCodes } from "./error-body.js";
import { classifyCode, classifyMessage, findResultCode, type ResultCode } from "./result-code.js";

type Body = Record<string, unknown>;

/** The keys of an envelope, as opposed to those that hold the payload. */
const ENVELOPE_KEY =
  /^(ok|success|status.*|err(?!ors?_?count).*|.*code|messages?|msg|details?|description|reason|type|title|warnings?|meta|.*metadata|extensions|jsonrpc|time(stamp)?|((request|trace|correlation)_?)?id|.*url)$/i;
/** The key under which an envelope holds its payload. */
const PAYLOAD_KEY = /^(data|datos|dados|results?|payload|body|response|content|obj|value)$/i;
const EXPLANATION = /^(err|message|msg|description|reason)/i;

const isEmpty = (value: unknown): boolean =>
  !value ||
  (typeof value === "string" && /^0+$/.test(value)) ||
  (typeof value === "object" && Object.keys(value).length === 0);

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

/** `doubtful` is a result code that probably means failure, although some APIs use it for success. */
export type Verdict = "succeeded" | "failed" | "doubtful";

/** Judges the body of a 2xx response, which may still say that the request itself failed. */
export function judgeBody(
  body: unknown,
  status: number,
  request: ApiRequest,
  successCodes: string[],
): Verdict {
  if (matchesErrorRule(body, status, request)) return "failed";
  if (!isRecord(body)) return "succeeded";
  if (body.jsonrpc) return isEmpty(body.error) ? "succeeded" : "failed";
  // A resource with an ID reports its own state: a failed job or payment was still read or created.
  if (!isEmpty(body.id)) return "succeeded";
  const result = findResultCode(body);
  if (result && successCodes.length > 0) return successCodes.includes(result.code) ? "succeeded" : "failed";
  const flag = body.ok ?? body.success;
  if (flag === true) return "succeeded";
  if (statesFailure(body, flag, request.endpoint)) return "failed";
  return result ? judgeResultCode(body, result, request.endpoint) : "succeeded";
}

/**
 * A rule that names this status matches its code anywhere in the body. A rule without a status was perhaps
 * written for error responses, so it matches only the envelope's own code, and never a field of a resource.
 */
function matchesErrorRule(body: unknown, status: number, { errorRules }: ApiRequest): boolean {
  return errorRules.some(({ status: statuses, code = "" }) => {
    if (statuses) return statuses.includes(status) && findErrorCodes(body).includes(code);
    if (!isRecord(body) || !isEmpty(body.id)) return false;
    const envelope = listPayloadValues(body).length === 0 ? body : { error: body.error };
    return findResultCode(body)?.code === code || findErrorCodes(envelope).includes(code);
  });
}

function judgeResultCode(body: Body, { code, message, keys }: ResultCode, { risk }: Endpoint): Verdict {
  const kind = classifyCode(code);
  const said = classifyMessage(message);
  const isNoError = kind === "zero" && /^err/i.test(keys[0] ?? "");
  if (kind === "success" || isNoError || (said === "success" && kind !== "error")) return "succeeded";
  const filled = Object.keys(body).filter(
    (key) => !keys.includes(key) && !ENVELOPE_KEY.test(key) && !isEmpty(body[key]),
  );
  // Fields beside the envelope's make it a resource that has a code, such as a country or a logged request.
  if (filled.some((key) => !PAYLOAD_KEY.test(key))) return "succeeded";
  const isBare = filled.length === 0;
  const hasPayloadKey = Object.keys(body).some((key) => PAYLOAD_KEY.test(key));

  // A few APIs use 0 for failure. A message with a number, such as "0 failed", is a report instead.
  if (kind === "zero") return isBare && said === "failure" && !/\d/.test(message) ? "doubtful" : "succeeded";
  if (kind === "error") return message || hasPayloadKey || risk !== "read" ? "failed" : "succeeded";
  // A word with a message, and no sign of an envelope, may be a coupon or a short link.
  if (!hasPayloadKey && !/^\d+$/.test(code) && said !== "failure") return "succeeded";
  if (said === "failure") return isBare ? "failed" : "doubtful";
  if (!isBare) return "succeeded";
  if (kind === "unsure") return message ? "doubtful" : "succeeded";
  return message || hasPayloadKey ? "failed" : "succeeded";
}

/** Whether a flag, a `status` in words or an `error` field says that the request failed. */
function statesFailure(body: Body, flag: unknown, endpoint: Endpoint): boolean {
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
export function mayBePartial(body: unknown): boolean {
  if (!isRecord(body)) return false;
  const codeKeys = findResultCode(body)?.keys ?? [];
  const rest = pickBy(body, (_, key) => !codeKeys.includes(key));
  return listPayloadValues(rest).some((value) => value && typeof value !== "string");
}

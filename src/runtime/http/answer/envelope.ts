import { isRecord } from "../../json.js";
import type { Endpoint } from "../../plan/endpoint.js";

/** The keys with which APIs wrap an answer, as against those that hold one. */
const WRAPPING =
  /^(ok|success|status.*|err.*|.*code|message.?|msg|details?|description|reason|type|title|warnings?|meta.*|.*metadata|extensions|jsonrpc|time.*|(request|trace|correlation)_?id|.*url)$/i;

const isEmpty = (value: unknown): boolean =>
  !value || (typeof value === "object" && Object.keys(value).length === 0);

/** What a body holds beyond its wrapping. */
const substanceOf = (body: Record<string, unknown>): unknown[] =>
  Object.entries(body).flatMap(([key, value]) => (WRAPPING.test(key) || isEmpty(value) ? [] : [value]));

/** Whether a successful status came with a body that says the request itself failed. */
export function saysItFailed(data: unknown, { risk, items }: Endpoint): boolean {
  if (!isRecord(data)) return false;
  if (data.jsonrpc) return !isEmpty(data.error);
  // A thing with an ID reports on itself: a failed job or payment was still read, or made.
  if (!isEmpty(data.id)) return false;
  const flag = data.ok ?? data.success;
  if (flag === true) return false;
  if (flag === false || flag === "false") return true;

  const status = typeof data.status === "string" ? data.status.toLowerCase() : undefined;
  const hasError = ["error", "errors", "errcode", "error_code"].some(
    (key) => key !== items?.[0] && !isEmpty(data[key]) && data[key] !== "0",
  );
  if (status === "fail")
    return risk !== "read" || Object.keys(data).every((key) => key === "data" || WRAPPING.test(key));
  // To a read, any other status is the news that it asked for.
  const isFailedStatus = status === "error" || (risk !== "read" && /^fail(ed|ure)$/.test(status ?? ""));
  const isVerdict = Object.entries(data).some(
    ([key, value]) => typeof value === "boolean" && !WRAPPING.test(key),
  );
  return (status === undefined ? hasError : isFailedStatus) && !isVerdict && substanceOf(data).length === 0;
}

/** A failure that also lists or counts things, as a batch does, may have done part of its work. */
export const mayBePartial = (data: unknown): boolean =>
  isRecord(data) && substanceOf(data).some((value) => typeof value !== "string");

import type { ErrorCategory } from "../../plan/endpoint.js";
import type { CallScope } from "../../types.js";
import { fitsDeadline } from "../waiting.js";
import type { WireResponse } from "../wire/wire.js";
import { isSpent, readRetryAfter } from "./rate-limit.js";

const BY_STATUS: Record<number, ErrorCategory> = {
  401: "auth",
  402: "business",
  403: "permission",
  404: "not_found",
  407: "internal",
  408: "timeout",
  409: "conflict",
  410: "not_found",
  412: "conflict",
  423: "conflict",
  425: "transient",
  428: "conflict",
  429: "rate_limit",
  451: "permission",
  501: "internal",
  504: "timeout",
  505: "internal",
};

const RATE_LIMITED = /rate.?limit|too.many.requests|throttl/i;

/** Categorizes a failure that came with a 2xx status. The first matching pattern wins. */
const BY_WORDS: [RegExp, ErrorCategory][] = [
  [RATE_LIMITED, "rate_limit"],
  [/(internal|fatal|server).error|unavailable|time.?out|timed.out|系统(繁忙|异常|错误)/i, "transient"],
  [
    /not.authed|unauthenticated|unauthori[sz]ed|(invalid|missing|bad).(auth|(access.)?token|(api.?)?key|credential)|token.(revoked|expired)/i,
    "auth",
  ],
  [/scope|forbidden|permission|denied|not.allowed|not.authori[sz]ed|restricted/i, "permission"],
  [/not.?found|no.such|does.not.exist/i, "not_found"],
  [/already|taken|conflict|duplicate/i, "conflict"],
  [/invalid|missing|required|too.(long|short|large)|malformed|validation/i, "validation"],
];

const byStatus = (status: number): ErrorCategory =>
  BY_STATUS[status] ?? (status >= 500 ? "transient" : "validation");

/** `words` is the API's explanation, and `codes` its error codes. */
export function categorize(
  { status, headers }: WireResponse,
  words: string,
  codes: string[],
  scope: CallScope,
): ErrorCategory {
  if (status < 300) {
    const stated = codes.find((code) => /^[45]\d\d$/.test(code));
    // In an envelope, 500 is the usual code for any refusal, so there the message says more.
    if (stated && stated !== "500") return byStatus(Number(stated));
    return BY_WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? "business";
  }
  const waitMs = readRetryAfter(headers);
  const isLimited =
    (status === 403 && (waitMs !== undefined || isSpent(headers) || RATE_LIMITED.test(words))) ||
    (status === 400 && codes.some((code) => /throttl|rate.?limit.?exceeded/i.test(code))) ||
    (status === 503 && waitMs !== undefined && !fitsDeadline(scope, waitMs));
  return isLimited ? "rate_limit" : byStatus(status);
}

/** Whether the same request may well succeed later. */
export const isTemporary = (category: ErrorCategory): boolean =>
  category === "rate_limit" || category === "timeout" || category === "transient";

import { Failure } from "../../failure.js";
import { defined } from "../../json.js";
import { REDACTED } from "../../observe/secrets.js";
import type { ErrorCategory } from "../../plan/endpoint.js";
import { listed, shorten } from "../../words.js";
import { secretsIn } from "../auth/schemes.js";
import { type ApiRequest, isWrite } from "../send.js";
import { inSeconds } from "../waiting.js";
import type { Reply } from "../wire/wire.js";
import type { Redact } from "./decode.js";
import { mayBePartial } from "./envelope.js";
import { codesIn, explain, issuesIn } from "./explain.js";
import { isSpent, retryAfterOf } from "./rate-limit.js";
import { wordsOf } from "./text.js";

const MAX_EXPLANATION = 1_200;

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

/** For a failure that came with a successful status. The first that matches counts. */
const BY_WORDS: [RegExp, ErrorCategory][] = [
  [RATE_LIMITED, "rate_limit"],
  [/(internal|fatal|server).error|unavailable|time.?out|timed.out/i, "transient"],
  [
    /not.authed|unauthenticated|unauthori[sz]ed|(invalid|missing|bad).(auth|(access.)?token|(api.?)?key|credential)|token.(revoked|expired)/i,
    "auth",
  ],
  [/scope|forbidden|permission|denied|not.allowed|not.authori[sz]ed|restricted/i, "permission"],
  [/not.?found|no.such|does.not.exist/i, "not_found"],
  [/already|taken|conflict|duplicate/i, "conflict"],
  [/invalid|missing|required|too.(long|short|large)|malformed|validation/i, "validation"],
];

const SUGGESTIONS: Partial<Record<ErrorCategory, string>> = {
  validation: "Change the arguments as the API says, then call again.",
  not_found:
    "Check the ID or name; a list or search shows what exists. Some APIs also say this for what the credential may not see.",
  conflict: "Read the thing's current state, then decide whether the change is still needed.",
  business: "The same call will be refused again. Tell the user why, or find another way.",
  timeout: "Try again in a moment, asking for less.",
  transient: "The fault is on the API's side. Try again in a moment; if it goes on, tell the user.",
  internal: "The call cannot work as the server is set up. Tell the user.",
};

/** The failure for an answer in which the API said no. */
export async function refusalOf(
  reply: Reply,
  data: unknown,
  request: ApiRequest,
  redact: Redact,
): Promise<Failure> {
  const { status, headers } = reply;
  const codes = codesIn(data);
  const words = typeof data === "string" && /^\s*</.test(data) ? await wordsOf(data) : explain(data);
  const category = categoryOf(reply, codes, words);
  const challenge = /error(_description)?=/.test(headers["www-authenticate"] ?? "")
    ? headers["www-authenticate"]
    : "";
  const said = redact([words, challenge].filter(Boolean).join("; "));
  const explanation = shorten(
    category === "auth" ? withoutShortSecrets(said, request) : said,
    MAX_EXPLANATION,
  );

  const isRetryable = ["rate_limit", "timeout", "transient"].includes(category);
  const retryAfterMs = isRetryable ? retryAfterOf(headers, category === "rate_limit") : undefined;
  const issues = category === "validation" || category === "conflict" ? issuesIn(data, request.endpoint) : [];
  const isUnsure =
    status >= 500 ||
    (status < 300 && (category === "transient" || category === "timeout" || mayBePartial(data)));
  const { STATUS_CODES } = await import("node:http");
  const lead =
    status < 300
      ? `The API answered ${status} but says that it failed`
      : `The API answered ${status} ${STATUS_CODES[status] ?? ""}`.trim();
  const details = defined({
    isRetryable,
    outcome: isWrite(request) && isUnsure ? ("unknown" as const) : ("not_applied" as const),
    retryAfterMs,
    issues: issues.length > 0 ? issues : undefined,
    suggestion: suggestionFor(category, request, retryAfterMs),
  });
  return new Failure(
    category,
    explanation ? `${lead}: ${explanation.replace(/(?<![.!?…])$/, ".")}` : `${lead}.`,
    details,
    { status, codes },
  );
}

function categoryOf({ status, headers }: Reply, codes: string[], words: string): ErrorCategory {
  if (status < 300) {
    const stated = codes.find((code) => /^[45]\d\d$/.test(code));
    return stated
      ? byStatus(Number(stated))
      : (BY_WORDS.find(([pattern]) => pattern.test(words))?.[1] ?? "business");
  }
  const saysToWait = retryAfterOf({ "retry-after": headers["retry-after"] ?? "" }) !== undefined;
  if (status === 403 && (saysToWait || isSpent(headers) || RATE_LIMITED.test(words))) return "rate_limit";
  if (status === 400 && codes.some((code) => /throttl|rate.?limit.?exceeded/i.test(code)))
    return "rate_limit";
  return status === 503 && saysToWait ? "rate_limit" : byStatus(status);
}

const byStatus = (status: number): ErrorCategory =>
  BY_STATUS[status] ?? (status >= 500 ? "transient" : "validation");

function suggestionFor(
  category: ErrorCategory,
  { access }: ApiRequest,
  retryAfterMs?: number,
): string | undefined {
  if (category === "auth") return access.advice();
  if (category === "rate_limit")
    return `Wait ${retryAfterMs ? inSeconds(retryAfterMs) : "a little"}, then call again. Other calls may meet the same limit.`;
  if (category !== "permission") return SUGGESTIONS[category];
  if (access.keys.length === 0) return access.advice();
  const scopes = access.keys.flatMap((key) => key.scopes);
  const needs = scopes.length > 0 ? ` The spec asks for the scope ${listed(scopes)}.` : "";
  return `The credential may not do this.${needs} Ask the user for access; trying again will not help.`;
}

/** A secret too short to hide everywhere is still hidden where the API is talking about it. */
function withoutShortSecrets(text: string, { access }: ApiRequest): string {
  const secrets = access.keys.flatMap(({ pieces }) => secretsIn(pieces));
  return text.replace(/[\p{L}\p{N}_-]+/gu, (word) => (secrets.includes(word) ? REDACTED : word));
}

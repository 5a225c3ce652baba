import { Failure } from "../../failure.js";
import type { ErrorCategory } from "../../plan/endpoint.js";
import { REDACTED } from "../../telemetry/secrets.js";
import { defined } from "../../text/json.js";
import { listed, shorten } from "../../text/words.js";
import { secretsIn } from "../auth/schemes.js";
import { type ApiRequest, isWrite } from "../send.js";
import { inSeconds } from "../waiting.js";
import type { Reply } from "../wire/wire.js";
import { categoryOf, isPassing } from "./category.js";
import type { Redact } from "./decode.js";
import { mayBePartial } from "./envelope.js";
import { codesIn, explain, issuesIn } from "./explain.js";
import { retryAfterOf } from "./rate-limit.js";
import { wordsOf } from "./text.js";

const MAX_EXPLANATION = 1_200;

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
  const words = redact(await wordsIn(reply, data));
  const category = categoryOf(reply, words, codes, request.scope);
  const isAboutCredential = category === "auth" || category === "permission";
  const explanation = shorten(
    isAboutCredential ? withoutShortSecrets(words, request) : words,
    MAX_EXPLANATION,
  );
  const retryAfterMs = isPassing(category) ? retryAfterOf(headers, category === "rate_limit") : undefined;
  const issues = category === "validation" || category === "conflict" ? issuesIn(data, request.endpoint) : [];
  const details = defined({
    isRetryable: isPassing(category),
    outcome:
      isWrite(request) && mayHaveActed(status, category, data)
        ? ("unknown" as const)
        : ("not_applied" as const),
    retryAfterMs,
    issues: issues.length > 0 ? issues : undefined,
    suggestion: suggestionFor(category, request, retryAfterMs),
  });
  return new Failure(category, await messageOf(status, explanation), details, { status, codes });
}

async function wordsIn({ headers }: Reply, data: unknown): Promise<string> {
  const inBody = typeof data === "string" && /^\s*</.test(data) ? await wordsOf(data) : explain(data);
  // OAuth has its reasons in this header: https://www.rfc-editor.org/rfc/rfc6750#section-3
  const inChallenge = /\berror=.*/.exec(headers["www-authenticate"] ?? "")?.[0];
  return [inBody, inChallenge].filter(Boolean).join("; ");
}

function mayHaveActed(status: number, category: ErrorCategory, data: unknown): boolean {
  if (status >= 300) return status >= 500;
  return ["transient", "timeout", "internal"].includes(category) || mayBePartial(data);
}

async function messageOf(status: number, explanation: string): Promise<string> {
  const { STATUS_CODES } = await import("node:http");
  const gloss = status < 300 ? "but says that it failed" : STATUS_CODES[status];
  const lead = ["The API answered", status, gloss].filter(Boolean).join(" ");
  return (explanation ? `${lead}: ${explanation}` : lead).replace(/(?<![.!?…])$/, ".");
}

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

import { Failure } from "../../failure.js";
import type { ErrorCategory } from "../../plan/endpoint.js";
import { REDACTED } from "../../telemetry/secrets.js";
import { defined } from "../../text/json.js";
import { listed, shorten } from "../../text/words.js";
import { listSecrets } from "../auth/schemes.js";
import { type ApiRequest, isWrite } from "../send.js";
import { inSeconds } from "../waiting.js";
import type { WireResponse } from "../wire/wire.js";
import { categorize, isTemporary } from "./category.js";
import type { Redact } from "./decode.js";
import { mayBePartial } from "./envelope.js";
import { findErrorCodes, findFieldIssues, flattenErrorBody } from "./error-body.js";
import { readRetryAfter } from "./rate-limit.js";
import { stripMarkup } from "./text.js";

const MAX_EXPLANATION = 1_200;

const SUGGESTIONS: Partial<Record<ErrorCategory, string>> = {
  validation: "Change the arguments as the API says, then call again.",
  not_found:
    "Check the ID or name; a list or search shows what exists. Some APIs also say this for what the credential may not see.",
  conflict: "Read the resource's current state, then decide whether the change is still needed.",
  business: "The same call will be refused again. Tell the user why, or find another way.",
  timeout: "Try again in a moment, asking for less.",
  transient: "The fault is on the API's side. Try again in a moment; if it goes on, tell the user.",
  internal: "The call cannot work as the server is set up. Tell the user.",
};

/** Builds the failure for an error response. */
export async function explainRefusal(
  reply: WireResponse,
  data: unknown,
  request: ApiRequest,
  redact: Redact,
): Promise<Failure> {
  const { status, headers } = reply;
  const codes = findErrorCodes(data);
  const words = redact(await readExplanation(reply, data));
  const category = categorize(reply, words, codes, request.scope);
  const isAboutCredential = category === "auth" || category === "permission";
  const explanation = shorten(
    isAboutCredential ? withoutShortSecrets(words, request) : words,
    MAX_EXPLANATION,
  );
  const retryAfterMs = isTemporary(category) ? readRetryAfter(headers, category === "rate_limit") : undefined;
  const issues =
    category === "validation" || category === "conflict" ? findFieldIssues(data, request.endpoint) : [];
  const details = defined({
    isRetryable: isTemporary(category),
    outcome:
      isWrite(request) && mayHaveActed(status, category, codes, data)
        ? ("unknown" as const)
        : ("not_applied" as const),
    retryAfterMs,
    issues: issues.length > 0 ? issues : undefined,
    suggestion: suggestRemedy(category, request, retryAfterMs),
  });
  return new Failure(category, await writeMessage(status, explanation), details, { status, codes });
}

async function readExplanation({ headers }: WireResponse, data: unknown): Promise<string> {
  const inBody =
    typeof data === "string" && /^\s*</.test(data) ? await stripMarkup(data) : flattenErrorBody(data);
  // OAuth gives its reasons in this header: https://www.rfc-editor.org/rfc/rfc6750#section-3
  const inChallenge = /\berror=.*/.exec(headers["www-authenticate"] ?? "")?.[0];
  return [inBody, inChallenge].filter(Boolean).join("; ");
}

function mayHaveActed(status: number, category: ErrorCategory, codes: string[], data: unknown): boolean {
  if (status >= 300) return status >= 500;
  return (
    ["transient", "timeout", "internal"].includes(category) || codes.includes("500") || mayBePartial(data)
  );
}

async function writeMessage(status: number, explanation: string): Promise<string> {
  const { STATUS_CODES } = await import("node:http");
  const gloss = status < 300 ? "but says that it failed" : STATUS_CODES[status];
  const lead = ["The API answered", status, gloss].filter(Boolean).join(" ");
  return (explanation ? `${lead}: ${explanation}` : lead).replace(/(?<![.!?…])$/, ".");
}

function suggestRemedy(
  category: ErrorCategory,
  { authorization }: ApiRequest,
  retryAfterMs?: number,
): string | undefined {
  if (category === "auth") return authorization.advice();
  if (category === "rate_limit")
    return `Wait ${retryAfterMs ? inSeconds(retryAfterMs) : "a little"}, then call again. Other calls may meet the same limit.`;
  if (category !== "permission") return SUGGESTIONS[category];
  if (authorization.credentials.length === 0) return authorization.advice();
  const scopes = authorization.credentials.flatMap((key) => key.scopes);
  const needs = scopes.length > 0 ? ` The spec asks for the scope ${listed(scopes)}.` : "";
  return `The credential may not do this.${needs} Ask the user for access; trying again will not help.`;
}

/** A secret that is too short to redact everywhere is still redacted in an authentication error. */
function withoutShortSecrets(text: string, { authorization }: ApiRequest): string {
  const secrets = authorization.credentials.flatMap(({ parts }) => listSecrets(parts));
  return text.replace(/[\p{L}\p{N}_-]+/gu, (word) => (secrets.includes(word) ? REDACTED : word));
}

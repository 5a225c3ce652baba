import { Failure } from "../../failure.js";
import { commaList } from "../../settings.js";
import { mapValues } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import type { ApiResponse } from "../client.js";
import { isJson, parseEssence } from "../media-type.js";
import { formatUrl } from "../request/unsigned-request.js";
import { type ApiRequest, isWrite } from "../send.js";
import type { HttpSettings } from "../settings.js";
import type { WireResponse } from "../wire/wire.js";
import { explainRefusal } from "./api-error.js";
import { type Decoded, decode, type Redact } from "./decode.js";
import { judgeBody } from "./envelope.js";
import { withCreatedId } from "./location.js";
import { stripMarkup } from "./text.js";

const SIGN_IN = /\b(sign|log)[ -]?(in|on)\b|type=["']?password/i;
const MAX_EXCERPT = 200;

/** Decodes a successful response, or throws the failure that an error response stands for. */
export async function readResponse(
  reply: WireResponse,
  request: ApiRequest,
  redact: Redact,
  settings: HttpSettings,
): Promise<ApiResponse> {
  const { endpoint, unsigned, scope } = request;
  const expected = endpoint.responseTypes?.map((type) => parseEssence(type)) ?? [];
  let isRedacted = false;
  const { data, file, suspectFormat, longIntegers } = await decode(reply, expected, (text) => {
    const redacted = redact(text);
    isRedacted ||= redacted !== text;
    return redacted;
  });
  const successCodes = commaList(settings.successCodes);
  const verdict = reply.status >= 400 ? "failed" : judgeBody(data, reply.status, request, successCodes);
  if (verdict !== "succeeded") {
    const refusal = await explainRefusal(reply, data, request, redact);
    throw verdict === "failed" ? refusal : withDoubt(refusal, request, settings);
  }

  const failure =
    suspectFormat && (await explainUnreadable(suspectFormat, String(data), expected, reply, redact));
  if (failure) throw isWrite(request) ? failure.with({ outcome: "unknown" }) : failure;
  if (reply.stillOpen) scope.warnings.push("The event stream is still open; these are its events so far.");
  const { status } = reply;
  const [headers, url] = [redactHeaders(reply.headers, redact), redact(formatUrl(unsigned))];
  const response: ApiResponse = { status, headers, url, data, file };
  if (longIntegers) response.longIntegers = longIntegers;
  if (isRedacted) response.isRedacted = true;
  return isWrite(request) ? withCreatedId(response, endpoint) : response;
}

function withDoubt(failure: Failure, request: ApiRequest, { variable }: HttpSettings): Failure {
  return failure.with({
    message: `${failure.message} If that code means success in this API, the user can list it in ${variable("successCodes")}.`,
    outcome: isWrite(request) ? "unknown" : "not_applied",
  });
}

function redactHeaders(headers: ApiResponse["headers"], redact: Redact): ApiResponse["headers"] {
  const all = Object.values(headers).join("\n");
  return redact(all) === all ? headers : mapValues(headers, (value) => redact(value));
}

async function explainUnreadable(
  suspectFormat: Decoded["suspectFormat"],
  text: string,
  expected: string[],
  { status, headers }: WireResponse,
  redact: Redact,
): Promise<Failure | undefined> {
  const refusal = { status, codes: [] };
  if (suspectFormat === "broken json") {
    const message = `The API answered ${status} with JSON that is broken or cut short: ${shorten(text, MAX_EXCERPT)}`;
    const suggestion = "Try again; if it goes on, tell the user.";
    return new Failure("transient", message, { isRetryable: true, suggestion }, refusal);
  }
  if (expected.some((type) => /html|^text\/(\*|plain)|octet-stream/.test(type))) return undefined;
  const isSignIn = SIGN_IN.test(/<title[^<]*|<input[^<>]*password/i.exec(text)?.[0] ?? "");
  if (!isSignIn && !expected.some(isJson) && !isJson(parseEssence(headers["content-type"]))) return undefined;
  const excerpt = shorten(redact(await stripMarkup(text)), MAX_EXCERPT);
  const message = `The API answered with an HTML page in place of data: "${excerpt}".`;
  const suggestion = isSignIn
    ? "It is a sign-in page. Ask the user to check the credential and the base URL."
    : "Ask the user whether the base URL leads to the API, not to a web site or proxy.";
  return new Failure(isSignIn ? "auth" : "internal", message, { suggestion }, refusal);
}

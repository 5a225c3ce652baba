import type { Values } from "../../plan/endpoint.js";
import { REDACTED } from "../../telemetry/secrets.js";
import { isJson, parseEssence } from "../media-type.js";
import { type ApiRequest, isSafeToRepeat, isWrite } from "../send.js";
import type { WireRequest } from "../wire/wire.js";
import { joinPairs, type Pair, percentEncode } from "./styles.js";
import { formatTarget } from "./unsigned-request.js";

/** Builds the request as it goes on the wire, with its credentials. */
export function toWireRequest(request: ApiRequest, userAgent: string): WireRequest {
  const { unsigned, endpoint, placements, scope } = request;
  const { content } = unsigned;
  let { path, query, cookies } = unsigned;
  let inBody: Values | undefined;

  const headers: Record<string, string> = {
    "user-agent": userAgent,
    accept: chooseAccept(endpoint.responseTypes),
  };
  for (const [name, value] of Object.entries(unsigned.headers)) headers[name] = asBytes(value);
  // An argument may choose the type, except for multipart, whose boundary is ours.
  if (content && (!headers["content-type"] || content.mediaType.includes("boundary="))) {
    headers["content-type"] = content.mediaType;
  }
  for (const { in: place, name, value } of placements) {
    if (place === "header") headers[name.toLowerCase()] = asBytes(value);
    else if (place === "query") query = withPair(query, percentEncode(name), percentEncode(value));
    else if (place === "cookie") cookies = withPair(cookies, name, value);
    else if (place === "path") path = fillCredential(path, name, value);
    else inBody = { ...inBody, [name]: value };
  }
  if (cookies.length > 0) {
    headers.cookie = [headers.cookie, asBytes(joinPairs(cookies, "; "))].filter(Boolean).join("; ");
  }

  return {
    method: unsigned.method,
    origin: unsigned.origin,
    target: formatTarget({ path, query }),
    headers,
    body: content?.encode(inBody),
    scope,
    isWrite: isWrite(request),
    once: !isSafeToRepeat(request),
    anonymous: request.isCrossOrigin,
  };
}

/** A credential replaces any other value with its name. */
const withPair = (pairs: Pair[], name: string, value: string): Pair[] => [
  ...pairs.filter(([taken]) => taken !== name),
  [name, value],
];

/** In a URL that came from the API, the placeholder is percent-encoded or the credential is redacted. */
function fillCredential(path: string, name: string, value: string): string {
  const text = percentEncode(value).replaceAll("%3A", ":");
  return [`{${name}}`, `%7B${name}%7D`, REDACTED].reduce((rest, mark) => rest.replaceAll(mark, text), path);
}

/** Node writes a header as Latin-1, so wider text goes as its UTF-8 bytes. */
const asBytes = (text: string): string =>
  /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString("latin1") : text;

/** Prefers JSON if the operation offers it, since a model can filter JSON. */
function chooseAccept(mediaTypes: string[] = []): string {
  const usable = mediaTypes.filter((type) => /^[\w*.+-]+\/[\x20-\x7e]+$/.test(type));
  const json = usable.includes("application/json")
    ? "application/json"
    : usable.find((type) => isJson(parseEssence(type)));
  return json ?? (usable.join(", ") || "application/json, */*;q=0.8");
}

import { REDACTED } from "../../observe/secrets.js";
import type { Placement } from "../auth/access.js";
import { essenceOf, isJson } from "../media-type.js";
import type { ApiRequest } from "../send.js";
import type { WireRequest } from "../wire/wire.js";
import { targetOf } from "./draft.js";
import { joinPairs, type Pair, percentEncode } from "./styles.js";

/** The request as it goes on the wire, credentials in place. */
export function finish(
  request: ApiRequest,
  userAgent: string,
): Pick<WireRequest, "method" | "origin" | "target" | "headers" | "body"> {
  const { draft, endpoint, placements = [] } = request;
  const { method, origin, content } = draft;
  const inPlace = (place: Placement["in"]): Pair[] =>
    placements.filter((one) => one.in === place).map(({ name, value }) => [name, value]);

  const query = replacing(
    draft.query,
    inPlace("query").map(([name, value]) => [percentEncode(name), percentEncode(value)]),
  );
  const cookies = replacing(draft.cookies, inPlace("cookie"));
  const headers: Record<string, string> = { "user-agent": userAgent, accept: acceptOf(endpoint.answers) };
  if (content) headers["content-type"] = content.mediaType;
  for (const [name, value] of [...Object.entries(draft.headers), ...inPlace("header")]) {
    headers[name.toLowerCase()] = asBytes(value);
  }
  if (content?.mediaType.includes("boundary=")) headers["content-type"] = content.mediaType;
  if (cookies.length > 0)
    headers.cookie = [headers.cookie, asBytes(joinPairs(cookies, "; "))].filter(Boolean).join("; ");

  const inBody = inPlace("body");
  const body = content?.encode(inBody.length > 0 ? Object.fromEntries(inBody) : undefined);
  return {
    method,
    origin,
    target: targetOf({ path: inPlace("path").reduce(fillCredential, draft.path), query }),
    headers,
    body,
  };
}

/** A credential takes the place of anything else of its name. */
const replacing = (pairs: Pair[], added: Pair[]): Pair[] => [
  ...pairs.filter(([name]) => !added.some(([taken]) => taken === name)),
  ...added,
];

/** A URL that came from the API has the placeholder encoded, or the credential redacted. */
function fillCredential(path: string, [name, value]: Pair): string {
  const text = percentEncode(value).replaceAll("%3A", ":");
  return [`{${name}}`, `%7B${name}%7D`, REDACTED].reduce((rest, mark) => rest.replaceAll(mark, text), path);
}

/** Node writes a header as Latin-1, so wider text goes as its UTF-8 bytes. */
const asBytes = (text: string): string =>
  /[\u0100-\uffff]/.test(text) ? Buffer.from(text).toString("latin1") : text;

/** JSON where the operation has it, since a model can filter that. */
function acceptOf(answers: string[] = []): string {
  const usable = answers.filter((type) => /^[\w*.+-]+\/[\x20-\x7e]+$/.test(type));
  const json = usable.includes("application/json")
    ? "application/json"
    : usable.find((type) => isJson(essenceOf(type)));
  return json ?? (usable.join(", ") || "application/json, */*;q=0.8");
}

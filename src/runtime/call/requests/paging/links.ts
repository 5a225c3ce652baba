import type { Values } from "../../../plan/endpoint.js";
import type { Schemas } from "../../../plan/schema.js";
import type { Exchange } from "../../context/exchange.js";
import { changeArguments } from "./page-arguments.js";

/** The arguments to change, or the URL to request, for the next page. */
export type NextRequest = { changes: Values } | { url: string };

/** Finds the URL of a relation in a Link header: https://www.rfc-editor.org/rfc/rfc8288#section-3 */
export function findLink(header: string | undefined, relation: string): string | undefined {
  const pattern = new RegExp(`;\\s*rel\\s*=\\s*(?:(?:${relation})\\b|"(?:[^"]* )?(?:${relation})[ "])`, "i");
  return [...(header ?? "").matchAll(/<([^>]*)>([^<]*)/g)].find(([, , rest = ""]) => pattern.test(rest))?.[1];
}

/**
 * Turns the URL of the next page into a request to the API's own origin. Arguments are preferred to the URL, so
 * that the call for more is an ordinary one. `origin` is set, with no request, for a URL that leads elsewhere.
 */
export function followLink(
  link: string,
  exchange: Exchange,
  schemas: Schemas,
): { next?: NextRequest; origin?: string } {
  const asked = new URL(exchange.response.url);
  if (!URL.canParse(link, asked.href)) return { origin: "unreadable" };
  const url = new URL(link, asked);
  // An API behind a TLS proxy often writes its own scheme into links.
  if (url.host === asked.host) url.protocol = asked.protocol;
  const isLocal = url.origin === asked.origin;

  // A proxy may also hide the host, and add or remove the start of the path.
  const [path = "", askedPath = ""] = [url, asked].map(({ pathname }) => pathname.replace(/\/$/, ""));
  const isSameList = isLocal ? path === askedPath : path.endsWith(askedPath) || askedPath.endsWith(path);
  const settings = isSameList ? readChangedArguments(url, asked, exchange) : undefined;
  if (settings && Object.keys(settings).length === 0) return isLocal ? {} : { origin: url.origin };
  // After a page that only a URL reached, the call's arguments no longer say where the list stands.
  if (settings && !(exchange.url && isLocal))
    return { next: { changes: changeArguments(exchange, settings, schemas) } };
  return isLocal ? { next: { url: url.href } } : { origin: url.origin };
}

/** Reads the query parameters that differ between two URLs. It is undefined if one of them is no argument. */
function readChangedArguments(url: URL, asked: URL, { endpoint }: Exchange): Values | undefined {
  const { argument, size } = endpoint.paging ?? {};
  const findName = (key: string): string | undefined =>
    Object.entries(endpoint.fields).find(([, field]) => field.in === "query" && field.name === key)?.[0] ??
    // A member of an object parameter is written as `page` or as `pageable[page]`.
    [argument, size].find(
      (name) => name?.includes(".") && `.${name}`.endsWith(`.${key.replace(/\[(.*)\]$/, ".$1")}`),
    );

  const settings: Values = {};
  for (const key of new Set([...url.searchParams.keys(), ...asked.searchParams.keys()])) {
    const values = url.searchParams.getAll(key);
    if (String(values) === String(asked.searchParams.getAll(key))) continue;
    const name = findName(key);
    // A filter that the link leaves out is kept, since some APIs forget to repeat it.
    if (values.length === 0 && (name === undefined || name !== argument)) continue;
    if (name === undefined || values.length > 1) return undefined;
    settings[name] = values[0];
  }
  return settings;
}

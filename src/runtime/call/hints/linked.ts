// Hints that the API states itself, with an OpenAPI link or a Location header.
import type { Hint } from "../../failure.js";
import type { ApiResponse } from "../../http/client.js";
import type { Endpoint, Link, LinkSource, Values } from "../../plan/endpoint.js";
import { matchTemplate } from "../../plan/uri-template.js";
import { defined, isRecord, mapValues, own, pickBy, valueAt } from "../../text/json.js";
import { takesList } from "../arguments/check.js";
import type { Exchange } from "../context/exchange.js";
import { carryValue } from "./fill.js";
import { offer } from "./offer.js";
import { type Targets, toPlace } from "./targets.js";

/** `kept` holds the rows that a filter kept, where there was one. */
export function hintLinks(targets: Targets, source: Exchange, on: Link["on"], kept?: Set<unknown>): Hint[] {
  const { registry } = targets.reach;
  return (source.endpoint.links ?? []).flatMap((link) => {
    const target = link.on === on ? registry.find(link.operation) : undefined;
    if (!target) return [];
    const required = pickBy(target.fields, (field) => field.required === true);
    const values = defined(mapValues(required, (field) => carryValue(field, target, source)));
    for (const [name, from] of Object.entries(link.with)) {
      const value = readLinkValue(from, name, target, source, kept);
      const field = own(target.fields, name);
      if (field && value !== undefined && value !== null && value !== "") {
        values[name] = takesList(field.schema, registry.schemas) ? [value].flat() : value;
      } else if (!("request" in from) || field?.required) return [];
    }
    return offer(targets, target, values, link.why) ?? [];
  });
}

function readLinkValue(
  from: LinkSource,
  name: string,
  target: Endpoint,
  { values, response }: Exchange,
  kept?: Set<unknown>,
): unknown {
  if ("value" in from) return from.value;
  if ("request" in from) return own(values, from.request);
  if ("header" in from) {
    const header = own(response.headers, from.header);
    return header?.includes("/") ? matchUrl(target, header)?.[name] : header;
  }
  return from.response.reduce((part: unknown, key) => {
    if (!Array.isArray(part)) return valueAt(part, [key]);
    const rows = part.filter((row) => !isRecord(row) || (kept?.has(row) ?? true));
    return valueAt(/^\d+$/.test(key) ? rows : rows[0], [key]);
  }, response.data);
}

/** The read that a `Location` header points at, whether or not the spec mentions it. */
export function hintLocation(targets: Targets, { headers }: ApiResponse, why: string): Hint | undefined {
  const url = headers.location ?? headers["operation-location"] ?? headers["content-location"];
  if (url === undefined) return undefined;
  const listLiterals = ({ path }: Endpoint): string[] => toPlace(path).split("{}");
  const reads = targets
    .all()
    .filter((read) => read.method === "GET" && listLiterals(read).every((text) => url.includes(text)))
    .sort((a, b) => listLiterals(b).join("").length - listLiterals(a).join("").length);
  const target = reads.find((read) => matchUrl(read, url));
  return target && offer(targets, target, matchUrl(target, url), why);
}

function matchUrl({ path, fields }: Endpoint, url: string): Values | undefined {
  const found = matchTemplate(path, url.replace(/[?#].*/, ""), true);
  const inPath = pickBy(fields, (field) => field.in === "path");
  return found && mapValues(inPath, ({ name }) => found[name]);
}

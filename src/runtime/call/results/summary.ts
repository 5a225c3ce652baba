import { Failure } from "../../failure.js";
import { renderText, type Scope } from "../../plan/expression.js";
import { isRecord, own, stringifyShown } from "../../text/json.js";
import { listed, shorten, words } from "../../text/words.js";
import type { Exchange } from "../context/exchange.js";
import { type Invocation, warn } from "../context/invocation.js";
import { countNoun, describeTarget, findId, findLabel, pluralizeNoun } from "../context/naming.js";
import type { Resolution } from "../context/resolution.js";
import type { PageState } from "../requests/paging/next-page.js";
import type { Outcome } from "../requests/run.js";
import type { Filtered } from "./filter.js";

export interface Listing extends PageState {
  count: number;
  /** The arguments that narrowed it. */
  filters: string[];
  /** Set where `response_filter` was applied. */
  filtering?: Pick<Filtered, "rows">;
}

/** What a summary needs beside the outcome. */
interface Circumstances {
  /** What the manifest's expressions see. */
  scope: Scope;
  listing?: Listing;
  /** Something went wrong on the way, such as an optional step. */
  hasWarnings: boolean;
  /** The API accepted work, and there is a call that polls it. */
  isUnderWay: boolean;
}

const MAX_LENGTH = 1000;
const PAST: Record<string, string> = { create: "Created", update: "Updated", delete: "Deleted" };

/** One true sentence: the manifest's, or one made from what happened. */
export function summarize(
  call: Invocation,
  resolution: Resolution,
  outcome: Outcome,
  { scope, listing, hasWarnings, isUnderWay }: Circumstances,
): string {
  const aggregated = outcome.source?.aggregation?.summary;
  const kept = listing?.filtering?.rows;
  if (aggregated)
    return kept && kept.length < (listing?.count ?? 0)
      ? `${aggregated} response_filter kept ${kept.length} of them.`
      : aggregated;
  // The manifest's sentence is about the whole list, of which a filter may show little.
  const declared = listing?.filtering && outcome.writes.length === 0 ? undefined : call.tool.summary;
  try {
    if (declared !== undefined) return shorten(renderText(declared, scope), MAX_LENGTH);
  } catch (error) {
    warn(call, Failure.from(error).message);
  }
  const { value, source, lead, writes } = outcome;
  const exchange = source ?? lead;
  const [write, ...moreWrites] = writes;
  const isSearch = listing && write === exchange && exchange?.endpoint.role === "list";
  if (write && moreWrites.length > 0) return describeWrites(writes);
  if (write && !isSearch) return describeWrite(write, resolution, isUnderWay);
  if (call.route.risk !== "read" && !isSearch && hasWarnings)
    return "No write is known to have been applied; see the warnings.";
  if (listing?.count === 0 && !source && hasWarnings)
    return "Got nothing, but not all could be read; see the warnings.";
  if (call.route.risk !== "read" && !isSearch)
    return call.controls.resume ? "Finished; no write was left to send." : "Sent no write.";
  if (listing) return describeList(call, resolution, listing, exchange?.endpoint.resource || "result");
  return describeRead(value, source);
}

function describeList(
  { given, route }: Invocation,
  { names }: Resolution,
  { count, total, next, isSure, filters, filtering }: Listing,
  resource: string,
): string {
  const terms = filters.filter((name) => !/page|offset|cursor|token/i.test(name));
  const shown = (name: string): string =>
    shorten(
      stringifyShown(typeof given[name] === "number" ? given[name] : (own(names, name) ?? given[name])),
      60,
    );
  const query = Object.keys(given).find((name) => /^(q|query|search|text|term)$/.test(name) && given[name]);
  const others = terms
    .filter((name) => name !== query)
    .map((name) => `${own(names, name) ? name.replace(/_?ids?$/i, "") || name : name} ${shown(name)}`);
  const narrowed = `${query ? ` matching ${shown(query)}` : ""}${others.length > 0 ? ` with ${listed(others, "and", 3)}` : ""}`;
  if (count === 0) {
    const advice = query && route.inputs[query]?.required ? "; try a shorter or another word" : "";
    return `Found no ${total || terms.length < filters.length ? "more " : ""}${pluralizeNoun(resource)}${narrowed}${advice}.`;
  }
  const more = next ? (isSure ? "; more follow" : "; more may follow") : "";
  if (filtering) {
    const done = filtering.rows ? `Kept ${filtering.rows.length} of` : "Filtered";
    const isPage = next || (total ?? count) > count;
    const rest = total !== undefined && total > count ? `; there are ${total} in all` : more;
    return `${done} ${isPage ? "this page's " : ""}${countNoun(count, resource)}${narrowed}${rest}.`;
  }
  if (total !== undefined && total > count)
    return `Found ${count} of ${countNoun(total, resource)}${narrowed}.`;
  return `Found ${countNoun(count, resource)}${narrowed}${more}.`;
}

function describeRead(value: unknown, source?: Exchange): string {
  const file = source?.response.file;
  if (file)
    return `Got ${file.name ?? "a file"} (${file.mediaType}, ${Buffer.byteLength(file.base64, "base64")} bytes).`;
  if (source?.response.status === 202) return "The API is still working on this.";
  if (value === undefined || value === null)
    return source ? `The API answered ${source.response.status} with no content.` : "The result is empty.";
  if (typeof value === "string" && source)
    return `Got ${countNoun(value.trimEnd().split("\n").length, "line")} of text.`;
  const label = findLabel(value);
  const lists = Object.entries(isRecord(value) ? value : {}).filter(([, part]) => Array.isArray(part));
  const counts = lists.map(([key, part]) => `${key}: ${(part as unknown[]).length}`);
  if (label !== undefined && source) return `Got ${source.endpoint.resource} ${JSON.stringify(label)}.`;
  const resource = source?.endpoint.resource || "result";
  // `/movies/{id}/credits` gives the credits, though it is no list.
  const isPlural = words(source?.endpoint.path ?? "")
    .join(" ")
    .endsWith(` ${pluralizeNoun(resource)}`);
  return `Got the ${isPlural ? pluralizeNoun(resource) : resource}${counts.length > 0 ? ` (${counts.slice(0, 4).join(", ")})` : ""}.`;
}

function describeWrite(write: Exchange, { labels }: Resolution, isUnderWay: boolean): string {
  const { endpoint, response } = write;
  const [label, id] = [findLabel(response.data), findId(write)];
  const answered = label && id ? [{ resource: endpoint.resource, id, name: label, arguments: [] }] : [];
  const target = describeTarget(write, [...labels, ...answered]).text;
  const action = `${endpoint.summary.replace(/\.$/, "")}${target ? ` (${target})` : ""}`;
  if (response.status === 202) return `Accepted${isUnderWay ? ", but not finished yet" : ""}: ${action}.`;
  const verb = PAST[endpoint.role];
  if (!verb || id === undefined) return `Done: ${action}.`;
  // "Send a message" says more than "Created message".
  if (endpoint.role === "create" && !/^(create|add|new|make)/i.test(endpoint.summary))
    return `Done: ${action}; its ID is ${id}.`;
  return `${verb} ${endpoint.resource} ${label === undefined ? id : `${JSON.stringify(label)}${label === id ? "" : ` (ID ${id})`}`}.`;
}

function describeWrites(writes: Exchange[]): string {
  const counts = new Map<string, number>();
  for (const { endpoint } of writes) counts.set(endpoint.summary, (counts.get(endpoint.summary) ?? 0) + 1);
  const each = [...counts].map(
    ([summary, count]) => `${summary.replace(/\.$/, "")}${count > 1 ? ` (${count} times)` : ""}`,
  );
  return `Made ${writes.length} changes: ${each.join("; ")}.`;
}

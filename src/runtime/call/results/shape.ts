import { Failure } from "../../failure.js";
import { concise } from "../../text/concise/concise.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { isRecord, mapValues } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Exchange } from "../context/exchange.js";
import { type Invocation, warn } from "../context/invocation.js";
import { type ItemList, listIn } from "../requests/paging/items.js";
import type { Outcome } from "../requests/run.js";

export interface Shaped {
  data: unknown;
  /** Where `data` sits in the whole response. */
  path: string[];
  omitted?: string;
}

/** The outcome with its parts beside it, as `response_filter` and the manifest's expressions see it. */
export function buildWholeResponse({ value, parts = {} }: Outcome): unknown {
  return joinParts(
    value,
    mapValues(parts, ({ response }) => response.data ?? null),
  );
}

function joinParts(value: unknown, parts: Record<string, unknown>): unknown {
  if (Object.keys(parts).length === 0) return value;
  return isRecord(value) ? { ...value, ...parts } : { result: value, ...parts };
}

/** What `data` holds, by `response_filter` and `response_format`. */
export function shape(call: Invocation, outcome: Outcome, list?: ItemList): Shaped {
  const { response_filter: filter, response_format: format } = call.controls;
  const { fields } = call.tool;
  const filtered = filter === undefined ? undefined : applyFilter(call, filter, outcome);
  if (filtered && format !== "concise") return { ...filtered, path: [] };
  if (format === "detailed") return { data: buildWholeResponse(outcome), path: [] };

  const main = filtered
    ? concise(filtered.data, { fields })
    : concise(list?.isAll ? list.items : outcome.value, { fields, keep: neededPaths(outcome.lead, list) });
  const parts = mapValues(filtered ? {} : (outcome.parts ?? {}), (part) => trimResponse(part));
  const names = [...new Set([main, ...Object.values(parts)].flatMap(({ omitted }) => omitted))];
  // A write must not be sent again just to see more of its response.
  const remedy = outcome.writes.length > 0 ? "Read it" : "Call";
  return {
    data: joinParts(
      main.data,
      mapValues(parts, ({ data }) => data ?? null),
    ),
    path: !filtered && list?.isAll ? list.path : [],
    omitted:
      names.length > 0
        ? `${listed(names, "and", 4)}. ${remedy} with response_format "detailed" for all.`
        : undefined,
  };
}

function trimResponse({ endpoint, response }: Exchange): ReturnType<typeof concise> {
  const list = listIn(response.data, endpoint);
  return concise(list?.isAll ? list.items : response.data);
}

function neededPaths(lead: Exchange | undefined, list?: ItemList): string[] {
  const sources = lead?.endpoint.links?.flatMap((link) => Object.values(link.with)) ?? [];
  return sources.flatMap((source) =>
    "answer" in source ? [source.answer.slice(list?.path.length ?? 0).join(".")] : [],
  );
}

function applyFilter(call: Invocation, filter: string, outcome: Outcome): { data: unknown } | undefined {
  const whole = buildWholeResponse(outcome);
  const layout = Array.isArray(whole)
    ? "The whole response is a list, so start with [] or [0]."
    : `The whole response ${isRecord(whole) ? `has ${listed(Object.keys(whole))}` : "is no JSON object"}.`;
  try {
    const data = search(parseExpression(filter), whole);
    if (data === null || (Array.isArray(data) && data.length === 0))
      warn(call, `response_filter matched nothing. ${layout}`);
    return { data };
  } catch (error) {
    const problem = `response_filter failed: ${(error as Error).message}`;
    if (outcome.writes.length === 0) throw new Failure("validation", problem, { suggestion: layout });
    warn(call, `${problem} The write was made, and its response is shown unfiltered.`);
    return undefined;
  }
}

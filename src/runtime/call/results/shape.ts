import { concise } from "../../text/concise/concise.js";
import { isRecord, mapValues } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Exchange } from "../context/exchange.js";
import type { Invocation } from "../context/invocation.js";
import { listNeededKeys } from "../hints/inferred.js";
import { type ItemList, listIn } from "../requests/paging/items.js";
import type { Outcome } from "../requests/run.js";
import { applyFilter, type Filtered } from "./filter.js";
import { hideSecrets } from "./find-secrets.js";
import { isMasking, maskSecrets } from "./mask.js";

export interface Shaped {
  data: unknown;
  /** Where `data` sits in the whole response. */
  path: string[];
  omitted?: string;
  /** Set where `response_filter` was applied. */
  filtering?: Pick<Filtered, "rows">;
  /** What was masked. */
  secrets: Set<string>;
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

/** A list without the envelope that only says how it is paged. */
function unwrapList({ endpoint, response }: Exchange): unknown {
  const list = listIn(response.data, endpoint);
  return list?.isAll ? list.items : (response.data ?? null);
}

/** What `data` holds, by `response_filter`, `response_format` and the masking of secrets. */
export async function shape(call: Invocation, outcome: Outcome, list?: ItemList): Promise<Shaped> {
  const { response_filter: filter, response_format: format } = call.controls;
  const { lead, source, writes } = outcome;
  const whole = buildWholeResponse(outcome);
  const main = list?.isAll ? list.items : outcome.value;
  const parts = mapValues(outcome.parts ?? {}, unwrapList);

  // A write may return a new secret that can never be read again, so only reads are masked.
  const isRead = writes.every(({ endpoint }) => endpoint.role === "list" || endpoint.role === "get");
  const masks = isRead && isMasking(call);
  const secrets = new Set<string>();
  const resource = source?.endpoint.resource;
  const filtered =
    filter === undefined
      ? undefined
      : applyFilter(call, filter, {
          views: { whole, data: format === "detailed" ? whole : joinParts(main, parts) },
          // A filter can rename a field, so it must not see a secret in the first place.
          prepare: (view) => (masks ? hideSecrets(view, secrets, resource) : view),
          list: list?.items,
          hasWritten: writes.length > 0,
        });

  let shaped: Pick<Shaped, "data" | "omitted">;
  const isTally = source?.aggregation?.isTally;
  if (filtered) shaped = format === "concise" && !isTally ? trim(call, outcome, filtered.data) : filtered;
  else if (format === "detailed" || isTally) shaped = { data: whole };
  else {
    const keep = call.tool.fields && lead ? await listNeededKeys(call, lead) : undefined;
    shaped = trim(call, outcome, main, parts, keep);
  }
  return {
    data: masks
      ? await maskSecrets(call, shaped.data, secrets, filtered ? undefined : resource)
      : shaped.data,
    omitted: shaped.omitted,
    path: !filtered && format !== "detailed" && list?.isAll ? list.path : [],
    filtering: filtered,
    secrets,
  };
}

/** The paths of `fields` that reach into an included part, as `comments.body` does. */
function readWithin(part: string, fields: string[] = []): string[] | undefined {
  const paths = fields.map((field) => field.replaceAll("[]", ""));
  const inner = paths.flatMap((path) => (path.startsWith(`${part}.`) ? [path.slice(part.length + 1)] : []));
  return inner.length > 0 ? inner : undefined;
}

function trim(
  { tool: { fields }, route }: Invocation,
  { writes }: Outcome,
  value: unknown,
  parts: Record<string, unknown> = {},
  keep?: string[],
): Pick<Shaped, "data" | "omitted"> {
  const partNames = route.steps.flatMap(({ id, part }) => (part ? [id] : []));
  const isInPart = (field: string): boolean => partNames.some((name) => readWithin(name, [field]));
  const main = concise(value, { fields: fields?.every(isInPart) ? undefined : fields, keep });
  const trimmed = mapValues(parts, (part, name) => concise(part, { fields: readWithin(name, fields) }));
  const names = [...new Set([main, ...Object.values(trimmed)].flatMap(({ omitted }) => omitted))];
  // A write must not be sent again just to see more of its response.
  const remedy = writes.length > 0 ? "Read it" : "Call";
  return {
    data: joinParts(
      main.data,
      mapValues(trimmed, ({ data }) => data),
    ),
    omitted:
      names.length > 0
        ? `${listed(names, "and", 4)}. ${remedy} with response_format "detailed" for all.`
        : undefined,
  };
}

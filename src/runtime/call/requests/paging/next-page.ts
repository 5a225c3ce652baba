import type { Paging, Values } from "../../../plan/endpoint.js";
import { flatten, listTypes, type Schema, type Schemas } from "../../../plan/schema.js";
import { isRecord, own, valueAt } from "../../../text/json.js";
import { coerceType } from "../../arguments/coerce.js";
import type { Exchange } from "../../context/exchange.js";

export interface PageState {
  total?: number;
  /** How many items lie past this page, where that can be told. */
  remaining?: number;
  /** The arguments to change, or the URL to ask, for the next page. */
  next?: { changes: Values } | { url: string };
  /** False where only asking can tell whether more follow. */
  isSure?: boolean;
  warning?: string;
}

const TOTAL_FIELDS = ["total", "total_count", "totalCount", "total_results", "totalResults", "totalItems"];

const SIZE_FIELDS = ["per_page", "perPage", "page_size", "pageSize"];
const NEXT_FIELDS = ["next_cursor", "nextCursor", "next_page_token", "nextPageToken", "next"];
const NEXT_PATHS = [[], ["meta"], ["links"], ["pagination"], ["paging"], ["response_metadata"]]
  .flatMap((holder) => NEXT_FIELDS.map((name) => [...holder, name]))
  .concat([["next_page", "uri"]]);

/** For a spec that does not say where its answer points on. Only text can be a cursor or a URL. */
function guessedPointer(data: unknown, paging?: Paging): string | undefined {
  const texts = NEXT_PATHS.map((path) => valueAt(data, path)).filter((value) => typeof value === "string");
  return texts.find((text) => paging?.style === "cursor" || /^https?:\/\//.test(text));
}

const asCount = (value: unknown): number | undefined =>
  /^\d+$/.test(String(value)) ? Number(value) : undefined;

/** What reading the pages in turn has shown. */
export interface Walk {
  /** The items so far, where it began at the top. */
  seen?: number;
  /** A page with fewer items than this is the last. */
  pageSize: number;
}

/** Where a page stands in its list. */
export function pageState(exchange: Exchange, items: unknown[], schemas: Schemas, walk?: Walk): PageState {
  const seen = walk?.seen;
  const { endpoint, response } = exchange;
  const { paging } = endpoint;
  const at = (path: string[] | undefined): unknown => path && valueAt(response.data, path);
  const totals = [
    at(paging?.total),
    response.headers["x-total-count"],
    response.headers["x-total"],
    ...TOTAL_FIELDS.map((name) => at([name])),
  ];
  const total = totals.map(asCount).find((count) => count !== undefined && count >= items.length);
  const more = at(paging?.more);
  if (more === false || (seen !== undefined && total !== undefined && seen >= total && more !== true))
    return { total };

  const links = response.headers.link ?? "";
  const pointer = paging?.next ? at(paging.next) : guessedPointer(response.data, paging);
  const isUrl = typeof pointer === "string" && (paging?.style === "link" || /^https?:\/\//.test(pointer));
  const url = nextLink(links) ?? (isUrl ? pointer : undefined);
  if (url) return { total, isSure: true, ...followed(url, exchange, schemas) };
  if (!paging?.argument || paging.style === "link" || /rel="?(first|prev|last)/.test(links)) return { total };

  const isOver = pointer === null || pointer === "" || pointer === false;
  if (paging.style === "cursor") {
    const isCursor = !isOver && pointer !== undefined && pointer !== exchange.values[paging.argument];
    return isCursor ? { total, isSure: true, next: { changes: { [paging.argument]: pointer } } } : { total };
  }
  if (items.length === 0 || (isOver && more !== true)) return { total };
  return counted(
    exchange,
    paging,
    items,
    schemas,
    { total, isSure: more === true || pointer !== undefined },
    walk,
  );
}

/** Styles in which the next position is worked out from this one. */
function counted(
  exchange: Exchange,
  paging: Paging,
  items: unknown[],
  schemas: Schemas,
  known: PageState,
  walk?: Walk,
): PageState {
  const { endpoint, values, response } = exchange;
  const { argument = "", size: sizeArgument = "" } = paging;
  const schemaOf = (name: string): Schema => flatten(own(endpoint.fields, name)?.schema ?? {}, schemas);
  const told = SIZE_FIELDS.map((name) => asCount(valueAt(response.data, [name]))).find(Boolean);
  const size = told ?? walk?.pageSize ?? asCount(values[sizeArgument] ?? schemaOf(sizeArgument).default);
  const { default: start, minimum } = schemaOf(argument);
  const first =
    paging.style === "page" ? (Number(start ?? minimum) === 0 ? 0 : 1) : Number(start) === 1 ? 1 : 0;
  const position = Number(values[argument] ?? first);
  const { total } = known;

  let upTo = walk?.seen;
  let isGuessed = false;
  let next: unknown;
  if (paging.style === "lastId") {
    const last = items.at(-1);
    next = isRecord(last) ? (last.id ?? last.uuid ?? last.key) : last;
    if (values[argument] === undefined) upTo ??= items.length;
  } else if (paging.style === "offset") {
    next = position + items.length;
    upTo = position - first + items.length;
  } else {
    next = position + 1;
    const before = (perPage: number): number => (position - first) * perPage + items.length;
    // An API may give fewer than the size that was asked for.
    const isSized = size !== undefined && before(size) <= (total ?? Infinity);
    isGuessed = upTo === undefined && !isSized && position > first;
    upTo ??= before(isSized ? size : items.length);
  }
  const remaining = total === undefined || upTo === undefined ? undefined : total - upTo;
  const hasMore = known.isSure || (remaining === undefined ? items.length >= (size ?? 0) : remaining > 0);
  if (!hasMore || next === undefined) return { total };
  const counts = isGuessed ? undefined : remaining;
  return {
    total,
    remaining: counts,
    isSure: known.isSure || counts !== undefined,
    next: { changes: { [argument]: next } },
  };
}

/** https://www.rfc-editor.org/rfc/rfc8288#section-3 */
function nextLink(header: string): string | undefined {
  const links = [...header.matchAll(/<([^>]*)>([^<]*)/g)];
  return links.find(([, , parameters = ""]) =>
    /;\s*rel\s*=\s*(?:next\b|"(?:[^"]* )?next[ "])/i.test(parameters),
  )?.[1];
}

/** As arguments where they can say all that the URL does, so that the call for more is an ordinary one. */
function followed(link: string, { endpoint, response }: Exchange, schemas: Schemas): PageState {
  const asked = new URL(response.url);
  const url = URL.canParse(link, response.url) ? new URL(link, asked) : undefined;
  if (url?.origin !== asked.origin) {
    return {
      warning: `More follow, but the next page is on another origin (${url?.origin ?? "unreadable"}) and is not followed.`,
    };
  }
  const changes: Values = {};
  for (const key of new Set([...url.searchParams.keys(), ...asked.searchParams.keys()])) {
    const [value, ...others] = url.searchParams.getAll(key);
    if (
      String(url.searchParams.getAll(key)) === String(asked.searchParams.getAll(key)) ||
      value === undefined
    )
      continue;
    const field = Object.entries(endpoint.fields).find(
      ([, { name, in: place }]) => place === "query" && name === key,
    );
    if (!field || others.length > 0) return { next: { url: url.href } };
    changes[field[0]] = coerceType(value, listTypes(field[1].schema, schemas));
  }
  const movesOn = Object.keys(changes).length > 0;
  if (!movesOn && url.pathname === asked.pathname) return {};
  return { next: movesOn && url.pathname === asked.pathname ? { changes } : { url: url.href } };
}

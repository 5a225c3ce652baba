import type { Field } from "../../runtime/plan/endpoint.js";
import { flatten, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { classifySchema, propertiesIn, readDescription } from "../responses/shapes.js";
import { squash } from "../text/nouns.js";

// Names are matched without case or punctuation.
const SIZE = [
  /^(page)?(limit|size)$/,
  /^(per|max|(items|results|records)per)page(size)?$/,
  /^max(results?|items|records|count)$/,
  /^(pagelen|count|top|take|rows|first)$/,
];
const PAGE = [/^page(number|num|no|index)?$/, /^(currentpage|p)$/];
const OFFSET = [/^(page)?offset$/, /^(skip|skipcount|startat|startindex|firstresult)$/];
const CURSOR = [
  /^(page|next|start|after|pagination)?cursor$/,
  /^(next|page|nextpage|continuation|pagination|skip)token$/,
  /^(next)?marker$/,
  /^(continue|continuation|bookmark|next|nextpage|scrollid|exclusivestart\w+)$/,
];
const LAST_ID = [/^(starting|start|page)?after(id)?$/, /^(since|last|from)id$/];

/** The names of the object arguments that may hold paging members, as `pageable` holds `page` and `size`. */
const HOLDS_PAGING = /pag|cursor|option|param|control|request|query|search|limit|range|scroll/;
const MAX_DEPTH = 2;

/** An argument, or a member of an object argument. */
export interface PageArgument {
  /** The argument's name. A member's is dotted, as in `pageable.page`. */
  name: string;
  schema: Schema;
  /** The API's names for it, without case or punctuation. */
  spellings: string[];
}

export type PageArguments = Partial<Record<"size" | "page" | "offset" | "cursor" | "lastId", PageArgument>>;

/** Finds the arguments that choose a page and set its size. */
export function findPageArguments(fields: Record<string, Field>, schemas: Schemas): PageArguments {
  const candidates = listCandidates(fields, schemas);
  const find = (
    names: RegExp[],
    fits: (one: PageArgument) => boolean = () => true,
  ): PageArgument | undefined =>
    candidates.find(
      (one) => names.some((name) => one.spellings.some((text) => name.test(text))) && fits(one),
    );
  const says = (pattern: RegExp, { schema }: PageArgument): boolean =>
    pattern.test(readDescription(schema, schemas));
  const isNumber = ({ schema }: PageArgument): boolean => classifySchema(schema, schemas) === "number";
  const isOpaque = (one: PageArgument): boolean => !isNumber(one) && says(/cursor|token|next_page/i, one);
  const isCounted = (one: PageArgument): boolean =>
    !isOpaque(one) && !["flag", "list", "object"].includes(classifySchema(one.schema, schemas));
  // A `size` with values such as "small" is no page size.
  const isSize = (one: PageArgument): boolean =>
    isCounted(one) && (flatten(one.schema, schemas).enum ?? []).every((value) => Number(value) >= 0);

  const size = find(SIZE, isSize);
  return {
    size,
    page: find(PAGE, (one) => isNumber(one) || (one.spellings[0] !== "p" && isCounted(one))),
    // `start` and `from` often name a time, so they count as an offset only beside a page size.
    offset:
      find(OFFSET, isCounted) ??
      (size && find([/^(start|from)$/], (one) => isNumber(one) && !says(/time|date/i, one))),
    cursor: find(CURSOR) ?? find([...PAGE, ...OFFSET], isOpaque),
    lastId: find(LAST_ID) ?? find([/^since$/], (one) => isNumber(one) && says(/\bID\b/i, one)),
  };
}

/** Lists the arguments, followed by the members of those that may hold paging. */
function listCandidates(fields: Record<string, Field>, schemas: Schemas): PageArgument[] {
  const candidates: PageArgument[] = [];
  const queue = Object.entries(fields)
    .filter(([, field]) => field.in !== "path" && !field.date)
    .map(([name, field]) => ({ name, schema: field.schema, spellings: [squash(field.name)], depth: 0 }));
  for (const candidate of queue) {
    const {
      name,
      schema,
      spellings: [spelling = ""],
      depth,
    } = candidate;
    const members =
      depth < MAX_DEPTH && HOLDS_PAGING.test(spelling) ? Object.entries(propertiesIn(schema, schemas)) : [];
    if (members.length === 0) candidates.push(candidate);
    for (const [key, member] of members) {
      if (key.includes(".") || flatten(member, schemas).format?.startsWith("date")) continue;
      // `number` inside `page` or `pagination` is spelt "pagenumber" too.
      const spellings = [squash(key), ...(spelling.startsWith("pag") ? [`page${squash(key)}`] : [])];
      queue.push({ name: `${name}.${key}`, schema: member, spellings, depth: depth + 1 });
    }
  }
  return candidates;
}

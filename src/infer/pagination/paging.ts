import type { Field, Paging } from "../../runtime/plan/endpoint.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { defined } from "../../runtime/text/json.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { classifySchema, readDescription } from "../responses/shapes.js";
import { listSuccessResponses } from "../responses/success.js";
import { squash } from "../text/nouns.js";
import { findPageFields, type PageFields } from "./page-fields.js";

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

/** Infers how a list is paged. A cursor that the response declares is preferred to counting pages. */
export function inferPaging(
  info: OperationInfo,
  fields: Record<string, Field>,
  schemas: Schemas,
): Paging | undefined {
  const inputs = findPageArguments(fields, schemas);
  const pageFields = findPageFields(info, schemas);
  const hasLinkHeader =
    inputs.saysLinkHeader ||
    listSuccessResponses(info.operation).some(({ headers }) => headers.includes("link"));
  const style = chooseStyle(inputs, pageFields, hasLinkHeader);
  return style && defined({ ...style, size: inputs.size, total: pageFields.total, more: pageFields.more });
}

function chooseStyle(
  { page, offset, cursor, lastId }: PageArguments,
  { nextCursor, next }: PageFields,
  hasLinkHeader: boolean,
): Paging | undefined {
  const nextIsUrl = next !== undefined && (!cursor || /url|uri|link|href/i.test(next.join()));
  const position = cursor ?? lastId;

  if (position && nextCursor) return { style: "cursor", argument: position, next: nextCursor };
  if (cursor && next) return { style: nextIsUrl ? "link" : "cursor", argument: cursor, next };
  if (page) return { style: "page", argument: page, next };
  if (offset) return { style: "offset", argument: offset, next };
  if (nextIsUrl || hasLinkHeader) return { style: "link", argument: position, next };
  if (lastId) return { style: "lastId", argument: lastId };
  return cursor ? { style: "cursor", argument: cursor } : undefined;
}

type PageArguments = Partial<Record<"size" | "page" | "offset" | "cursor" | "lastId", string>> & {
  saysLinkHeader: boolean;
};

function findPageArguments(fields: Record<string, Field>, schemas: Schemas): PageArguments {
  const inputs = Object.entries(fields).filter(([, field]) => field.in !== "path" && !field.date);
  const find = (names: RegExp[], fits: (field: Field) => boolean = () => true): string | undefined =>
    inputs.find(([, field]) => names.some((name) => name.test(squash(field.name))) && fits(field))?.[0];
  const says = (pattern: RegExp, { schema }: Field): boolean =>
    pattern.test(readDescription(schema, schemas));
  const isNumber = ({ schema }: Field): boolean => classifySchema(schema, schemas) === "number";
  const isOpaque = (field: Field): boolean => !isNumber(field) && says(/cursor|token|next_page/i, field);
  const counts = (field: Field): boolean => !isOpaque(field);

  const size = find(SIZE);
  return {
    size,
    page: find(PAGE, (field) => isNumber(field) || (field.name !== "p" && counts(field))),
    // `start` and `from` often name a time, so they count as an offset only beside a page size.
    offset:
      find(OFFSET, counts) ??
      (size && find([/^(start|from)$/], (field) => isNumber(field) && !says(/time|date/i, field))),
    cursor: find(CURSOR) ?? find([...PAGE, ...OFFSET], isOpaque),
    lastId: find(LAST_ID) ?? find([/^since$/], (field) => isNumber(field) && says(/\bID\b/i, field)),
    saysLinkHeader: find(LAST_ID, (field) => says(/link header/i, field)) !== undefined,
  };
}

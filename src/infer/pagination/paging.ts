import type { Field, Paging } from "../../runtime/plan/endpoint.js";
import { findPageFields, type PageFields } from "../../runtime/plan/page-fields.js";
import { flatten, type Schemas } from "../../runtime/plan/schema.js";
import { defined, own } from "../../runtime/text/json.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { classifySchema, propertiesIn, readDescription } from "../responses/shapes.js";
import { listSuccessResponses } from "../responses/success.js";
import { findPageArguments, type PageArgument, type PageArguments } from "./page-arguments.js";

/** Infers how a list is paged. */
export function inferPaging(
  { operation, response = {}, items = [] }: OperationInfo,
  fields: Record<string, Field>,
  schemas: Schemas,
): Paging | undefined {
  const inputs = findPageArguments(fields, schemas);
  const outputs = findPageFields(response, items, (schema) =>
    Object.entries(propertiesIn(schema, schemas)).map(([key, part]) => [
      key,
      classifySchema(part, schemas),
      part,
    ]),
  );
  const hasLinkHeader =
    /link header/i.test(readDescription(inputs.lastId?.schema ?? {}, schemas)) ||
    listSuccessResponses(operation).some(({ headers }) => headers.includes("link"));
  const chosen = chooseStyle(inputs, outputs, hasLinkHeader);
  if (!chosen) return undefined;
  const counter =
    chosen.style === "page" ? inputs.page : chosen.style === "offset" ? inputs.offset : undefined;
  const first = counter && inferFirst(counter, schemas);
  return defined({ ...chosen, first, size: inputs.size?.name, total: outputs.total, more: outputs.more });
}

/**
 * Makes a query object that holds the page optional, if none of its members is required. Frameworks mark such an
 * object, Spring's `pageable` for one, as required, although leaving it out sends the same request as `{}`.
 */
export function withOptionalPaging(
  fields: Record<string, Field>,
  { argument = "" }: Paging,
  schemas: Schemas,
): Record<string, Field> {
  const [name = "", member] = argument.split(".");
  const field = own(fields, name);
  const isOptional =
    member && field?.in === "query" && !field.mediaType && !flatten(field.schema, schemas).required;
  return isOptional && field.required
    ? { ...fields, [name]: defined({ ...field, required: undefined }) }
    : fields;
}

/** The names that, with no argument for a next page beside them, still mean that a list is cut short. */
const SURE_SIZE = /limit|page|^max|^top$/;

/** A cursor that the response declares is preferred to counting pages. */
function chooseStyle(
  { size, page, offset, cursor, lastId }: PageArguments,
  { nextCursor, next }: PageFields,
  hasLinkHeader: boolean,
): Paging | undefined {
  const nextIsUrl = next !== undefined && (!cursor || /url|uri|link|href/i.test(next.join()));
  const position = (cursor ?? lastId)?.name;

  if (position && nextCursor) return { style: "cursor", argument: position, next: nextCursor };
  if (cursor && next) return { style: nextIsUrl ? "link" : "cursor", argument: cursor.name, next };
  if (page) return { style: "page", argument: page.name, next };
  if (offset) return { style: "offset", argument: offset.name, next };
  if (nextIsUrl || hasLinkHeader) return { style: "link", argument: position, next };
  if (lastId) return { style: "lastId", argument: lastId.name };
  if (cursor) return { style: "cursor", argument: cursor.name };
  return size && SURE_SIZE.test(size.spellings[0] ?? "") ? { style: "single" } : undefined;
}

/** How descriptions say where counting starts. Each pattern captures 0 or 1, as a digit or a word. */
const FIRST_IN_PROSE = [
  /\b(0|1|zero|one)[- ]?(?:based|indexed|relative|origin)/i,
  /\b(?:start|begin|count|number|index)\w*\s+(?:from|at|with)\s+(?:page[ =]|index )?[`'"]?(0|1|zero|one)\b/i,
  /\bfirst (?:page|item|result|record)(?: is| has| =|:)(?: page| number| index)?\s+[`'"]?(0|1|zero|one)\b/i,
  /\b(0|1) (?:is|for|means|=) (?:the )?first/i,
  /\bdefaults?(?: value)?(?: is| to|:)?(?: page)?\s+[`'"]?(0|1)\b/i,
  /\b(0|1)\.\.n\b/i,
  /从\s*(0|1)\s*开始/,
];

/** Infers the number of the first page, or the offset of the first item, where the spec says it. */
function inferFirst({ schema, spellings }: PageArgument, schemas: Schemas): 0 | 1 | undefined {
  const { default: fallback, minimum } = flatten(schema, schemas);
  const description = readDescription(schema, schemas);
  const written = FIRST_IN_PROSE.map((pattern) => pattern.exec(description)?.[1]).find(Boolean);
  // A minimum of 0 proves nothing: it often only marks an unsigned number.
  // An offset's default of 1 is often a mistake, and believing it would skip an item.
  const isDoubtful = Number(fallback) === 1 && spellings.some((name) => /offset|skip/.test(name));
  const first = String(written ?? (isDoubtful ? undefined : fallback) ?? (minimum === 1 ? 1 : ""));
  if (/^(0|zero)$/i.test(first)) return 0;
  return /^(1|one)$/i.test(first) ? 1 : undefined;
}

import type { Values } from "../../../plan/endpoint.js";
import type { Aggregation } from "../../../plan/tool.js";
import { defined } from "../../../text/json.js";
import { listed } from "../../../text/words.js";
import type { Exchange, OperationCall } from "../../context/exchange.js";
import { warn } from "../../context/invocation.js";
import { countNoun } from "../../context/naming.js";
import { listIn } from "../paging/items.js";
import { changeArguments } from "../paging/page-arguments.js";
import { type PageSender, readAllPages } from "../paging/walk.js";
import { FieldAudit } from "./field-audit.js";
import { auditFields, type DottedField, parseField, tallyItems } from "./tally.js";
import { filterItems, parseWhere } from "./where.js";

/** The arguments that the manifest key `aggregate` adds to a tool. */
export const AGGREGATE_ARGUMENTS = ["where", "group_by", "sum"] as const;

interface Query {
  where: string;
  groupBy: DottedField[];
  sums: DottedField[];
}

/** Reads a call's `where`, `group_by` and `sum`. It is undefined if the call gives none of them. */
export function readQuery(inputs: Values): Query | undefined {
  const readFields = (argument: DottedField["argument"]): DottedField[] => {
    const names = [inputs[argument] ?? []].flat().flatMap((name) => String(name).split(","));
    return [...new Set(names.map((name) => name.trim()))]
      .filter(Boolean)
      .map((name) => parseField(argument, name));
  };
  const query = {
    where: String(inputs.where ?? "").trim(),
    groupBy: readFields("group_by"),
    sums: readFields("sum"),
  };
  return query.where || query.groupBy.length + query.sums.length > 0 ? query : undefined;
}

/**
 * Reads every page of a list, and returns an exchange whose response is the items that match, or their tally.
 * It throws where it cannot cover every item.
 */
export async function aggregateList(
  session: PageSender,
  sent: OperationCall,
  query: Query,
  { fields = "" }: Aggregation = {},
): Promise<Exchange> {
  const { where, groupBy, sums } = query;
  const { endpoint } = sent;
  // A syntax error is reported before any page is read.
  if (where) parseWhere(where);
  const { items, first } = await readAllPages(session, withoutPaging(session, sent));

  const audit = new FieldAudit();
  const { kept, warnings } = where ? filterItems(items, where, audit) : { kept: items, warnings: [] };
  auditFields(items, [...groupBy, ...sums], audit);
  for (const warning of [...audit.check(fields.split(" ")), ...warnings]) warn(session.call, warning);

  const rows = groupBy.length + sums.length > 0 ? tallyItems(kept, groupBy, sums) : undefined;
  const all = countNoun(items.length, endpoint.resource || "result");
  const scope = where ? `${kept.length} of ${all}` : `all ${all}`;
  const summary = rows
    ? describeTally(scope, query, rows, kept.length)
    : `Found ${kept.length} of ${all} matching where.`;
  // A filter may start from the API's own key for its list.
  const { response_filter: filter } = session.call.controls;
  const path = filter === undefined || rows ? [] : (listIn(first.response.data, endpoint)?.path ?? []);
  const data = path.reduceRight((inner: unknown, key) => ({ [key]: inner }), rows ?? kept);
  return {
    endpoint: { ...endpoint, items: path, paging: undefined },
    values: sent.values,
    response: { ...first.response, headers: {}, data },
    aggregation: { summary, isTally: rows !== undefined },
  };
}

/** Drops the page, offset or cursor that the call gave, so that the walk starts at the top, at its own page size. */
function withoutPaging({ call }: PageSender, sent: OperationCall): OperationCall {
  const { fields, paging } = sent.endpoint;
  const { argument, size, style, first } = paging ?? {};
  const settings: Values = {};
  for (const name of [argument, size]) {
    if (name !== undefined && !fields[name]?.required && fields[name]?.fixed === undefined)
      settings[name] = undefined;
  }
  if (argument !== undefined && fields[argument]?.required && (style === "page" || style === "offset"))
    settings[argument] = first ?? (style === "page" ? 1 : 0);
  return {
    endpoint: sent.endpoint,
    values: defined({ ...sent.values, ...changeArguments(sent, settings, call.registry.schemas) }),
  };
}

function describeTally(scope: string, { groupBy, sums }: Query, rows: Values[], itemCount: number): string {
  const names = (fields: DottedField[]): string => listed(fields.map(({ name }) => name));
  if (groupBy.length === 0) return `Summed ${names(sums)} over ${scope}.`;
  const counted = rows.reduce((total, { count }) => total + Number(count), 0);
  const note = counted > itemCount ? " Each counts once for each element of a list." : "";
  return `Counted ${scope} by ${names(groupBy)}, in ${countNoun(rows.length, "group")}.${note}`;
}

import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import { buildRoute, findLostName, requiredNames } from "../../plan/route.js";
import { flatten, getItemSchema, listTypes, type Schema, type Schemas } from "../../plan/schema.js";
import type { Route } from "../../plan/tool.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { defined, mapValues, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { getRouteExample } from "../arguments/examples/arguments.js";
import { showSchema } from "../arguments/show-schema.js";
import type { Controls } from "../context/controls.js";
import type { CallContext, Reply } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import { findByName, findOperations } from "./find.js";
import { findWay, listWayParameters, type Way } from "./way.js";

const QUERY = { type: "string", minLength: 1 } as const;
const PARAMETERS: Record<string, InputParameter> = {
  query: { schema: QUERY },
  queries: { schema: { type: "array", items: QUERY, maxItems: 20 } },
};

const MAX_RESULTS = 8;
const ALWAYS_SHOWN = 5;
/** About 1,200 tokens. */
const MAX_LENGTH = 4200;
const MAX_OPTIONAL = 8;
const MAX_SCHEMA_LENGTH = 50_000;

export async function searchOperations(
  context: CallContext,
  input: Values,
  controls: Controls,
): Promise<Reply> {
  const { values, issues } = checkArguments(input, PARAMETERS, {});
  const { query, queries = [] } = values as { query?: string; queries?: string[] };
  if (issues.length === 0 && query === undefined && queries.length === 0) {
    issues.push({ argument: "query", problem: "Required, but missing." });
  }
  if (issues.length > 0) throw invalidArguments(issues, { example: { query: "list the open items" } });
  const asked = [...new Set([query ?? [], queries].flat().map((text) => text.trim()))];
  const reply = await (queries.length > 0
    ? (await import("./signatures.js")).describeQueries(context, asked)
    : listMatches(context, asked[0] ?? ""));
  const filter = controls.response_filter;
  return filter === undefined ? reply : { ...reply, data: search(parseExpression(filter), reply.data) };
}

async function listMatches(context: CallContext, query: string): Promise<Reply> {
  await context.registry.openCatalog();
  const named = findByName(context, query);
  const exact = named && findWay(context, named) ? named : undefined;
  const found = exact ? [exact] : await findOperations(context, query);
  const [best] = found;
  const quoted = JSON.stringify(shorten(query, 100));
  if (!best)
    return { summary: `No operation matches ${quoted}. Try other words: a verb and a noun.`, data: [] };
  const call = best.risk === "destructive" ? undefined : buildCall(getReach(context), best, {});
  const next: Hint[] = call ? [{ ...call, why: call.why ?? best.summary }] : [];
  if (exact)
    return {
      summary: `${exact.id}, with its whole schema.`,
      data: [await describeInFull(context, exact)],
      next,
    };
  const data = describeInBrief(context, found);
  const why = "An operation's name gives its whole schema.";
  return {
    summary: `The best ${countNoun(data.length, "operation")} for ${quoted}; * marks a required argument.`,
    data,
    next: [...next, { tool: context.scope.tool, arguments: { query: best.id }, why }],
  };
}

function buildEntry(
  context: CallContext,
  endpoint: Endpoint,
): { entry: Values; route: Route; parameters: Record<string, InputParameter> } {
  const { id, method, path, summary } = endpoint;
  const way = findWay(context, endpoint) as Way;
  return {
    entry: defined({ operation: id, method, path, summary, tool: way.tool, with: way.with }),
    route: way.route ?? buildRoute(endpoint),
    parameters: listWayParameters(context, endpoint, way),
  };
}

function describeInBrief(context: CallContext, found: Endpoint[]): Values[] {
  const entries: Values[] = [];
  for (const endpoint of found.slice(0, MAX_RESULTS)) {
    const { entry, parameters } = buildEntry(context, endpoint);
    const all = Object.entries(parameters);
    const optional = all.filter(([, { required }]) => !required);
    const room = entries.length < 3 ? MAX_OPTIONAL : MAX_OPTIONAL / 2;
    const shown = [...all.filter(([, { required }]) => required), ...optional.slice(0, room)];
    const briefs = shown.map(([name, parameter]) => [
      name,
      `${abbreviateType(parameter, context.registry.schemas)}${parameter.required ? "*" : ""} ${findLostName(parameter.field) ?? ""}`.trim(),
    ]);
    const more = optional.length > room ? { moreArguments: optional.length - room } : {};
    const brief = { ...entry, arguments: Object.fromEntries(briefs), ...more };
    if (entries.length >= ALWAYS_SHOWN && stringifyShown([...entries, brief]).length > MAX_LENGTH) break;
    entries.push(brief);
  }
  return entries;
}

function abbreviateType({ schema, entity, date }: InputParameter, schemas: Schemas): string {
  const items = getItemSchema(schema, schemas);
  if (entity !== undefined) return items ? "(name or ID)[]" : "name or ID";
  if (date) return "date";
  if (items)
    return `${abbreviateType({ schema: flatten(items, schemas).items ? {} : items }, schemas).replace(/^.*\|.*$/, "($&)")}[]`;
  const { enum: allowed, required } = flatten(schema, schemas);
  if (allowed) return shorten(allowed.map(String).join("|"), 60);
  if (required?.length) return `{${shorten(required.join(", "), 60)}}`;
  return (
    listTypes(schema, schemas)
      .filter((type) => type !== "null")
      .join("|") || "any"
  );
}

async function describeInFull(context: CallContext, endpoint: Endpoint): Promise<Values> {
  const { entry, route, parameters } = buildEntry(context, endpoint);
  const noted = ({ schema, entity, date, description, field }: InputParameter): Schema => {
    const text = description ?? flatten(schema, context.registry.schemas).description;
    const note =
      entity !== undefined ? `Takes the ${entity}'s name too.` : date && 'Takes "7d" or "yesterday" too.';
    return defined({
      ...schema,
      description: [findLostName(field), text, note].filter(Boolean).join(" ") || undefined,
    });
  };
  const required = requiredNames(parameters);
  const whole: Schema = {
    type: "object",
    properties: mapValues(parameters, noted),
    ...(required.length > 0 && { required }),
  };
  const example = required.length > 0 ? getRouteExample(route, context.registry) : undefined;
  return defined({
    ...entry,
    arguments: showSchema(whole, context.registry.schemas, MAX_SCHEMA_LENGTH),
    example,
    returns: await (await import("./signatures.js")).describeResponse(context, endpoint),
  });
}

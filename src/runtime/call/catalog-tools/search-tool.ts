import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { InputParameter } from "../../plan/operation-registry.js";
import { buildRoute, requiredNames } from "../../plan/route.js";
import { flatten, getItemSchema, listTypes, type Schema, type Schemas } from "../../plan/schema.js";
import type { Route } from "../../plan/tool.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { defined, mapValues, pickBy, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { buildCall, findRunner, findUses, getReach } from "../arguments/build-call.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { getRouteExample } from "../arguments/examples/arguments.js";
import { showSchema } from "../arguments/show-schema.js";
import type { Controls } from "../context/controls.js";
import type { CallContext, Reply } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import { findOperations, isVisible } from "./find.js";

const PARAMETERS = { query: { schema: { type: "string", minLength: 1 }, required: true } } as const;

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
  if (issues.length > 0) throw invalidArguments(issues, { example: { query: "list the open items" } });
  const query = String(values.query).trim();
  const found = await findOperations(context, query);
  const exact = [context.registry.find(query), found[0]].find(
    (endpoint) =>
      endpoint &&
      isVisible(context, endpoint) &&
      [endpoint.id, `${endpoint.method} ${endpoint.path}`].includes(query),
  );
  const entries = exact ? [inFull(context, exact)] : inBrief(context, found);
  const filter = controls.response_filter;
  const data = filter === undefined ? entries : search(parseExpression(filter), entries);
  const best = exact ?? found[0];
  const quoted = JSON.stringify(shorten(query, 100));
  if (!best) return { summary: `No operation matches ${quoted}. Try other words: a verb and a noun.`, data };
  const summary = exact
    ? `${exact.id}, with its whole schema.`
    : `The best ${countNoun(entries.length, "operation")} for ${quoted}; * marks a required argument.`;
  const call = best.risk === "destructive" ? undefined : buildCall(getReach(context), best, {});
  const next: Hint[] = [
    ...(call ? [{ ...call, why: best.summary }] : []),
    ...(exact
      ? []
      : [
          {
            tool: context.scope.tool,
            arguments: { query: best.id },
            why: "An operation's name gives its whole schema.",
          },
        ]),
  ];
  return { summary, data, next };
}

/** The tool to name for an operation, the route whose arguments that tool takes, and what selects the route. */
function wayTo(context: CallContext, endpoint: Endpoint): { tool?: string; route: Route; with?: Values } {
  const reach = getReach(context);
  const runner = findRunner(reach, endpoint);
  const uses = findUses(reach.tools, endpoint.id);
  const use =
    uses.find(({ route, step }) => step.forEach === undefined && route.risk === endpoint.risk) ?? uses[0];
  const isDirect = use && (use.step.part || use.route.steps.filter(({ part }) => !part).length === 1);
  if (!use || (runner && !isDirect && use.route.risk !== endpoint.risk)) {
    return { tool: runner?.definition.name, route: buildRoute(endpoint) };
  }
  const selector = defined({ action: use.route.action, include: use.step.part ? [use.step.id] : undefined });
  return {
    tool: use.tool.definition.name,
    route: use.route,
    with: Object.keys(selector).length > 0 ? selector : undefined,
  };
}

function entryFor(
  context: CallContext,
  endpoint: Endpoint,
): { entry: Values; route: Route; parameters: Record<string, InputParameter> } {
  const { id, method, path, summary } = endpoint;
  const { route, ...way } = wayTo(context, endpoint);
  const withheld = context.registry.getRestrictions(id).flatMap((restriction) => restriction.arguments ?? []);
  const parameters = pickBy(
    context.registry.getParameters(route),
    ({ field }, name) =>
      !withheld.includes(name) &&
      (!field || field.name !== endpoint.idempotencyHeader) &&
      !(way.with && name in way.with),
  );
  return { entry: defined({ operation: id, method, path, summary, ...way }), route, parameters };
}

function inBrief(context: CallContext, found: Endpoint[]): Values[] {
  const entries: Values[] = [];
  for (const endpoint of found.slice(0, MAX_RESULTS)) {
    const { entry, parameters } = entryFor(context, endpoint);
    const all = Object.entries(parameters);
    const optional = all.filter(([, { required }]) => !required);
    const room = entries.length < 3 ? MAX_OPTIONAL : MAX_OPTIONAL / 2;
    const shown = [...all.filter(([, { required }]) => required), ...optional.slice(0, room)];
    const briefs = shown.map(([name, parameter]) => [
      name,
      `${typeInBrief(parameter, context.registry.schemas)}${parameter.required ? "*" : ""}`,
    ]);
    const more = optional.length > room ? { moreArguments: optional.length - room } : {};
    const brief = { ...entry, arguments: Object.fromEntries(briefs), ...more };
    if (entries.length >= ALWAYS_SHOWN && stringifyShown([...entries, brief]).length > MAX_LENGTH) break;
    entries.push(brief);
  }
  return entries;
}

function typeInBrief({ schema, entity, date }: InputParameter, schemas: Schemas): string {
  const items = getItemSchema(schema, schemas);
  if (entity !== undefined) return items ? "(name or ID)[]" : "name or ID";
  if (date) return "date";
  if (items)
    return `${typeInBrief({ schema: flatten(items, schemas).items ? {} : items }, schemas).replace(/^.*\|.*$/, "($&)")}[]`;
  const { enum: allowed, required } = flatten(schema, schemas);
  if (allowed) return shorten(allowed.map(String).join("|"), 60);
  if (required?.length) return `{${shorten(required.join(", "), 60)}}`;
  return (
    listTypes(schema, schemas)
      .filter((type) => type !== "null")
      .join("|") || "any"
  );
}

function inFull(context: CallContext, endpoint: Endpoint): Values {
  const { entry, route, parameters } = entryFor(context, endpoint);
  const noted = ({ schema, entity, date, description }: InputParameter): Schema => {
    const text = description ?? flatten(schema, context.registry.schemas).description;
    const note =
      entity !== undefined ? `Takes the ${entity}'s name too.` : date && 'Takes "7d" or "yesterday" too.';
    return defined({ ...schema, description: [text, note].filter(Boolean).join(" ") || undefined });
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
  });
}

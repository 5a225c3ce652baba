import type { Hint } from "../../failure.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";
import type { Parameter } from "../../plan/operation-registry.js";
import { requiredNames, routeFor } from "../../plan/route.js";
import { flatten, itemsOf, type Schema, type Schemas, typesOf } from "../../plan/schema.js";
import type { Route } from "../../plan/tool.js";
import { parseExpression, search } from "../../text/jmespath.js";
import { defined, mapValues, pickBy, stringifyShown } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { callFor, reachOf, runnerFor, usesOf } from "../arguments/call-for.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { exampleFor } from "../arguments/examples/arguments.js";
import { showSchema } from "../arguments/show-schema.js";
import type { Controls } from "../context/controls.js";
import type { Context, Reply } from "../context/invocation.js";
import { counted } from "../context/naming.js";
import { findOperations, isVisible } from "./find.js";

const PARAMETERS = { query: { schema: { type: "string", minLength: 1 }, required: true } } as const;

const MAX_RESULTS = 8;
const ALWAYS_SHOWN = 5;
/** About 1,200 tokens. */
const MAX_LENGTH = 4200;
const MAX_OPTIONAL = 8;
const MAX_SCHEMA_LENGTH = 50_000;

export async function searchOperations(context: Context, input: Values, controls: Controls): Promise<Reply> {
  const { values, issues } = checkArguments(input, PARAMETERS, {});
  if (issues.length > 0) throw invalidArguments(issues, { example: { query: "list the open items" } });
  const query = String(values.query).trim();
  const found = await findOperations(context, query);
  const exact = [context.directory.find(query), found[0]].find(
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
    : `The best ${counted(entries.length, "operation")} for ${quoted}; * marks a required argument.`;
  const call = best.risk === "destructive" ? undefined : callFor(reachOf(context), best, {});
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
function wayTo(context: Context, endpoint: Endpoint): { tool?: string; route: Route; with?: Values } {
  const reach = reachOf(context);
  const runner = runnerFor(reach, endpoint);
  const uses = usesOf(reach.tools, endpoint.id);
  const use =
    uses.find(({ route, step }) => step.forEach === undefined && route.risk === endpoint.risk) ?? uses[0];
  const isDirect = use && (use.step.part || use.route.steps.filter(({ part }) => !part).length === 1);
  if (!use || (runner && !isDirect && use.route.risk !== endpoint.risk)) {
    return { tool: runner?.definition.name, route: routeFor(endpoint) };
  }
  const selector = defined({ action: use.route.action, include: use.step.part ? [use.step.id] : undefined });
  return {
    tool: use.tool.definition.name,
    route: use.route,
    with: Object.keys(selector).length > 0 ? selector : undefined,
  };
}

function entryFor(
  context: Context,
  endpoint: Endpoint,
): { entry: Values; route: Route; parameters: Record<string, Parameter> } {
  const { id, method, path, summary } = endpoint;
  const { route, ...way } = wayTo(context, endpoint);
  const withheld = context.directory.restrictionsOn(id).flatMap((restriction) => restriction.arguments ?? []);
  const parameters = pickBy(
    context.directory.parametersOf(route),
    ({ field }, name) =>
      !withheld.includes(name) &&
      (!field || field.name !== endpoint.idempotencyHeader) &&
      !(way.with && name in way.with),
  );
  return { entry: defined({ operation: id, method, path, summary, ...way }), route, parameters };
}

function inBrief(context: Context, found: Endpoint[]): Values[] {
  const entries: Values[] = [];
  for (const endpoint of found.slice(0, MAX_RESULTS)) {
    const { entry, parameters } = entryFor(context, endpoint);
    const all = Object.entries(parameters);
    const optional = all.filter(([, { required }]) => !required);
    const room = entries.length < 3 ? MAX_OPTIONAL : MAX_OPTIONAL / 2;
    const shown = [...all.filter(([, { required }]) => required), ...optional.slice(0, room)];
    const briefs = shown.map(([name, parameter]) => [
      name,
      `${typeInBrief(parameter, context.directory.schemas)}${parameter.required ? "*" : ""}`,
    ]);
    const more = optional.length > room ? { moreArguments: optional.length - room } : {};
    const brief = { ...entry, arguments: Object.fromEntries(briefs), ...more };
    if (entries.length >= ALWAYS_SHOWN && stringifyShown([...entries, brief]).length > MAX_LENGTH) break;
    entries.push(brief);
  }
  return entries;
}

function typeInBrief({ schema, entity, date }: Parameter, schemas: Schemas): string {
  const items = itemsOf(schema, schemas);
  if (entity !== undefined) return items ? "(name or ID)[]" : "name or ID";
  if (date) return "date";
  if (items)
    return `${typeInBrief({ schema: flatten(items, schemas).items ? {} : items }, schemas).replace(/^.*\|.*$/, "($&)")}[]`;
  const { enum: allowed, required } = flatten(schema, schemas);
  if (allowed) return shorten(allowed.map(String).join("|"), 60);
  if (required?.length) return `{${shorten(required.join(", "), 60)}}`;
  return (
    typesOf(schema, schemas)
      .filter((type) => type !== "null")
      .join("|") || "any"
  );
}

function inFull(context: Context, endpoint: Endpoint): Values {
  const { entry, route, parameters } = entryFor(context, endpoint);
  const noted = ({ schema, entity, date, description }: Parameter): Schema => {
    const text = description ?? flatten(schema, context.directory.schemas).description;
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
  const example = required.length > 0 ? exampleFor(route, context.directory) : undefined;
  return defined({
    ...entry,
    arguments: showSchema(whole, context.directory.schemas, MAX_SCHEMA_LENGTH),
    example,
  });
}

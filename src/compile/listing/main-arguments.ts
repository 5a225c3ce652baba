import { sortByScore } from "../../infer/text/collections.js";
import { singular, splitWords, wordSet } from "../../infer/text/nouns.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { flatten, getItemSchema, listTypes, type Schemas } from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";

/** What people search by and fill in, in any API. */
const USUAL_NAMES =
  wordSet(`amount assignee body category content currency description email filter label message name note price
  priority q quantity query search state status subject summary tag text title type url`);

/** The arguments that find no place among a tool's `limit` most useful ones. A required one always has a place. */
export function findRareArguments(
  registry: OperationRegistry,
  routes: Route[],
  endpoints: Endpoint[],
  limit: number,
): string[] {
  const paging = endpoints.map((endpoint) => endpoint.paging?.argument);
  const ratings = new Map<string, number>();
  for (const [name, parameter] of routes.flatMap((route) => Object.entries(registry.getParameters(route)))) {
    const rating = paging.includes(name) ? RATINGS.usual : rate(name, parameter, registry.schemas);
    ratings.set(name, Math.max(rating, ratings.get(name) ?? 0));
  }
  const rest = sortByScore([...ratings], ([, rating]) => rating).slice(limit);
  return rest.filter(([, rating]) => rating < RATINGS.essential).map(([name]) => name);
}

const RATINGS = { deprecated: 0, nested: 1, plain: 2, dateOrId: 3, usual: 4, essential: 5 };

function rate(name: string, parameter: InputParameter, schemas: Schemas): number {
  const { required, field, description, entity, date, schema } = parameter;
  // An argument without a field is the tool's own, as `include` is.
  if (required || !field) return RATINGS.essential;
  if (description !== undefined) return RATINGS.usual;
  if (flatten(schema, schemas).deprecated || /^\W*deprecated/i.test(schema.description ?? ""))
    return RATINGS.deprecated;
  if (USUAL_NAMES.has(singular(splitWords(name).join("")))) return RATINGS.usual;
  if (entity !== undefined || date || field.resource !== undefined) return RATINGS.dateOrId;
  const isNested = listTypes(getItemSchema(schema, schemas) ?? schema, schemas).includes("object");
  return isNested || field.in === "header" ? RATINGS.nested : RATINGS.plain;
}

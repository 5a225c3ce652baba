import { singular, splitWords, wordSet } from "../../infer/text/nouns.js";
import type { Endpoint } from "../../runtime/plan/endpoint.js";
import type { InputParameter, OperationRegistry } from "../../runtime/plan/operation-registry.js";
import { flatten, getItemSchema, listTypes, type Schemas } from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";
import { sortByScore } from "../../runtime/text/collections.js";

/** What people search by and fill in, in any API. */
const USUAL_NAMES =
  wordSet(`amount assignee body category content currency description email filter label message name note price
  priority q quantity query search state status subject summary tag text title type url`);

/**
 * The arguments that are not among the `limit` most useful ones of any route. A required argument always has a
 * place, and the tool's own, such as `include`, take up none.
 */
export function findRareArguments(
  registry: OperationRegistry,
  routes: Route[],
  endpoints: Endpoint[],
  limit: number,
): string[] {
  const paging = endpoints.map((endpoint) => endpoint.paging?.argument);
  const ranked = routes.map((route) =>
    sortByScore(
      Object.entries(registry.getParameters(route)).filter(([, { field }]) => field),
      ([name, parameter]) =>
        paging.includes(name) ? RATINGS.usual : rate(name, parameter, registry.schemas),
    ),
  );
  const useful = new Set(
    ranked
      .flatMap((all) => all.filter(([, { required }], at) => required || at < limit))
      .map(([name]) => name),
  );
  return ranked.flat().flatMap(([name]) => (useful.has(name) ? [] : name));
}

const RATINGS = { deprecated: 0, nested: 1, plain: 2, dateOrId: 3, usual: 4, required: 5 };

function rate(name: string, parameter: InputParameter, schemas: Schemas): number {
  const { required, field, description, entity, date, schema } = parameter;
  if (required) return RATINGS.required;
  if (description !== undefined) return RATINGS.usual;
  if (flatten(schema, schemas).deprecated || /^\W*deprecated/i.test(schema.description ?? ""))
    return RATINGS.deprecated;
  if (USUAL_NAMES.has(singular(splitWords(name).join("")))) return RATINGS.usual;
  if (entity !== undefined || date || field?.resource !== undefined) return RATINGS.dateOrId;
  const isNested = listTypes(getItemSchema(schema, schemas) ?? schema, schemas).includes("object");
  return isNested || field?.in === "header" ? RATINGS.nested : RATINGS.plain;
}

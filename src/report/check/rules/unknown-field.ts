import { inferResponseShape } from "../../../infer/responses/success.js";
import type { Path } from "../../../manifest/location.js";
import {
  flatten,
  getItemSchema,
  getProperties,
  type Schema,
  type Schemas,
} from "../../../runtime/plan/schema.js";
import type { Route } from "../../../runtime/plan/tool.js";
import { isRecord, mapValues, own } from "../../../runtime/text/json.js";
import { didYouMean, listed } from "../../../runtime/text/words.js";
import type { Finding, Rule } from "../rule.js";

/** Finds the dotted paths in `fields`, `items` and `paging` that lead nowhere in the spec's responses. */
export const unknownField: Rule = ({ api, source, compiled }) => {
  const { schemas } = api;
  const findResponse = (name: string | undefined): Schema => {
    const operation = api.operations.find(
      ({ id, method, path }) => name === id || name === `${method} ${path}`,
    );
    return (operation && inferResponseShape(operation, schemas)) ?? {};
  };
  const check = (subject: string, at: Path, dotted: string, roots: Schema[]): Finding[] => {
    const misses = roots.map((root) => findMiss(root, dotted.replaceAll("[]", "").split("."), schemas));
    if (misses.length === 0 || misses.includes(undefined)) return [];
    const { key, rest } = (misses as Miss[]).reduce((deepest, miss) =>
      miss.rest < deepest.rest ? miss : deepest,
    );
    const known = [...new Set(misses.flatMap((miss) => (miss?.rest === rest ? miss.known : [])))];
    return [
      {
        subjects: [subject],
        place: source.locate(at),
        message: `no response of ${subject} has the field ${JSON.stringify(dotted)} in the spec.`,
        remedy: didYouMean(
          key,
          known,
          known.length > 0 ? `Use ${listed(known, "or", 12)}.` : `Remove ".${key}".`,
        ),
      },
    ];
  };

  const inTools = (compiled?.plan.tools ?? []).flatMap(({ definition: { name }, fields = [], routes }) => {
    const roots =
      fields.length === 0
        ? []
        : routes.flatMap((route) => unwrap([describeData(route, findResponse)], fields, schemas));
    return fields.flatMap((dotted, index) => check(name, ["tools", name, "fields", index], dotted, roots));
  });
  const inOperations = Object.entries(source.manifest.operations ?? {}).flatMap(
    ([name, { items, paging }]) => {
      const { next, total, more } = paging || {};
      return Object.entries({ items, next, total, more }).flatMap(([key, dotted]) => {
        const at = ["operations", name, ...(key === "items" ? [] : ["paging"]), key];
        return dotted === undefined ? [] : check(name, at, dotted, [findResponse(name)]);
      });
    },
  );
  return [...inTools, ...inOperations];
};

/** Builds the schema of a route's data, as far as it can be known. `{}` stands for anything. */
function describeData({ steps, result, handler }: Route, findResponse: (id?: string) => Schema): Schema {
  if (isRecord(result)) return { properties: mapValues(result, () => ({})) };
  const last = steps.findLast(({ part }) => !part);
  if (handler !== undefined || result !== undefined || last?.result !== undefined || last?.fallback)
    return {};
  const response = findResponse(last?.operation);
  const parts = steps.filter(({ part }) => part).map(({ id }) => [id, {}]);
  return parts.length === 0 || Object.keys(response).length === 0
    ? response
    : { anyOf: [response, { properties: Object.fromEntries(parts) }] };
}

const listFields = (schema: Schema, schemas: Schemas): Record<string, Schema> => ({
  ...getProperties(getItemSchema(schema, schemas) ?? {}, schemas),
  ...getProperties(schema, schemas),
});

/** Like a concise result, looks inside an envelope that has none of the fields itself. */
function unwrap(roots: Schema[], fields: string[], schemas: Schemas): Schema[] {
  const keys = fields.flatMap((dotted) => [dotted, dotted.split(/[.[]/)[0] ?? ""]);
  let level = roots;
  for (let depth = 0; depth < 3; depth++) {
    const holders = level.filter((schema) => keys.some((key) => own(listFields(schema, schemas), key)));
    // The items of a list are shown without their envelope, so they count beside it.
    const lists = level
      .flatMap((schema) => Object.values(getProperties(schema, schemas)))
      .filter((part) => getItemSchema(part, schemas));
    if (holders.length > 0)
      return [...holders, ...lists.filter((list) => Object.keys(listFields(list, schemas)).length > 0)];
    level = level.flatMap((schema) => Object.values(listFields(schema, schemas)));
  }
  return roots;
}

/** The key at which a path leaves a schema, the number of keys left, and the keys that it could have been. */
interface Miss {
  key: string;
  rest: number;
  known: string[];
}

function findMiss(schema: Schema, keys: string[], schemas: Schemas): Miss | undefined {
  const [key, ...rest] = keys;
  const fields = listFields(schema, schemas);
  if (key === undefined || own(fields, keys.join("."))) return undefined;
  const field = own(fields, key);
  if (field) return findMiss(field, rest, schemas);
  const { additionalProperties, type } = flatten(getItemSchema(schema, schemas) ?? schema, schemas);
  const known = Object.keys(fields);
  const isOpen =
    additionalProperties || (known.length === 0 && !/^(string|number|integer|boolean)$/.test(String(type)));
  return isOpen ? undefined : { key, rest: rest.length, known };
}

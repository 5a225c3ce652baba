import { type Properties, propertiesIn } from "../../infer/responses/shapes.js";
import type { Endpoint, Field } from "../../runtime/plan/endpoint.js";
import {
  type Identifier,
  isParentPath,
  listParents,
  MAX_PARENT_DEPTH,
  rateParent,
} from "../../runtime/plan/parents.js";
import type { Entity } from "../../runtime/plan/plan.js";
import type { Schema, Schemas } from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import type { Compilation } from "../compilation.js";
import { getResponseSchema } from "../responses.js";
import { indexEntities } from "./entity-index.js";

/** Enough for a wrapper and a reference in it, without walking all that a large schema reaches. */
const MAX_VISITS = 300;

/** The arguments of a search that neither these values nor the resources that `called` change can supply. */
export function listMissingParents(
  compilation: Compilation,
  entity: Entity,
  search: Endpoint,
  given: Identifier[],
  called: Endpoint[],
): string[] {
  const { api, manifest } = compilation;
  const isSupplied = (argument: string, wanted: Field): boolean => {
    const shared = own(manifest.arguments, argument) ?? own(manifest.arguments, wanted.name);
    if ((shared?.fixed ?? shared?.default) !== undefined) return true;
    if (given.some((one) => rateParent(wanted, one) > 0)) return true;
    // An object that the call gives may hold it, under any name of its own.
    const inObject = given.some(
      ({ name, schema }) => schema && holdsParent(wanted, schema, [name], name, api.schemas),
    );
    return inObject || called.some((endpoint) => isInSubject(compilation, wanted, endpoint));
  };
  return Object.entries(listParents(entity, search)).flatMap(([argument, wanted]) =>
    isSupplied(argument, wanted) ? [] : [argument],
  );
}

function isInSubject(compilation: Compilation, wanted: Field, endpoint: Endpoint): boolean {
  const subject = indexEntities(compilation).paths.findSubject(endpoint);
  if (!subject) return false;
  const { schemas } = compilation.api;
  const response = getResponseSchema(compilation, subject);
  const isUndescribed = Object.keys(propertiesIn(response, schemas)).length === 0;
  return isUndescribed || holdsParent(wanted, response, [], subject.resource, schemas);
}

function holdsParent(
  wanted: Field,
  schema: Schema,
  start: string[],
  owner: string,
  schemas: Schemas,
): boolean {
  // The same few schemas are searched for the same few parents by operation after operation.
  const known = getSearches(wanted)(propertiesIn(schema, schemas));
  const mark = `${start.length} ${start} ${owner}`;
  const holds = known.get(mark) ?? searchForParent(wanted, schema, start, owner, schemas);
  known.set(mark, holds);
  return holds;
}

const getSearches = memoize((_: Field) => memoize((_: Properties) => new Map<string, boolean>()));

function searchForParent(
  wanted: Field,
  schema: Schema,
  start: string[],
  owner: string,
  schemas: Schemas,
): boolean {
  const waiting = [{ schema, path: start }];
  for (const { schema: part, path } of waiting) {
    const properties = Object.entries(propertiesIn(part, schemas));
    if (properties.length === 0 && path.length > start.length && isParentPath(wanted, path, owner))
      return true;
    if (path.length < MAX_PARENT_DEPTH && waiting.length < MAX_VISITS)
      waiting.push(...properties.map(([name, inner]) => ({ schema: inner, path: [...path, name] })));
  }
  return false;
}

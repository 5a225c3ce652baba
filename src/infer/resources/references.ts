import type { Api } from "../../openapi/api.js";
import type { Field } from "../../runtime/plan/endpoint.js";
import { flatten } from "../../runtime/plan/schema.js";
import { memoize } from "../../runtime/text/memoize.js";
import { words } from "../../runtime/text/words.js";
import { inferFields } from "../operations/fields.js";
import { inferOperations, type OperationInfo } from "../operations/operation-info.js";
import { classifySchema, getElementSchema, propertiesIn, readDescription } from "../responses/shapes.js";
import { mentions, splitWords } from "../text/nouns.js";
import { ID_KEYS, isWordFor, NOT_IDS, splitName } from "./keys.js";
import { findResourceInPath } from "./path-references.js";
import { inferVocabulary } from "./vocabulary.js";

/** The resource whose ID an argument holds. `own` is the operation's resource. */
export function inferReferencedResource(
  field: Field,
  info: OperationInfo,
  own: string,
  api: Api,
): string | undefined {
  if (field.in === "header" || field.in === "cookie" || field.in === "payload") return undefined;
  const resource =
    field.in === "path"
      ? findResourceInPath(field.name, info, own, inferVocabulary(api))
      : (byName(field, info, own, api) ?? byAddress(field, info, own, api));
  return resource && couldBeKey(field, api) ? resource : undefined;
}

function couldBeKey({ schema }: Field, { schemas }: Api): boolean {
  const value = getElementSchema(schema, schemas);
  return ["text", "number", "any"].includes(classifySchema(value, schemas)) && !flatten(value, schemas).enum;
}

function byName(field: Field, info: OperationInfo, own: string, api: Api): string | undefined {
  const { role, operation } = info;
  const vocabulary = inferVocabulary(api);
  const { noun, key } = splitName(field.name);
  if (noun === "" && !ID_KEYS.has(key)) return undefined;
  const isOwn = noun === "" || (key !== "" && own.endsWith(` ${noun}`));
  const named = isOwn ? own : vocabulary.findByRole(noun);
  if (noun === "" && !vocabulary.isFetched(own)) {
    const described = findDescribedResources(field, api).filter((resource) => resource !== own);
    if (described.length > 0) return described.length === 1 ? described[0] : undefined;
  }
  // The ID or name that a resource is being given refers to nothing yet.
  const isGiven =
    role === "create" || (field.in === "body" && operation.path.includes("{") && role === "update");
  // A list such as `labels` in "add labels" names records that exist.
  const isSeveral = noun !== "" && classifySchema(field.schema, api.schemas) === "list";
  if (named === own && isGiven && !isSeveral && (isOwn || isWordFor(noun, own))) return undefined;
  if (ID_KEYS.has(key)) {
    // An unknown noun in a create or an action is often the caller's own: `transaction_id`.
    const isAskedAbout = noun === own || (field.required && role !== "create" && role !== "act");
    return named ?? findInResponse(noun, info, api) ?? (isAskedAbout ? noun : undefined);
  }
  if (key === "") return bareReferences(api).has(noun) ? named : undefined;
  return field.required || key === "slug" || key === "arn" ? named : undefined;
}

/** `author_id` is a member's ID where the response's `author` is a member. */
function findInResponse(noun: string, { item }: OperationInfo, api: Api): string | undefined {
  const properties = Object.entries(item ? propertiesIn(item.schema, api.schemas) : {});
  const schema = properties.find(
    ([name]) => splitName(name).key === "" && splitName(name).noun === noun,
  )?.[1];
  return schema && inferVocabulary(api).findBySchema(getElementSchema(schema, api.schemas));
}

/** An argument called only `ids` or `uri` says in its description what they are of. */
function findDescribedResources(field: Field, api: Api): string[] {
  const vocabulary = inferVocabulary(api);
  const said = words(readDescription(field.schema, api.schemas)).map(splitName);
  if (!said.some(({ key }) => key === splitName(field.name).key)) return [];
  return [...new Set(said.flatMap(({ noun }) => vocabulary.findByNoun(noun) ?? []))].filter(
    vocabulary.isFetched,
  );
}

/** The nouns that this API uses alone for an ID, as `customer` and `channel` may be. */
const bareReferences = memoize((api: Api): Set<string> => {
  const vocabulary = inferVocabulary(api);
  const nouns = new Set<string>();
  for (const { parameters, body } of api.operations) {
    const properties = Object.entries(body ? propertiesIn(body.schema, api.schemas) : {});
    for (const field of [
      ...parameters,
      ...properties.map(([name, schema]) => ({ name, schema, in: "body" })),
    ]) {
      const { noun, key } = splitName(field.name);
      if (key !== "" || nouns.has(noun) || NOT_IDS.has(noun) || !vocabulary.findByRole(noun)) continue;
      const saysId = /^[^.]{0,60}\b(ids?|identifier)\b/i.test(readDescription(field.schema, api.schemas));
      if (field.in === "path" || saysId) nouns.add(noun);
    }
  }
  return nouns;
});

function byAddress({ name }: Field, { role }: OperationInfo, own: string, api: Api): string | undefined {
  const resources = addresses(api).get(name);
  if (resources?.has(own)) return role === "create" ? undefined : own;
  return resources && [...resources].find((resource) => mentions(splitWords(name), resource));
}

/** Where a resource has nothing called an ID, the one value that its delete takes is its key: `ts`, `QueueUrl`. */
const addresses = memoize((api: Api): Map<string, Set<string>> => {
  const found = new Map<string, Set<string>>();
  for (const info of inferOperations(api)) {
    const { role, subject, operation } = info;
    if (role !== "delete" || !subject.isAction || operation.path.includes("{")) continue;
    const own = inferVocabulary(api).nameOperation(info);
    const keys = Object.values(inferFields(operation, api.schemas).fields)
      .filter(
        (field) =>
          (field.in === "query" || field.in === "body") && !NOT_IDS.has(field.name) && couldBeKey(field, api),
      )
      .map((field) => ({ name: field.name, resource: byName(field, info, own, api) }));
    const [key, ...others] = keys.filter(({ resource }) => resource === undefined || resource === own);
    if (key && !key.resource && others.length === 0)
      found.set(key.name, (found.get(key.name) ?? new Set()).add(own));
  }
  return found;
});

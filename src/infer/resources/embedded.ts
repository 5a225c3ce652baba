import type { Api } from "../../openapi/api.js";
import type { Schema } from "../../runtime/plan/schema.js";
import type { OperationInfo } from "../operations/operation-info.js";
import { isResponseMetadata } from "../responses/envelope.js";
import {
  classifySchema,
  getElementSchema,
  type Properties,
  propertiesIn,
  schemaAt,
} from "../responses/shapes.js";
import { listSuccessResponses } from "../responses/success.js";
import { uniqueBy } from "../text/collections.js";
import { memoize, memoizeText } from "../text/memoize.js";
import { mentions, splitWords } from "../text/nouns.js";
import { hasKey, ID_KEYS, splitName } from "./keys.js";
import { bareReferences } from "./references.js";
import { findResponseNoun } from "./schema-nouns.js";
import { inferVocabulary } from "./vocabulary.js";

/** A resource that a response contains, whole or as a reference. */
export interface EmbeddedResource {
  resource: string;
  /** The path to the object that has `properties`. A list on the way stands for its first item. */
  path: string[];
  properties: Properties;
  /** How many resources lie between it and the response: 0 for what was asked for. */
  depth: number;
  /** Set where one of the properties is all there is of the resource, as `space_id` is. */
  reference?: string;
}

const MAX_PATH = 3;
const MAX_EMBEDDED = 12;

/** The keys assumed where a spec describes no response. A link that the real response cannot fill is dropped. */
const USUAL_KEYS: Properties = { id: {}, uuid: {}, key: {}, number: {}, slug: {}, name: {} };

/** The resources in an operation's response, nearest first. */
export const findEmbeddedResources = memoize((info: OperationInfo, api: Api): EmbeddedResource[] => {
  const { item, response, role } = info;
  const { schemas } = api;
  if (!item || classifySchema(item.schema, schemas) === "any") {
    const hasBody = listSuccessResponses(info.operation).every(({ status }) => status !== "204");
    const resource =
      hasBody && (role === "list" || role === "create") ? findOwnResource(info, api) : undefined;
    return resource ? [{ resource, path: item?.path ?? [], properties: USUAL_KEYS, depth: 0 }] : [];
  }
  // A list of bare IDs or names is a reference of the object that has it.
  const isBare = classifySchema(item.schema, schemas) !== "object";
  const path = isBare ? item.path.slice(0, -1) : item.path;
  const properties = propertiesIn(isBare ? (schemaAt(response, path, schemas) ?? {}) : item.schema, schemas);
  const known = inferVocabulary(api).findBySchema(item.schema);
  const resource = isBare ? undefined : (known ?? findOwnResource(info, api));
  const held = collectAt(path, known || hasKey(properties) ? resource : undefined, properties, MAX_PATH, api);
  // Some APIs keep every resource's name under `metadata`.
  const metadata =
    properties.metadata &&
    !classifyProperties(properties, api).isResource &&
    propertiesIn(properties.metadata, schemas);
  if (!resource || !metadata || !hasKey(metadata)) return held;
  const others = held
    .filter((other) => other.resource !== resource)
    .map((other) => ({ ...other, depth: other.depth + 1 }));
  return [{ resource, path: [...path, "metadata"], properties: metadata, depth: 0 }, ...others];
});

/** A response with an unknown schema is taken for the operation's own resource, with a few exceptions. */
function findOwnResource(info: OperationInfo, api: Api): string | undefined {
  const { role, subject, wording } = info;
  // What `/databases/{id}/query` lists is not databases.
  const listsOthers = role === "list" && subject.isAction && subject.segment?.parameters.length;
  if (role === "delete" || role === "act" || listsOthers) return undefined;
  const vocabulary = inferVocabulary(api);
  const own = vocabulary.nameOperation(info);
  // A space's `members` may be memberships, whose IDs are no members' IDs.
  const noun = findResponseNoun(info);
  const isOther =
    noun !== "" && vocabulary.isFetched(own) && !mentions(splitWords(noun), splitWords(own).at(-1) ?? "");
  const isNested = wording.segments.some((step) => step !== subject.segment && step.parameters.length > 0);
  return isOther && isNested ? undefined : own;
}

/** The object itself, where it is a resource, and the resources in it up to `reach` keys further down. */
function collectAt(
  path: string[],
  resource: string | undefined,
  properties: Properties,
  reach: number,
  api: Api,
): EmbeddedResource[] {
  const contents = classifyProperties(properties, api);
  const further = contents.isResource ? 1 : 0;
  const inner = within(contents, reach, api).map(
    (held): EmbeddedResource => ({
      resource: held.resource,
      path: path.concat(held.path),
      properties: held.properties,
      depth: held.depth + further,
      reference: held.reference,
    }),
  );
  if (resource) inner.unshift({ resource, path, properties, depth: 0, reference: undefined });
  return inner;
}

function within(contents: Contents, reach: number, api: Api): EmbeddedResource[] {
  const known = contents.byReach[reach];
  if (known) return known;
  const found = contents.references.slice();
  for (const { name, schema, properties } of reach > 0 ? contents.objects : []) {
    const vocabulary = inferVocabulary(api);
    const { isResource } = classifyProperties(properties, api);
    const resource = isResource
      ? (vocabulary.findBySchema(schema) ?? vocabulary.findByRole(splitName(name).noun))
      : undefined;
    found.push(...collectAt([name], resource, properties, reach - 1, api));
  }
  const kind = ({ resource, reference }: EmbeddedResource): string =>
    reference ? `${resource}.${splitName(reference).key}` : resource;
  const nearest = uniqueBy(
    found.sort((a, b) => a.depth - b.depth),
    kind,
  ).slice(0, MAX_EMBEDDED);
  contents.byReach[reach] = nearest;
  return nearest;
}

/** An object's properties, sorted out once however many responses share it. */
interface Contents {
  /** It has a key of its own, such as `id` or `name`. */
  isResource: boolean;
  references: EmbeddedResource[];
  objects: { name: string; schema: Schema; properties: Properties }[];
  byReach: EmbeddedResource[][];
}

const classifyProperties = memoize((properties: Properties, api: Api): Contents => {
  const contents: Contents = { isResource: false, references: [], objects: [], byReach: [] };
  const referredBy = createReferenceFinder(api);
  for (const name of Object.keys(properties)) {
    const { noun, key } = splitName(name);
    if (noun === "" && key !== "") contents.isResource = true;
    const schema = getElementSchema(properties[name] ?? {}, api.schemas);
    const kind = classifySchema(schema, api.schemas);
    if (kind === "text" || kind === "number") {
      const resource = referredBy(name);
      if (resource) contents.references.push({ resource, path: [], properties, depth: 0, reference: name });
    } else if (kind !== "flag" && (!isResponseMetadata(name) || inferVocabulary(api).findByNoun(noun))) {
      contents.objects.push({ name, schema, properties: propertiesIn(schema, api.schemas) });
    }
  }
  return contents;
});

/** The resource that a plain property of this name refers to, or "". */
const createReferenceFinder = memoize((api: Api) =>
  memoizeText((name) => {
    const { noun, key } = splitName(name);
    if (key === "" && !bareReferences(api).has(noun)) return "";
    return inferVocabulary(api).findByRole(noun) ?? (ID_KEYS.has(key) ? noun : "");
  }),
);

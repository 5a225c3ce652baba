import type { Api } from "../../openapi/api.js";
import type { Schema } from "../../runtime/plan/schema.js";
import type { Outline } from "../operations/operation-info.js";
import { isAboutAnswer } from "../responses/envelope.js";
import { elementOf, kindOf, type Properties, propertiesIn, schemaAt } from "../responses/shapes.js";
import { successes } from "../responses/success.js";
import { distinct } from "../text/collections.js";
import { memoize, memoizeText } from "../text/memoize.js";
import { mentions, wordsOf } from "../text/nouns.js";
import { hasKey, ID_KEYS, splitName } from "./keys.js";
import { bareReferences } from "./references.js";
import { answerNoun } from "./schema-nouns.js";
import { vocabularyOf } from "./vocabulary.js";

/** A resource that a response contains, whole or as a reference. */
export interface Holding {
  thing: string;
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
export const heldBy = memoize((outline: Outline, api: Api): Holding[] => {
  const { item, answer, role } = outline;
  const { schemas } = api;
  if (!item || kindOf(item.schema, schemas) === "any") {
    const hasBody = successes(outline.operation).every(({ status }) => status !== "204");
    const thing =
      hasBody && (role === "list" || role === "create") ? findOwnResource(outline, api) : undefined;
    return thing ? [{ thing, path: item?.path ?? [], properties: USUAL_KEYS, depth: 0 }] : [];
  }
  // A list of bare IDs or names is a reference of the object that has it.
  const isBare = kindOf(item.schema, schemas) !== "object";
  const path = isBare ? item.path.slice(0, -1) : item.path;
  const properties = propertiesIn(isBare ? (schemaAt(answer, path, schemas) ?? {}) : item.schema, schemas);
  const known = vocabularyOf(api).ofSchema(item.schema);
  const thing = isBare ? undefined : (known ?? findOwnResource(outline, api));
  const held = collectAt(path, known || hasKey(properties) ? thing : undefined, properties, MAX_PATH, api);
  // Some APIs keep every resource's name under `metadata`.
  const metadata =
    properties.metadata &&
    !classifyProperties(properties, api).isResource &&
    propertiesIn(properties.metadata, schemas);
  if (!thing || !metadata || !hasKey(metadata)) return held;
  const others = held
    .filter((other) => other.thing !== thing)
    .map((other) => ({ ...other, depth: other.depth + 1 }));
  return [{ thing, path: [...path, "metadata"], properties: metadata, depth: 0 }, ...others];
});

/** A response with an unknown schema is taken for the operation's own resource, with a few exceptions. */
function findOwnResource(outline: Outline, api: Api): string | undefined {
  const { role, subject, wording } = outline;
  // What `/databases/{id}/query` lists is not databases.
  const listsOthers = role === "list" && subject.isAction && subject.step?.parameters.length;
  if (role === "delete" || role === "act" || listsOthers) return undefined;
  const vocabulary = vocabularyOf(api);
  const own = vocabulary.ofOutline(outline);
  // A space's `members` may be memberships, whose IDs are no members' IDs.
  const noun = answerNoun(outline);
  const isOther =
    noun !== "" && vocabulary.isFetched(own) && !mentions(wordsOf(noun), wordsOf(own).at(-1) ?? "");
  const isNested = wording.steps.some((step) => step !== subject.step && step.parameters.length > 0);
  return isOther && isNested ? undefined : own;
}

/** The object itself, where it is a resource, and the resources in it up to `reach` keys further down. */
function collectAt(
  path: string[],
  thing: string | undefined,
  properties: Properties,
  reach: number,
  api: Api,
): Holding[] {
  const contents = classifyProperties(properties, api);
  const further = contents.isResource ? 1 : 0;
  const inner = within(contents, reach, api).map(
    (held): Holding => ({
      thing: held.thing,
      path: path.concat(held.path),
      properties: held.properties,
      depth: held.depth + further,
      reference: held.reference,
    }),
  );
  if (thing) inner.unshift({ thing, path, properties, depth: 0, reference: undefined });
  return inner;
}

function within(contents: Contents, reach: number, api: Api): Holding[] {
  const known = contents.byReach[reach];
  if (known) return known;
  const found = contents.references.slice();
  for (const { name, schema, properties } of reach > 0 ? contents.objects : []) {
    const vocabulary = vocabularyOf(api);
    const { isResource } = classifyProperties(properties, api);
    const thing = isResource
      ? (vocabulary.ofSchema(schema) ?? vocabulary.ofPart(splitName(name).noun))
      : undefined;
    found.push(...collectAt([name], thing, properties, reach - 1, api));
  }
  const kind = ({ thing, reference }: Holding): string =>
    reference ? `${thing}.${splitName(reference).key}` : thing;
  const nearest = distinct(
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
  references: Holding[];
  objects: { name: string; schema: Schema; properties: Properties }[];
  byReach: Holding[][];
}

const classifyProperties = memoize((properties: Properties, api: Api): Contents => {
  const contents: Contents = { isResource: false, references: [], objects: [], byReach: [] };
  const referredBy = createReferenceFinder(api);
  for (const name of Object.keys(properties)) {
    const { noun, key } = splitName(name);
    if (noun === "" && key !== "") contents.isResource = true;
    const schema = elementOf(properties[name] ?? {}, api.schemas);
    const kind = kindOf(schema, api.schemas);
    if (kind === "text" || kind === "number") {
      const thing = referredBy(name);
      if (thing) contents.references.push({ thing, path: [], properties, depth: 0, reference: name });
    } else if (kind !== "flag" && (!isAboutAnswer(name) || vocabularyOf(api).ofNoun(noun))) {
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
    return vocabularyOf(api).ofPart(noun) ?? (ID_KEYS.has(key) ? noun : "");
  }),
);

// A lookup may need a parent, as a list of versions needs a project. These rules say what can supply it.

import { isRecord, own, pickBy } from "../text/json.js";
import { memoizeText } from "../text/memoize.js";
import { words } from "../text/words.js";
import type { Endpoint, Field } from "./endpoint.js";
import type { Entity } from "./plan.js";

/** A value in a call, as far as it can be told what it identifies. */
export type Identifier = Pick<Field, "name" | "resource" | "entity" | "key" | "required"> & {
  schema?: Field["schema"];
};

const ID_WORD = /^(ids?|uuid|guid|uid|gid|sid|identifier)$/;
const OTHER_KEY = /^(key|slug|number|name|login|handle|code)$/;
const WRAPPER = /^(data|attributes|fields|relationships|result|item)$/;

/** `project_slug` is the noun "project" and the key "slug". Either may be empty. */
const splitKey = memoizeText((name) => {
  const parts = words(name);
  const last = parts.at(-1) ?? "";
  const key = ID_WORD.test(last) ? "id" : OTHER_KEY.test(last) ? last : "";
  return { noun: (key ? parts.slice(0, -1) : parts).join(" "), key, whole: parts.join(" ") };
});

/** The arguments of an entity's search that the entity does not give, and that a lookup cannot do without. */
export const listParents = (entity: Entity, search: Endpoint): Record<string, Field> =>
  pickBy(
    search.fields,
    ({ required }, name) =>
      Boolean(required) && name !== entity.query && own(entity.with, name) === undefined,
  );

const nameResource = ({ resource, entity, name }: Identifier): string =>
  resource ?? (entity === undefined ? splitKey(name).noun : splitKey(entity).whole);

/** How surely `given` holds the parent that a search wants: from 3 for the same name down to 0 for not at all. */
export function rateParent(wanted: Identifier, given: Identifier): number {
  const [wantedName, givenName] = [splitKey(wanted.name), splitKey(given.name)];
  const resource = nameResource(wanted);
  const isSameEntity = wanted.entity !== undefined && wanted.entity === given.entity;
  const isSameResource = isSameEntity || (resource !== "" && resource === nameResource(given));
  if (wantedName.whole === givenName.whole) {
    // A bare `id` is a ticket's in one operation and a project's in another.
    return wantedName.noun !== "" || isSameResource || nameResource(given) === "" || resource === "" ? 3 : 0;
  }
  if (!isSameResource || !(isSameEntity || takesSameKey(wanted, given))) return 0;
  if (resource.includes(givenName.noun)) return 2;
  // An optional `parent_project_id` is probably not the project that the call is about.
  return given.required || given.resource === undefined ? 1 : 0;
}

function takesSameKey(one: Identifier, other: Identifier): boolean {
  const [oneKey, otherKey] = [one, other].map(({ name }) => splitKey(name).key);
  if (oneKey && otherKey) return oneKey === otherKey;
  // A bare `repo` that is text may be a name, so it will not do for a numeric `repo_id`.
  const [oneType, otherType] = [one.schema?.type, other.schema?.type];
  return (oneKey || otherKey || "id") === "id" && (!oneType || !otherType || oneType === otherType);
}

/** Whether the field at `path` in a record of `owner` holds the parent, as `project.id` or `project_id` does. */
export function isParentPath(wanted: Identifier, path: string[], owner: string): boolean {
  const named = path.map((key) => words(key).join(" ")).filter((key) => !WRAPPER.test(key));
  const text = (named[0] === owner ? named.slice(1) : named).join(" ");
  const { noun, key, whole } = splitKey(wanted.name);
  const resource = nameResource(wanted);
  const field = wanted.key === undefined ? key || "id" : words(wanted.key).join(" ");
  if (noun !== "" && text === whole) return true;
  // A bare text parameter may take a name, so only a field of its own name will do.
  if (key === "" && wanted.entity === undefined && wanted.schema?.type === "string") return false;
  return resource !== "" && (text === `${resource} ${field}` || (text === resource && field === "id"));
}

/** The parent's value in a record of `owner`, such as a ticket's `project.id`. */
export function readParent(wanted: Identifier, value: unknown, owner: string, path: string[] = []): unknown {
  if (!isRecord(value))
    return typeof value !== "object" && isParentPath(wanted, path, owner) ? value : undefined;
  for (const [key, part] of path.length < MAX_PARENT_DEPTH ? Object.entries(value) : []) {
    const found = readParent(wanted, part, owner, [...path, key]);
    if (found !== undefined) return found;
  }
  return undefined;
}

export const MAX_PARENT_DEPTH = 5;

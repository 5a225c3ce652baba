import { listTypes, type Schema, type Schemas } from "../../runtime/plan/schema.js";
import { findMap } from "../../runtime/text/collections.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
import { classifySchema, getElementSchema, readDescription } from "../responses/shapes.js";
import { extractNoun, singular, splitWords, squash, wordSet } from "../text/nouns.js";

/** Words that say "identifier" and nothing else. */
export const ID_KEYS = wordSet("id uuid guid uid gid sid identifier");

/** Words for the other values by which APIs address a resource. */
const OTHER_KEYS = wordSet("uri urn arn key slug number name login handle code sha");

/** Names that hold a credential or a choice, though a resource may be called the same. */
export const NOT_IDS = wordSet("token field format type filter path");

/** `username` and `userid`, but not `valid`. */
const RUN_TOGETHER = /^(user)(name)s?$|^(\w{3,}[^aeiou]|\w+[^l]e)(id)s?$/;

/** A name as the noun and the kind of key that it says: `issue_number`, `idBoard`, `customer`, `ids`. */
export const splitName = memoizeText((name): { noun: string; key: string } => {
  const parts = splitWords(name)
    .flatMap((word) => RUN_TOGETHER.exec(word)?.slice(1).filter(Boolean) ?? word)
    .map(singular);
  const isKey = (word: string): boolean => ID_KEYS.has(word) || OTHER_KEYS.has(word);
  // In `issueIdOrKey` the first choice will do.
  const phrase = parts.includes("or") ? parts.slice(0, parts.indexOf("or")) : parts;
  const [first = "", last = ""] = [phrase[0], phrase.at(-1)];
  if (isKey(last)) {
    const lead = phrase.slice(0, -1);
    // `to_project_id` starts with a preposition, and is still no bare `id`.
    return { noun: extractNoun(lead) || (lead.length > 1 ? lead.join(" ") : ""), key: last };
  }
  return first === "id"
    ? { noun: extractNoun(phrase.slice(1)), key: first }
    : { noun: phrase.join(" "), key: "" };
});

/** Whether any of these properties could address something. */
export const hasKey = memoize((properties: Record<string, Schema>): boolean =>
  Object.keys(properties).some((name) => splitName(name).key !== ""),
);

/** A name and the schema of its value: an argument, or a property. */
interface Named {
  name: string;
  schema: Schema;
}

const NAMES = ["login", "username", "slug", "name", "key"];

/** What responses call a key that arguments call otherwise. */
const STAND_INS = new Map([
  ["id", [...ID_KEYS]],
  ["identifier", [...ID_KEYS]],
  ["username", ["login", "handle", "name"]],
  ["index", ["number"]],
  ["ref", ["sha"]],
]);

const bySquashedName = memoize(
  (properties: Record<string, Schema>) =>
    new Map(Object.keys(properties).map((name) => [squash(name), name])),
);

/** The property with this name, in whatever style it is written. */
export const findProperty = (name: string, properties: Record<string, Schema>): string | undefined =>
  Object.hasOwn(properties, name) ? name : bySquashedName(properties).get(squash(name));

/** The one of a resource's own properties that an argument asks for. `resource` is in the argument's own words. */
export function findKeyProperty(
  argument: Named,
  resource: string,
  properties: Record<string, Schema>,
  schemas: Schemas,
): string | undefined {
  const { noun, key } = splitName(argument.name);
  const name = squash(argument.name);
  const wantsNumber = classifySchema(getElementSchema(argument.schema, schemas), schemas) === "number";
  // An argument that is named only for its resource takes the ID, unless its type or description says a name.
  const isBare = key === "" && !STAND_INS.has(name) && isWordFor(noun, resource);
  const saysName = isBare && /^[^.]*\b(user)?name\b/i.test(readDescription(argument.schema, schemas));
  const candidates = isBare
    ? [...(saysName ? NAMES : []), `${squash(resource)}id`, ...ID_KEYS, ...NAMES, "number", name]
    : [
        ...(key ? [squash(resource) + key] : []),
        name,
        ...(STAND_INS.get(name) ?? []),
        key,
        ...(STAND_INS.get(key) ?? []),
      ];
  return findMap(candidates, (candidate) => {
    const property = findProperty(candidate, properties);
    if (property === undefined) return undefined;
    const kind = classifySchema(properties[property] ?? {}, schemas);
    const fits =
      kind === "any" || (kind === "number" ? wantsNumber || !isBare : kind === "text" && !wantsNumber);
    return fits ? property : undefined;
  });
}

/** Whether a noun is a resource's name or short for it: "repo" for "repository", "run" for "workflow run". */
export function isWordFor(noun: string, resource: string): boolean {
  return noun !== "" && endings(resource).some((ending) => ending.startsWith(squash(noun)));
}

const endings = memoizeText((resource) =>
  splitWords(resource).map((_, start, parts) => parts.slice(start).join("")),
);

/** Whether an argument takes a key that must be looked up. A person knows a login or a slug, but not an ID. */
export function isOpaqueId({ name, schema }: { name: string; schema: Schema }, schemas: Schemas): boolean {
  const { key } = splitName(name);
  return ID_KEYS.has(key) || (key === "" && listTypes(schema, schemas).includes("integer"));
}

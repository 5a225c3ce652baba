import type { Field } from "../../runtime/plan/endpoint.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { own } from "../../runtime/text/json.js";
import { classifyLabel } from "../../runtime/text/labels.js";
import { classifySchema, getElementSchema, readDescription } from "../responses/shapes.js";
import { findMap } from "../text/collections.js";
import { memoize } from "../text/memoize.js";
import { splitWords, squash } from "../text/nouns.js";
import type { RecordShape } from "./entity.js";
import { findProperty, ID_KEYS, isWordFor, splitName } from "./keys.js";

export type Argument = Pick<Field, "name" | "schema" | "in">;

/** The records among which an argument's value is looked up. */
export interface KeySource {
  resource: string;
  record: RecordShape;
  /** The field that an argument takes where nothing says otherwise. */
  id: string;
  /** Whether the manifest gives `id`. */
  isDeclared?: boolean;
  /** False for rows that only refer to the resource, whose own `id` is of another kind. */
  isOwn: boolean;
  /** The fields that other arguments of the API ask for by name. */
  keysInUse?: ReadonlySet<string>;
}

export interface KeyChoice {
  /** The dotted path of the record's field. */
  key: string;
  /**
   * Why: the argument says so (`stated`), it is the resource's ID (`usual`), or nothing better is known although
   * the types differ (`assumed`). With `doubtful`, the argument asks for a field that the record lacks.
   */
  basis: "stated" | "usual" | "assumed" | "doubtful";
}

const NAME_KEYS = ["login", "username", "handle", "slug", "name", "key", "title"];

/** What responses call a key that arguments call otherwise. */
const SYNONYMS = new Map([
  ["index", ["number"]],
  ["username", ["login", "handle", "name"]],
  ["login", ["username", "handle"]],
  ["handle", ["login", "username"]],
  ["name", ["login", "username", "title"]],
]);

/** Which field of a record an argument takes: `issue_number` takes `number`, and `assignees` may take `login`. */
export function chooseKey(argument: Argument, source: KeySource, schemas: Schemas): KeyChoice {
  // A large spec repeats one parameter in hundreds of operations.
  const known = getChoices(source);
  const { $ref, type, description, items } = argument.schema;
  const mark = items ? undefined : `${argument.in} ${argument.name} ${$ref} ${type} ${description}`;
  const choice = known.get(mark) ?? inferKey(argument, source, schemas);
  if (mark && ($ref ?? type)) known.set(mark, choice);
  return choice;
}

const getChoices = memoize((_: KeySource) => new Map<string | undefined, KeyChoice>());

function inferKey(argument: Argument, source: KeySource, schemas: Schemas): KeyChoice {
  const { record, id, isDeclared, keysInUse } = source;
  if (Object.keys(record.properties).length === 0) return { key: id, basis: "usual" };
  const wanted = classifySchema(getElementSchema(argument.schema, schemas), schemas);
  const classify = (path: string): string =>
    classifySchema(own(record.properties, getLastKey(path)) ?? {}, schemas);
  const fits = (path: string): boolean =>
    wanted !== "number" ||
    classify(path) !== "text" ||
    (splitName(path).key === "id" && splitName(argument.name).key !== "");
  const find = (...names: string[]): KeyChoice | undefined =>
    findMap(names, (name) => {
      const key = own(record.paths, findProperty(name, record.properties) ?? "");
      return key !== undefined && fits(key) ? { key, basis: "stated" } : undefined;
    });
  const resource = squash(source.resource);
  const doubtful: KeyChoice = { key: id, basis: "doubtful" };
  const usual: KeyChoice = fits(id) ? { key: id, basis: "usual" } : doubtful;
  const isTextForNumber = wanted === "text" && classify(id) === "number";

  const { noun } = splitName(argument.name);
  const asked = readAskedKey(argument.name, record);
  // In a filter or a body, a bare `uid` is as likely a user's as the resource's own.
  const isBareUid = argument.in !== "path" && squash(argument.name) === "uid";
  if (asked !== "" && asked !== "id")
    return (
      find(resource + asked, asked, ...(SYNONYMS.get(asked) ?? [])) ??
      (ID_KEYS.has(asked) && !isBareUid ? usual : doubtful)
    );

  const about = readDescription(argument.schema, schemas).split(/\.\s/)[0] ?? "";
  if (asked === "id" || /\b(ids?|identifiers?)\b/i.test(about)) {
    // Where the API has `issue_number` as well as `issue_id`, the two are different fields.
    if (keysInUse?.has(id) && !ID_KEYS.has(splitName(id).key)) return find("id", `${resource}id`) ?? usual;
    // `/transactions/{group_id}` takes a row's `group_id` or `transaction_group_id`, though the row has an `id`.
    const isOtherNoun =
      asked === "id" &&
      argument.in === "path" &&
      !/^(parent|child|source|target)?$/.test(noun.split(" ")[0] ?? "") &&
      !isWordFor(noun, source.resource);
    const named =
      isOtherNoun && !isDeclared ? find(argument.name, resource + squash(argument.name)) : undefined;
    if (named) return named;
    if (isDeclared || source.isOwn)
      return isTextForNumber && argument.in === "body" ? { key: id, basis: "assumed" } : usual;
    const prefixed = noun.startsWith(source.resource) ? [argument.name] : [];
    return find(...prefixed, `${resource}id`) ?? usual;
  }

  // The argument's name says no more than the resource, so its description decides.
  const name = wanted === "text" ? find(...NAME_KEYS, `${resource}name`) : undefined;
  if (/\bslugs?\b/i.test(about)) return find("slug") ?? name ?? doubtful;
  if (wanted === "text" && /\b(user ?names?|logins?|names?)\b/i.test(about)) return name ?? doubtful;
  const key = wanted === "text" && /\bkeys?\b/i.test(about) ? find("key") : undefined;
  if (key) return key;
  const number = /\bnumbers?\b/i.test(about) ? find("number") : undefined;
  if (number || !isTextForNumber) return number ?? usual;
  if (name && keysInUse?.has(name.key)) return { ...name, basis: "usual" };
  // `{head}` in a pull request's path is no word for one, so it is hardly its ID.
  const isOtherWord = argument.in === "path" && !isWordFor(noun, source.resource);
  return isOtherWord ? doubtful : { key: id, basis: "assumed" };
}

const getLastKey = (path: string): string => path.slice(path.lastIndexOf(".") + 1);

/** The kind of key that a name asks for, such as "id" or "slug". It is "" for a bare `project`. */
function readAskedKey(name: string, { properties }: RecordShape): string {
  if (/user_?names?$/i.test(name)) return "username";
  const last = splitWords(name).at(-1) ?? "";
  const isOwnWord =
    last === "index" || (/^i?id$|^(email|path)$/.test(last) && findProperty(last, properties));
  return isOwnWord ? last : splitName(name).key;
}

/** Whether this field of a record is its plain name, and not a handle or a slug. */
export const isPlainName = (key: string): boolean =>
  /^(name|title)$/.test(splitWords(key).at(-1) ?? "") && classifyLabel(getLastKey(key))?.kind !== "handle";

/**
 * Whether a path or a body takes a record's plain name, as `{repo}` and `tag_name` do. A lookup gains nothing
 * there, and would refuse a new name for being like an old one.
 */
export const takesPlainName = (argument: Argument, key: string): boolean =>
  argument.in !== "query" && isPlainName(key);

/** Adds to a source the fields that these arguments ask for by name. */
export function withKeysInUse(source: KeySource, all: Argument[], schemas: Schemas): KeySource {
  const choices = all.map((argument) => chooseKey(argument, source, schemas));
  const keys = choices.flatMap(({ key, basis }) => (basis === "stated" ? [key] : []));
  return { ...source, keysInUse: new Set(keys) };
}

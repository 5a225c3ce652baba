import type { Field } from "../../runtime/plan/endpoint.js";
import type { Schemas } from "../../runtime/plan/schema.js";
import { findMap } from "../../runtime/text/collections.js";
import { own } from "../../runtime/text/json.js";
import { classifyLabel } from "../../runtime/text/labels.js";
import { memoize } from "../../runtime/text/memoize.js";
import { classifySchema, getElementSchema, readDescription, type ValueKind } from "../responses/shapes.js";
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
  const mark = `${argument.in} ${argument.name} ${$ref} ${type} ${description}`;
  const isPlain = !items && ($ref ?? type) !== undefined;
  const choice =
    (isPlain ? known.get(mark) : undefined) ?? new KeyChooser(argument, source, schemas).choose();
  if (isPlain) known.set(mark, choice);
  return choice;
}

const getChoices = memoize((_: KeySource) => new Map<string, KeyChoice>());

/** Goes by the argument's name first, then by its description, and then by its type. */
class KeyChooser {
  private readonly noun: string;
  private readonly wanted: ValueKind;
  /** The resource's name as the start of a field's name. */
  private readonly prefix: string;

  constructor(
    private readonly argument: Argument,
    private readonly source: KeySource,
    private readonly schemas: Schemas,
  ) {
    this.noun = splitName(argument.name).noun;
    this.wanted = classifySchema(getElementSchema(argument.schema, schemas), schemas);
    this.prefix = squash(source.resource);
  }

  choose(): KeyChoice {
    const { argument, source } = this;
    if (Object.keys(source.record.properties).length === 0) return { key: source.id, basis: "usual" };
    const asked = readAskedKey(argument.name, source.record);
    if (asked !== "" && asked !== "id") return this.chooseNamed(asked);
    const [sentence = ""] = readDescription(argument.schema, this.schemas).split(/\.\s/);
    if (asked === "id" || /\b(ids?|identifiers?)\b/i.test(sentence)) return this.chooseId(asked === "id");
    // In "the customer whose name is changed", the name is not what the argument holds.
    return this.chooseDescribed(sentence.split(/\b(?:whose|which|that|where)\b/)[0] ?? "");
  }

  /** For a name that asks for a key, as `project_slug` does. */
  private chooseNamed(asked: string): KeyChoice {
    // In a filter or a body, a bare `uid` is as likely a user's as the resource's own.
    const isBareUid = this.argument.in !== "path" && squash(this.argument.name) === "uid";
    const found = this.find(this.prefix + asked, asked, ...(SYNONYMS.get(asked) ?? []));
    return found ?? this.takeId(ID_KEYS.has(asked) && !isBareUid ? "usual" : "doubtful");
  }

  private chooseId(isInName: boolean): KeyChoice {
    const { argument, noun, prefix } = this;
    const { resource, id, isDeclared, isOwn, keysInUse } = this.source;
    // Where the API has `issue_number` as well as `issue_id`, the two are different fields.
    if (keysInUse?.has(id) && !ID_KEYS.has(splitName(id).key))
      return this.find("id", `${prefix}id`) ?? this.takeId();
    // `/transactions/{group_id}` takes a row's `group_id` or `transaction_group_id`, though the row has an `id`.
    const isRole = /^(parent|child|source|target)?( |$)/.test(noun);
    const isOtherNoun = isInName && argument.in === "path" && !isRole && !isWordFor(noun, resource);
    const named =
      isOtherNoun && !isDeclared ? this.find(argument.name, prefix + squash(argument.name)) : undefined;
    if (named) return named;
    if (isDeclared || isOwn)
      return this.takeId(this.isTextForNumber() && argument.in === "body" ? "assumed" : "usual");
    return this.find(...(noun.startsWith(resource) ? [argument.name] : []), `${prefix}id`) ?? this.takeId();
  }

  /** For a name that says no more than the resource, as `project` does. */
  private chooseDescribed(about: string): KeyChoice {
    const { resource, keysInUse } = this.source;
    const isText = this.wanted === "text";
    const name = isText ? this.find(...NAME_KEYS, `${this.prefix}name`) : undefined;
    if (/\bslugs?\b/i.test(about)) return this.find("slug") ?? name ?? this.takeId("doubtful");
    if (isText && /\b(user ?names?|logins?|names?)\b/i.test(about)) return name ?? this.takeId("doubtful");
    const other = this.find(
      ...["key", "number"].filter((key) => new RegExp(`\\b${key}s?\\b`, "i").test(about)),
    );
    if (other || !this.isTextForNumber()) return other ?? this.takeId();
    if (name && keysInUse?.has(name.key)) return { ...name, basis: "usual" };
    // `{head}` in a pull request's path has no word for one, so it is hardly its ID.
    const hasWord = this.noun.split(" ").some((word) => isWordFor(word, resource));
    return this.takeId(this.argument.in === "path" && !hasWord ? "doubtful" : "assumed");
  }

  /** The first of these fields that the record has and that the argument's type can hold. */
  private find(...names: string[]): KeyChoice | undefined {
    const { paths, properties } = this.source.record;
    return findMap(names, (name) => {
      const key = own(paths, findProperty(name, properties) ?? "");
      return key !== undefined && this.fits(key) ? { key, basis: "stated" } : undefined;
    });
  }

  private takeId(basis: KeyChoice["basis"] = "usual"): KeyChoice {
    const { id } = this.source;
    return { key: id, basis: this.fits(id) ? basis : "doubtful" };
  }

  /** A number cannot hold text. Specs often call a numeric `id` text, so that one is given the benefit of the doubt. */
  private fits(key: string): boolean {
    const isIdForId = splitName(key).key === "id" && splitName(this.argument.name).key !== "";
    return this.wanted !== "number" || this.classify(key) !== "text" || isIdForId;
  }

  private isTextForNumber(): boolean {
    return this.wanted === "text" && this.classify(this.source.id) === "number";
  }

  private classify(key: string): ValueKind {
    return classifySchema(own(this.source.record.properties, getLastKey(key)) ?? {}, this.schemas);
  }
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
  const choices = [...new Set(all)].map((argument) => chooseKey(argument, source, schemas));
  const keys = choices.flatMap(({ key, basis }) => (basis === "stated" ? [key] : []));
  return { ...source, keysInUse: new Set(keys) };
}

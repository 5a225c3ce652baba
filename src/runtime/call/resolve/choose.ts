import { Failure } from "../../failure.js";
import type { Entity } from "../../plan/plan.js";
import { flatten, listTypes, type Schema, type Schemas } from "../../plan/schema.js";
import { conform } from "../arguments/validate.js";
import { warn } from "../context/invocation.js";
import { countNoun } from "../context/naming.js";
import { hasPlaceholder } from "../context/placeholders.js";
import type { Mention, UnmatchedName } from "../context/resolution.js";
import type { Session } from "../requests/session.js";
import { ambiguousName, nameEntity, nameNotFound } from "./failures.js";
import type { Finder } from "./finder.js";
import {
  type Candidate,
  type Found,
  findClosestNames,
  findMatches,
  foldName,
  isDigits,
  readKey,
} from "./match.js";

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

/** Words that some arguments take in place of an ID. They count only where the spec names them. */
const KEYWORD = /^(\*|none|any|all|null|me|self|current|latest|default|unassigned)$/i;

/** All that is needed to turn one argument's values into IDs. */
export interface Lookup {
  session: Session;
  entity: Entity;
  /** The field of a record that the argument takes, and the schema of one such value. */
  key: string;
  schema: Schema;
  description: string;
  isInPath: boolean;
  isOneOfMany: boolean;
  openFinder(): Promise<Finder>;
  /** A finder for reads that need no parent. */
  directFinder(): Finder;
}

export interface Choice {
  id: unknown;
  name?: string;
  record?: Candidate;
  /** Set where the value matched nothing, and is tried as an ID. */
  guess?: UnmatchedName;
}

const toChoice = (record: Candidate, key: string): Choice => ({
  id: readKey(record, key),
  name: record.labels[0],
  record,
});

/** The record that one value means. Throws where it names none or several. */
export async function chooseRecord(lookup: Lookup, mention: Mention, value: unknown): Promise<Choice> {
  const { session, entity, key, schema } = lookup;
  const { schemas } = session.call.registry;
  if (
    typeof value !== "string" ||
    hasPlaceholder(value) ||
    (UUID.test(value) && couldBeId(value, schema, schemas))
  )
    return { id: value };
  if (entity.me !== undefined && foldName(value) === "me") {
    const [record] = (await lookup.directFinder().readOne(session.lookup(entity.me))).candidates;
    if (record && readKey(record, key) !== undefined) return toChoice(record, key);
    throw new Failure(
      "internal",
      `The response of ${entity.me} has no ${key}, so "me" cannot be used here.`,
      {
        suggestion: "Give the name or the ID.",
      },
    );
  }
  const number = /^\s*#(\d+)\s*$/.exec(value)?.[1];
  if (number === undefined) return chooseByName(lookup, mention);
  if (key !== entity.id && /(number|iid)$/i.test(entity.id)) return chooseByNumber(lookup, mention, number);
  const isNumeric = listTypes(schema, schemas).some((type) => type === "integer" || type === "number");
  return isNumeric ? { id: number } : chooseByName(lookup, { ...mention, value: number });
}

/** "#12" is the record with that number, also where the argument takes its database ID. */
async function chooseByNumber(lookup: Lookup, mention: Mention, number: string): Promise<Choice> {
  const { record } = await chooseByName({ ...lookup, key: lookup.entity.id }, { ...mention, value: number });
  const found = record ?? (await (await lookup.openFinder()).findById(number, lookup.entity.id));
  if (found) return toChoice(found, lookup.key);
  const message = `The ${lookup.key} of ${nameEntity(mention)} #${number} could not be looked up.`;
  throw new Failure("validation", message, { suggestion: `Read it, and give its ${lookup.key}.` });
}

async function chooseByName(lookup: Lookup, mention: Mention): Promise<Choice> {
  const { session, key, description } = lookup;
  const { call } = session;
  const { value } = mention;
  const quoted = JSON.stringify(value);
  if (KEYWORD.test(value) && namesKeyword(description, value)) return { id: value };
  const mayBeId = couldBeId(value, lookup.schema, call.registry.schemas);
  let finder: Finder;
  let found: Found;
  try {
    finder = await lookup.openFinder();
    found = await finder.find(value, key, lookup.isOneOfMany);
  } catch (error) {
    const failure = Failure.from(error);
    const trouble = `The ${nameEntity(mention)} ${quoted} could not be looked up by name`;
    if (session.halt) throw failure;
    if (!mayBeId) throw failure.with({ message: `${trouble}; an ID needs no lookup. ${failure.message}` });
    warn(call, `${trouble}, so it was tried as an ID: ${failure.message}`);
    return { id: value };
  }
  const count = new Set(found.candidates.map((candidate) => String(readKey(candidate, key)))).size;
  const among = `${found.isWhole ? "" : "the first "}${countNoun(count, nameEntity(mention))}`;
  const isRead = call.route.risk === "read";
  const [match, ...others] = findMatches(value, key, found, isRead);
  if (match && others.length > 0) throw ambiguousName(call, mention, [match, ...others], key);
  if (match) {
    if (!found.isWhole && String(readKey(match, key)) !== value)
      warn(call, `${quoted} was looked for among ${among} only.`);
    return toChoice(match, key);
  }

  const closest = isDigits(value) && mayBeId ? [] : findClosestNames(value, found.candidates);
  // A likely typo is sent only in a read's path, where the API must refuse it. Elsewhere it may be ignored.
  const isTried = mayBeId && (closest.length === 0 || (isRead && lookup.isInPath));
  const guess: UnmatchedName = {
    ...mention,
    closest,
    attempted: `Looked for it among ${among}${isTried ? ", and tried it as an ID" : ""}.`,
    isWhole: found.isWhole,
    isInPath: lookup.isInPath,
    search: finder.search.id,
    searched: finder.searched,
  };
  if (!isTried) throw nameNotFound(call, guess);
  if (!lookup.isInPath && (found.isWhole || !isDigits(value)))
    warn(call, `${quoted} matches none of ${among}, so it was sent as it is. The API may have ignored it.`);
  return { id: value, guess };
}

/** Whether a description offers a word as a value: in quotes, or after a word such as "or" or "pass". */
function namesKeyword(description: string, word: string): boolean {
  const escaped = word.replace("*", "\\*");
  return new RegExp(`([\`"']|\\b(or|pass|use|string|value|and) )${escaped}(?![\\w-])(?! of\\b)`, "i").test(
    description,
  );
}

function couldBeId(value: string, schema: Schema, schemas: Schemas): boolean {
  if (/\s/.test(value) || (flatten(schema, schemas).format === "uuid" && !UUID.test(value))) return false;
  const { value: id, violations } = conform(value, schema, schemas);
  // The version "1.0" is not the ID 1.
  return violations.length === 0 && String(id) === value;
}

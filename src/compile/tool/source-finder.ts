import pluralize from "pluralize";
import {
  flatten,
  getItemSchema,
  getProperties,
  listTypes,
  type Schema,
  type Schemas,
} from "../../runtime/plan/schema.js";
import type { MergedField } from "../../runtime/plan/tool.js";
import { sortByScore } from "../../runtime/text/collections.js";
import { defined } from "../../runtime/text/json.js";
import { REFERENCE_NAMES } from "../../runtime/text/labels.js";
import { memoize, memoizeText } from "../../runtime/text/memoize.js";
import { words } from "../../runtime/text/words.js";
import { getSchemaAt } from "../responses.js";
import { getWritable } from "./unwrap.js";

/** A value that a request can set, or an object of such values. */
export interface Writable {
  /** The operation's argument, then the keys within it. */
  path: string[];
  /** The API's name for it. */
  name: string;
  schema: Schema;
  required?: boolean;
  /** The field of a record by which the value refers to it, if that is known. */
  key?: string;
}

/** A writable value and where a read supplies it. `from` is absent if the read does not. */
export interface MergeSource extends Writable, Pick<MergedField, "from" | "pick" | "isUntyped" | "omit"> {
  /** True for a field of a nested object, which an API may replace whole even in a PATCH. */
  isNested?: boolean;
}

/** A place in the read's response. */
interface Place {
  path: string[];
  schema: Schema;
}

type Conversion = Pick<MergedField, "pick" | "isUntyped"> & { from: string[] };

const MAX_DEPTH = 4;

const normalize = memoizeText((name) => words(name).join(" "));

/** "label ids" is the key "id" of the records in "labels". */
const splitReference = memoizeText((name): { holder?: string; suffix?: string } => {
  const [, stem, suffix, isPlural] = /^(.+) (id|uuid|name|key|slug)(s)?$/.exec(name) ?? [];
  return { holder: stem && isPlural ? pluralize(stem) : stem, suffix };
});

/** The properties that a read returns, by their names in any style. Of two such namesakes, the first counts. */
const indexReadable = memoize((properties: Record<string, Schema>, schemas: Schemas) => {
  const readable = Object.entries(properties).filter(([, property]) => !flatten(property, schemas).writeOnly);
  return new Map(readable.toReversed().map((entry) => [normalize(entry[0]), entry]));
});

/** Finds where the response of a read holds each writable value. */
export class SourceFinder {
  constructor(private readonly schemas: Schemas) {}

  /** `isNested` is false while the writables are the resource's own fields, within a wrapper or not. */
  find(writables: Writable[], place: Place, isNested = false): MergeSource[] {
    const record = isNested ? place : this.findResource(writables, place);
    return writables.flatMap((writable): MergeSource[] => {
      const source = this.findField(writable, record);
      const members = writable.path.length < MAX_DEPTH ? this.listMembers(writable) : [];
      const hasOwnFields =
        !isNested && writables.some((other) => other !== writable && this.findField(other, record));
      const inner = source && {
        path: source.from,
        schema: getSchemaAt(record.schema, source.from.slice(-1), this.schemas),
      };
      if (members.length > 0 && inner && this.listReadable(inner).length > 0)
        return this.find(members, inner, isNested || hasOwnFields);
      // An object that the response lacks may be a wrapper, as in `{ ticket: { title } }`.
      const wrapped = members.length > 0 && !source && !isNested ? this.find(members, record) : [];
      if (wrapped.some(({ from }) => from) && !hasOwnFields) return wrapped;
      return [defined({ ...writable, ...source, isNested })];
    });
  }

  /** The response may wrap the resource too, as in `{ data: { title } }`. */
  private findResource(writables: Writable[], place: Place): Place {
    const inner = (outer: Place): Place[] => this.listReadable(outer).map(([, one]) => one);
    // Many places in a large response have the same schema.
    const countIn = memoize(
      (_: Record<string, Schema>, one: Place) =>
        writables.filter((writable) => this.findField(writable, one)).length,
    );
    const countFound = (one: Place): number => countIn(getProperties(one.schema, this.schemas), one);
    // A response with an ID is the resource itself, and the objects in it are other resources.
    const isResource = this.listReadable(place).some(([name]) => name === "id") && countFound(place) > 0;
    const candidates = isResource ? [] : inner(place).flatMap((one) => [one, ...inner(one)]);
    const records = candidates.filter(
      ({ schema }) => Object.keys(getProperties(schema, this.schemas)).length > 0,
    );
    return sortByScore([place, ...records], countFound)[0] ?? place;
  }

  private listReadable({ path, schema }: Place): [name: string, place: Place][] {
    return Object.entries(getProperties(schema, this.schemas))
      .filter(([, property]) => !flatten(property, this.schemas).writeOnly)
      .map(([name, property]) => [name, { path: [...path, name], schema: property }]);
  }

  private listMembers({ path, schema, required }: Writable): Writable[] {
    const flat = flatten(schema, this.schemas);
    // An object that takes further keys is carried over whole, or those keys would be lost.
    if (flat.additionalProperties) return [];
    return Object.entries(getWritable(schema, this.schemas)).map(([name, property]) => ({
      path: [...path, name],
      name,
      schema: property,
      required: required && flat.required?.includes(name),
    }));
  }

  /** `assignee_id` is found as itself or in `assignee`, and `label_ids` as itself or in `labels`. */
  private findField(writable: Writable, record: Place): Conversion | undefined {
    const name = normalize(writable.name);
    const readable = indexReadable(getProperties(record.schema, this.schemas), this.schemas);
    const findNamed = (wanted: string): Place | undefined => {
      const found = readable.get(wanted);
      return found && { path: [...record.path, found[0]], schema: found[1] };
    };
    const same = findNamed(name);
    if (same) return this.convert(writable, same);
    const { holder, suffix } = splitReference(name);
    const related = holder ? findNamed(holder) : undefined;
    const converted = related && this.convert(writable, related, suffix);
    return converted?.pick ? converted : undefined;
  }

  /** Says how the response's value becomes the request's. Returns undefined if it cannot. */
  convert(writable: Writable, { path: from, schema }: Place, suffix?: string): Conversion | undefined {
    const { schemas } = this;
    const [wantedItem, givenItem] = [getItemSchema(writable.schema, schemas), getItemSchema(schema, schemas)];
    const [wanted, given] = [wantedItem ?? writable.schema, givenItem ?? schema];
    const areTyped = [writable.schema, schema].every((one) => listTypes(one, schemas).length > 0);
    if (areTyped && Boolean(wantedItem) !== Boolean(givenItem)) return undefined;
    const [wantedTypes, givenTypes] = [listTypes(wanted, schemas), listTypes(given, schemas)];
    const takesScalar = wantedTypes.some((type) => type !== "object" && type !== "null");
    if (!givenTypes.includes("object"))
      return takesScalar || !wantedTypes.length || !givenTypes.length ? { from } : undefined;
    if (wantedTypes.includes("object")) return { from };
    const pick = this.chooseKey(writable, wanted, given, suffix);
    if (takesScalar) return pick === undefined ? undefined : { from, pick };
    // The spec does not say whether the request takes records, IDs or names, unless its words do.
    const isReference =
      suffix ??
      writable.key ??
      /\b(ids?|names?)\b/i.exec(flatten(writable.schema, schemas).description ?? "");
    return { from, pick: isReference ? pick : undefined, isUntyped: true };
  }

  /** The field of a record that a request refers to it by: its ID, or a name such as `login`. */
  private chooseKey(
    { key, schema }: Writable,
    wanted: Schema,
    record: Schema,
    suffix?: string,
  ): string | undefined {
    const { schemas } = this;
    const properties = getProperties(record, schemas);
    const has = (name?: string): name is string => name !== undefined && Object.hasOwn(properties, name);
    if (suffix) return [key, suffix].find(has);
    const about = flatten(schema, schemas).description ?? "";
    const takesText = listTypes(wanted, schemas).includes("string");
    const hasTextId = listTypes(properties.id ?? {}, schemas).includes("string");
    const takesId = !takesText || /\bids?\b/i.test(about) || (hasTextId && !/name|login/i.test(about));
    return [key, ...(takesId ? ["id"] : REFERENCE_NAMES)].find(has);
  }
}

import {
  flatten,
  getItemSchema,
  type JsonType,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
} from "../../plan/schema.js";
import { isRecord, own, stringifyShown } from "../../text/json.js";
import { didYouMean, listed, shorten } from "../../text/words.js";
import { coerceType, hasType, mayBeRounded } from "./coerce.js";
import { findBrokenLimit } from "./constraints.js";
import { isDate } from "./dates/period.js";

/** One way in which a value breaks its schema. */
export interface Violation {
  /** From the checked value down. */
  path: (string | number)[];
  problem: string;
  schema?: Schema;
}

export interface Conformed {
  value: unknown;
  violations: Violation[];
}

const MAX_DEPTH = 100;
const NAME_OR_ID: Schema = { type: ["string", "integer"], minLength: 1 };

const TYPE_NAMES: Record<JsonType, string> = {
  string: "text",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  object: "an object",
  array: "a list",
  null: "null",
};

/**
 * Coerces and checks a value in one walk. The two cannot be separated, since the right coercion depends on
 * which branch of a union the value then fits. With `takesNames`, a field that is marked with an entity or a date
 * format also takes a name or a phrase.
 */
export const conform = (value: unknown, schema: Schema, schemas: Schemas, takesNames = false): Conformed =>
  new Walk(schemas, takesNames).visit(value, schema, 0);

/** Like `conform`, for a schema of IDs that takes a name in place of each. */
export function conformNames(value: unknown, schema: Schema, schemas: Schemas): Conformed {
  const items = getItemSchema(schema, schemas);
  const { minItems, maxItems } = flatten(schema, schemas);
  // Null, and an object where the spec allows one, are no names.
  const asWritten =
    value === null || [value].flat().some(isRecord) ? conform(value, schema, schemas) : undefined;
  if (asWritten && (value === null || asWritten.violations.length === 0)) return asWritten;
  return conform(
    value,
    items ? { type: "array", items: NAME_OR_ID, minItems, maxItems } : NAME_OR_ID,
    schemas,
  );
}

/** Whether null or "" was sent for an optional that cannot hold it, and so means "left out". */
export const meansAbsent = (value: unknown, { violations }: Conformed): boolean =>
  (value === null || value === "") && violations.length > 0;

const reject = (value: unknown, must: string, schema: Schema): Conformed => ({
  value,
  violations: [
    { path: [], problem: `Must ${must}; got ${shorten(stringifyShown(value) ?? "nothing", 60)}.`, schema },
  ],
});

const under = (key: string | number, violations: Violation[]): Violation[] =>
  violations.map((inner) => ({ ...inner, path: [key, ...inner.path] }));

class Walk {
  /** Nested unions would otherwise visit a value once for each combination of branches. */
  private seen?: Map<unknown, Map<Schema, Conformed>>;

  constructor(
    private readonly schemas: Schemas,
    private readonly takesNames: boolean,
  ) {}

  visit(value: unknown, schema: Schema, depth: number): Conformed {
    if (depth > MAX_DEPTH) return reject("…", `be nested at most ${MAX_DEPTH} deep`, {});
    const { entity, date } = this.takesNames ? flatten(schema, this.schemas) : ({} as Schema);
    if (date && typeof value === "string" && isDate(value)) return { value, violations: [] };
    if (entity !== undefined) return conformNames(value, schema, this.schemas);
    const variants = listVariants(schema, this.schemas);
    if (variants.length < 2) return this.visitVariant(value, variants[0] ?? {}, depth);

    this.seen ??= new Map();
    const known = this.seen.get(value) ?? new Map<Schema, Conformed>();
    this.seen.set(value, known);
    const flat = flatten(schema, this.schemas);
    const result = known.get(flat) ?? this.visitUnion(value, flat, variants, depth);
    known.set(flat, result);
    return result;
  }

  private visitUnion(value: unknown, union: Schema, variants: Schema[], depth: number): Conformed {
    const tried = variants.flatMap((variant) => {
      const types = listTypes(variant, this.schemas);
      const coerced = coerceType(value, types);
      if (!hasType(coerced, types)) return [];
      const result = this.visitVariant(coerced, variant, depth);
      const unknownKeys = isRecord(coerced)
        ? Object.keys(coerced).filter((key) => !own(variant.properties, key))
        : [];
      const cost = (result.violations.length ? 1e6 : 0) + (coerced === value ? 0 : 1e3);
      return [{ result, cost: cost + unknownKeys.length * 2 + result.violations.length }];
    });
    const best = tried.sort((a, b) => a.cost - b.cost)[0]?.result;
    if (!best) return this.wrongType(value, union);
    const isEnumOfParts = variants.every((variant) => variant.enum || variant.type === "null");
    if (best.violations.length === 0 || !isEnumOfParts) return best;
    return this.visitVariant(value, { enum: variants.flatMap((variant) => variant.enum ?? [null]) }, depth);
  }

  private wrongType(value: unknown, schema: Schema): Conformed {
    const names = listTypes(schema, this.schemas).map((type) => TYPE_NAMES[type]);
    return reject(value, `be ${listed(names, "or")}`, schema);
  }

  private visitVariant(given: unknown, schema: Schema, depth: number): Conformed {
    const types = listTypes(schema, this.schemas);
    if (mayBeRounded(given) && !types.includes("number")) {
      return reject(given, "be sent as text, since a number beyond 2^53 loses digits", schema);
    }
    const value = coerceType(given, types);
    if (!hasType(value, types) && !schema.enum) return this.wrongType(value, schema);
    const inner = Array.isArray(value)
      ? this.visitItems(value, schema, depth)
      : isRecord(value)
        ? this.visitFields(value, schema, depth)
        : { value, violations: [] };
    const limit = findBrokenLimit(inner.value, schema);
    if (limit === undefined) return inner;
    return {
      value: inner.value,
      violations: [...reject(value, limit, schema).violations, ...inner.violations],
    };
  }

  private visitItems(list: unknown[], { items = {} }: Schema, depth: number): Conformed {
    const results = list.map((item) => this.visit(item, items, depth + 1));
    return {
      value: results.map(({ value }) => value),
      violations: results.flatMap(({ violations }, index) => under(index, violations)),
    };
  }

  private visitFields(record: Record<string, unknown>, schema: Schema, depth: number): Conformed {
    const { properties = {}, required = [], additionalProperties = {} } = schema;
    const isReadOnly = (key: string): boolean =>
      Boolean(flatten(own(properties, key) ?? {}, this.schemas).readOnly);
    const entries: [string, unknown][] = [];
    const violations: Violation[] = [];
    for (const [key, given] of Object.entries(record)) {
      if (given === undefined || isReadOnly(key)) continue;
      const property = own(properties, key) ?? additionalProperties;
      if (!property) {
        const known = Object.keys(properties);
        const remedy = didYouMean(key, known, known.length > 0 ? `Use ${listed(known, "or")}.` : "");
        violations.push({ path: [key], problem: `Unknown field. ${remedy}`.trim() });
        continue;
      }
      const result = this.visit(given, property, depth + 1);
      if (meansAbsent(given, result) && !required.includes(key)) continue;
      entries.push([key, result.value]);
      violations.push(...under(key, result.violations.slice(0, 100)));
    }
    for (const key of required.filter((name) => own(record, name) === undefined && !isReadOnly(name))) {
      violations.push({ path: [key], problem: "Required, but missing.", schema: own(properties, key) });
    }
    return { value: Object.fromEntries(entries), violations };
  }
}

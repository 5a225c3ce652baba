import { conform } from "../../runtime/call/arguments/validate.js";
import {
  flatten,
  type JsonType,
  listTypes,
  listVariants,
  type Schema,
  type Schemas,
} from "../../runtime/plan/schema.js";
import { own, stringifyShown } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";

/**
 * A kind of value that one schema accepts and another rejects, with a message for each direction of the
 * change.
 */
export interface Narrowing {
  /** Such as `.owner.tags[]`. */
  path: string;
  lost: string;
  gained: string;
}

const MAX_DEPTH = 30;
const MAX_PER_SCHEMA = 50;
const LOWER_BOUNDS = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"] as const;
const UPPER_BOUNDS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"] as const;

const here = (lost: string, gained: string): Narrowing[] => [{ path: "", lost, gained }];
const values = (what: string): Narrowing[] => here(`no longer takes ${what}`, `now takes ${what}`);
const under = (step: string, found: Narrowing[]): Narrowing[] =>
  found.map((one) => ({ ...one, path: step + one.path }));

/** Finds the values that the schemas of one server accept and those of another reject. */
export class Narrowings {
  private readonly known = new Map<Schema, Map<Schema, Narrowing[]>>();

  constructor(
    private readonly wide: Schemas,
    private readonly narrow: Schemas,
  ) {}

  between(wideSchema: Schema, narrowSchema: Schema, depth = 0): Narrowing[] {
    const [wide, narrow] = [flatten(wideSchema, this.wide), flatten(narrowSchema, this.narrow)];
    const known = this.known.get(wide) ?? new Map<Schema, Narrowing[]>();
    this.known.set(wide, known);
    if (known.has(narrow) || depth > MAX_DEPTH) return known.get(narrow) ?? [];
    // This empty entry ends the recursion if the schema refers to itself.
    known.set(narrow, []);
    const found = listVariants(wide, this.wide).flatMap((variant) => this.ofVariant(variant, narrow, depth));
    const distinct = [...new Map(found.map((one) => [`${one.path} ${one.lost}`, one])).values()];
    known.set(narrow, distinct.slice(0, MAX_PER_SCHEMA));
    return distinct.slice(0, MAX_PER_SCHEMA);
  }

  private ofVariant(wide: Schema, narrow: Schema, depth: number): Narrowing[] {
    const [types, allowed] = [listTypes(wide, this.wide), listTypes(narrow, this.narrow)];
    if (types.length === 0 && allowed.length > 0) {
      return here(`now takes only ${listed(allowed, "or")} values`, "now takes any value");
    }
    return (types.length > 0 ? types : [undefined]).flatMap((type) => {
      const rivals = listVariants(narrow, this.narrow).filter((rival) =>
        covers(listTypes(rival, this.narrow), type),
      );
      if (rivals.length === 0) return values(type === "null" ? "null" : `${type} values`);
      if (wide.enum) {
        const refused = wide.enum.filter(
          (value) => conform(value, narrow, this.narrow).violations.length > 0,
        );
        return refused.length > 0 ? values(listed(refused.map(stringifyShown), "or", 10)) : [];
      }
      if (type === "null") return [];
      // A value needs to fit only one branch, so the branch with the fewest narrowings is reported.
      let nearest: Narrowing[] | undefined;
      for (const rival of rivals) {
        const found = this.ofShape(wide, rival, depth);
        if (found.length === 0) return [];
        if (!nearest || found.length < nearest.length) nearest = found;
      }
      return nearest ?? [];
    });
  }

  private ofShape(wide: Schema, narrow: Schema, depth: number): Narrowing[] {
    const items = narrow.items ? this.between(wide.items ?? {}, narrow.items, depth + 1) : [];
    return [...limits(wide, narrow), ...under("[]", items), ...this.ofFields(wide, narrow, depth)];
  }

  private ofFields(wide: Schema, narrow: Schema, depth: number): Narrowing[] {
    const [before, after] = [writable(wide, this.wide), writable(narrow, this.narrow)];
    const kept = [...before].flatMap(([name, schema]) => {
      const next = after.get(name);
      if (next) return under(`.${name}`, this.between(schema, next, depth + 1));
      // A new required field gets no "is new" message, since the opposite comparison reports it as a
      // narrowing.
      return under(`.${name}`, here("is gone", wide.required?.includes(name) ? "" : "is new"));
    });
    const required = (narrow.required ?? [])
      .filter((name) => !wide.required?.includes(name) && (after.has(name) || !own(narrow.properties, name)))
      .flatMap((name) =>
        under(
          `.${name}`,
          before.has(name) ? here("is now required", "is now optional") : here("is new and required", ""),
        ),
      );
    const [free, nowFree] = [wide.additionalProperties ?? {}, narrow.additionalProperties];
    if (free === false || nowFree === undefined) return [...kept, ...required];
    const others = nowFree ? under(".*", this.between(free, nowFree, depth + 1)) : values("other fields");
    return [...kept, ...required, ...others];
  }
}

const covers = (types: JsonType[], type: JsonType | undefined): boolean =>
  types.length === 0 || types.some((one) => one === type || (one === "number" && type === "integer"));

const writable = ({ properties = {} }: Schema, schemas: Schemas): Map<string, Schema> =>
  new Map(Object.entries(properties).filter(([, schema]) => !flatten(schema, schemas).readOnly));

function limits(wide: Schema, narrow: Schema): Narrowing[] {
  const floor = (key: keyof Schema): number => (key.endsWith("imum") ? -Infinity : 0);
  const tightened: (keyof Schema | false)[] = [
    ...LOWER_BOUNDS.filter((key) => (narrow[key] ?? floor(key)) > (wide[key] ?? floor(key))),
    ...UPPER_BOUNDS.filter((key) => (narrow[key] ?? Infinity) < (wide[key] ?? Infinity)),
    narrow.pattern !== undefined && narrow.pattern !== wide.pattern && "pattern",
    narrow.multipleOf !== undefined && (wide.multipleOf ?? NaN) % narrow.multipleOf !== 0 && "multipleOf",
    narrow.uniqueItems === true && !wide.uniqueItems && "uniqueItems",
  ];
  const changes = tightened.flatMap((key) => {
    if (!key) return [];
    const [loose, tight] = [wide[key], narrow[key]];
    if (loose === undefined) return here(`now has ${key} ${tight}`, `no longer has ${key} ${tight}`);
    // Two patterns cannot be compared, so a changed pattern counts once, as a narrowing.
    return here(
      `has ${key} ${tight}, was ${loose}`,
      key === "pattern" ? "" : `has ${key} ${loose}, was ${tight}`,
    );
  });
  if (!narrow.enum) return changes;
  const allowed = listed(narrow.enum.map(stringifyShown), "or", 10);
  return [...changes, ...here(`now takes only ${allowed}`, `now takes more than ${allowed}`)];
}

import { prose } from "../../openapi/prose.js";
import {
  flatten,
  type JsonType,
  listTypes,
  listVariants,
  MAX_VARIANTS,
  type Schema,
  type Schemas,
  toUnion,
} from "../../runtime/plan/schema.js";
import { uniqueBy } from "../../runtime/text/collections.js";
import { defined, own } from "../../runtime/text/json.js";
import { memoize } from "../../runtime/text/memoize.js";
import { showNames } from "./names.js";
import { shortenNote } from "./notes.js";
import {
  asManyAsFit,
  type Detail,
  isPlainName,
  showConstraints,
  showEnum,
  showSamples,
} from "./schema-keywords.js";

const MAX_NESTING = 8;
/** More schemas than this could never fit in a listed tool, so the walk stops. */
const MAX_NODES = 400;

interface Walk {
  schemas: Schemas;
  detail: Detail;
  budget: { nodes: number };
  /** The `properties` and `items` that enclose this place, to notice recursion. */
  inside: object[];
  /** How many objects enclose this place. */
  depth: number;
}

/** One argument's schema in the keywords that every client supports. It allows all that the full schema does. */
export function shortenSchema(schema: Schema, schemas: Schemas, detail: Detail): Schema {
  // A draft tries the same arguments at one size after another.
  const known = getViews(schemas)(schema);
  const mark = JSON.stringify(detail);
  const shortened =
    known.get(mark) ?? view(schema, { schemas, detail, budget: { nodes: MAX_NODES }, inside: [], depth: 0 });
  known.set(mark, shortened);
  return shortened;
}

const getViews = memoize((_: Schemas) => memoize((_: Schema) => new Map<string, Schema>()));

function view(schema: Schema, walk: Walk): Schema {
  if (walk.budget.nodes-- <= 0 || walk.inside.length > MAX_NESTING) return {};
  const { schemas, detail } = walk;
  const flat = showMarks(flatten(schema, schemas), schemas);
  const variants = listVariants(flat, schemas);
  const shapes = variants.length < MAX_VARIANTS ? listShapes(variants, walk) : [];
  const { description: note, ...shape } =
    shapes.length > 1 ? ({ anyOf: shapes } as Schema) : (shapes[0] ?? {});

  const maxLength = walk.inside.length === 0 ? detail.prose : detail.nestedProse;
  const text = flat.description ?? variants.find((variant) => variant.description)?.description;
  const about =
    maxLength > 0 && text ? (walk.inside.length === 0 ? shortenNote : prose)(text, maxLength) : "";
  const samples = detail.constraints && maxLength > 0 ? showSamples(flat, shape, about) : {};
  const deprecation = flat.deprecated && maxLength > 0 && !/deprecated/i.test(about) ? "Deprecated." : "";
  const description = [deprecation, about, samples.description, note].filter(Boolean).join(" ");
  return defined({ ...shape, ...samples, description: description || undefined });
}

/** A field inside an object says what else it takes, as an argument does. */
function showMarks(flat: Schema, schemas: Schemas): Schema {
  if (flat.entity !== undefined) return showNames(flat, flat.entity, schemas);
  return flat.date?.startsWith("unix")
    ? { type: ["string", "integer"], description: flat.description }
    : flat;
}

/** One shape for each type, or a few for objects. None where any value will do. */
function listShapes(variants: Schema[], walk: Walk): Schema[] {
  const byType = new Map<JsonType, Schema[]>();
  for (const variant of variants) {
    const types = listTypes(variant, walk.schemas);
    if (types.length === 0) return [];
    for (const type of types) if (!byType.get(type)?.push(variant)) byType.set(type, [variant]);
  }
  const isNullable = byType.delete("null") || variants.some((variant) => variant.enum?.includes(null));
  const integers = byType.has("number") && byType.get("integer");
  if (integers) {
    byType.set("number", [...(byType.get("number") ?? []), ...integers]);
    byType.delete("integer");
  }
  const shapes = [...byType].flatMap(([type, group]): Schema[] => {
    if (type === "array") return [listShape(group, walk)];
    if (type !== "object")
      return [{ type, ...(showEnum(type, group, walk.detail) ?? showConstraints(type, group, walk.detail)) }];
    const areListed = group.length <= walk.detail.variants && walk.depth < walk.detail.depth;
    return areListed ? group.map((variant) => objectShape([variant], walk)) : [objectShape(group, walk)];
  });
  const all = isNullable ? [...shapes, { type: "null" as const }] : shapes;
  return all.length > 1 ? uniqueBy(all, (shape) => JSON.stringify(shape)) : all;
}

function listShape(variants: Schema[], walk: Walk): Schema {
  const items = toUnion(variants.map((variant) => variant.items ?? {}));
  return {
    type: "array",
    items: walk.inside.includes(items) ? {} : view(items, { ...walk, inside: [...walk.inside, items] }),
    ...showConstraints("array", variants, walk.detail),
  };
}

/** Lists the fields that all variants share, and names the others. */
function objectShape(variants: Schema[], walk: Walk): Schema {
  const { schemas, detail } = walk;
  const parents = variants.map((variant) => variant.properties).filter((fields) => fields !== undefined);
  if (parents.length === 0) return mapShape(variants, walk);
  if (parents.some((parent) => walk.inside.includes(parent))) {
    return { type: "object", ...(detail.note > 0 && { description: "Same fields as above." }) };
  }

  const isRequired = (name: string): boolean => variants.every((variant) => variant.required?.includes(name));
  const writable = new Set<string>();
  for (const parent of parents) for (const name of listWritable(parent, schemas)) writable.add(name);
  const needed = variants[0]?.required ? [...writable].filter(isRequired) : [];
  const names = [...(needed.length > 0 ? new Set([...needed, ...writable]) : writable)];
  const shown = (walk.depth < detail.depth ? names : [])
    .filter((name) => isPlainName(name) && variants.every((variant) => own(variant.properties, name)))
    .slice(0, detail.fields);
  const inner = { ...walk, inside: [...walk.inside, ...parents.slice(0, 1)], depth: walk.depth + 1 };
  const properties = shown.map((name) => [
    name,
    walk.budget.nodes > 0 ? view(toUnion(parents.map((parent) => own(parent, name) ?? {})), inner) : {},
  ]);
  const required = shown.filter(isRequired);
  const others = names.filter((name) => !shown.includes(name));
  const named = asManyAsFit(others, detail.note);
  return defined({
    type: "object",
    properties: shown.length > 0 ? Object.fromEntries(properties) : undefined,
    required: required.length > 0 ? required : undefined,
    description: named ? `${shown.length > 0 ? "Other fields" : "Fields"}: ${named}.` : undefined,
  });
}

const listWritable = memoize((properties: Record<string, Schema>, schemas: Schemas) =>
  Object.keys(properties).filter((name) => !flatten(own(properties, name) ?? {}, schemas).readOnly),
);

function mapShape(variants: Schema[], walk: Walk): Schema {
  const values = variants.length === 1 && variants[0]?.additionalProperties;
  if (!values || walk.depth >= walk.detail.depth || walk.inside.includes(values)) return { type: "object" };
  const additionalProperties = view(values, { ...walk, inside: [...walk.inside, values] });
  return { type: "object", ...(Object.keys(additionalProperties).length > 0 && { additionalProperties }) };
}

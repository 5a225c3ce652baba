// The keywords that hold other schemas.
import { type Schema, toUnion } from "../../runtime/plan/schema.js";
import { SpecNode, toText } from "../node.js";
import type { SchemaReader } from "../read-context.js";

/** The schema `false` accepts no value, so it is left out of any union. */
const possible = (nodes: SpecNode[]): SpecNode[] => nodes.filter(({ value }) => value !== false);

export function readProperties(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const fields = propertyNodes(node, table);
  if (fields.length > 0) {
    schema.properties = Object.fromEntries(fields.map((field) => [field.key, table.read(field)]));
  }
  const listed = node.raw("required");
  // Draft 3 marks the property itself, and many specs still do.
  const marked = fields.filter((field) => field.raw("required") === true).map(({ key }) => key);
  const required = Array.isArray(listed) ? [...listed.map(toText).filter(Boolean), ...marked] : marked;
  if (required.length > 0) schema.required = [...new Set(required)];
  if (listed && typeof listed !== "boolean" && !Array.isArray(listed)) {
    table.context.faults.note("keyword", node.get("required"));
  }
}

export function readOtherProperties(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const others = possible([
    ...node.get("patternProperties").fields(),
    ...["additionalProperties", "unevaluatedProperties"]
      .map((key) => node.get(key))
      .filter(({ exists }) => exists),
  ]);
  if (others.length > 0) schema.additionalProperties = toUnion(others.map((other) => table.read(other)));
  else if (node.raw("additionalProperties") === false) schema.additionalProperties = false;
}

/**
 * Lists a schema's properties. Conditions are not validated, but a property that only a condition names can be
 * sent.
 */
function propertyNodes(node: SpecNode, { context: { refs } }: SchemaReader): SpecNode[] {
  const own = node.raw("properties") ? possible(refs.follow(node.get("properties")).fields()) : [];
  if (!node.raw("if") && !node.raw("dependentSchemas")) return own;
  const conditional = [node.get("then"), node.get("else"), ...node.get("dependentSchemas").fields()]
    .flatMap((branch) => possible(refs.follow(branch).get("properties").fields()))
    .filter(({ key }) => node.get("properties").raw(key) === undefined);
  // A property that several branches define accepts any value.
  const opened = conditional.map((field) =>
    conditional.some((other) => other !== field && other.key === field.key)
      ? new SpecNode(field.source, true, field.parent, field.key)
      : field,
  );
  return [...own, ...opened];
}

/** A tuple becomes a list of any of its members. */
export function readItems(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const members = possible([...node.get("prefixItems").items(), ...node.get("items").items()]);
  if (members.length > 0) schema.items = toUnion(members.map((member) => table.read(member)));
  if (node.raw("items") === false) schema.maxItems ??= members.length;
  // An enum of plain values on a list is meant for its items.
  if (schema.type === "array" && schema.enum?.every((value) => typeof value !== "object")) {
    schema.items = { enum: schema.enum, ...schema.items };
    delete schema.enum;
  }
}

export function readCombinations(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const readAll = (key: string): Schema[] =>
    node.raw(key) ? possible(node.get(key).items()).map((part) => table.read(part)) : [];
  const [choice, second] = [readAll("oneOf"), readAll("anyOf")].filter((options) => options.length > 0);
  const parts = [...readAll("allOf"), ...(second ? [{ anyOf: second }] : [])];
  if (parts.length > 0) schema.allOf = parts;
  if (choice) schema.anyOf = choice;
  else if (node.raw("discriminator")) table.addSubtypes(node, schema);
}

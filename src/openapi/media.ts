import type { Schema } from "../runtime/plan/schema.js";
import { isRecord } from "../runtime/text/json.js";
import { rankOf } from "./media-kind.js";
import type { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";

/** One way to write a body: a media type, and the object that holds its schema and examples. */
export interface Content {
  mediaType: string;
  node: SpecNode;
}

export const bestFirst = (contents: Content[]): Content[] =>
  contents.toSorted((a, b) => rankOf(a.mediaType) - rankOf(b.mediaType));

export const contentsOf = (owner: SpecNode, { refs }: Reading): Content[] =>
  refs
    .follow(owner.get("content"))
    .fields()
    .map((node) => ({ mediaType: node.key, node: refs.follow(node) }));

/** Swagger 2 lists media types apart from the schema, on the operation or for the whole document. */
export function swaggerMediaTypes(
  operation: SpecNode,
  key: "consumes" | "produces",
  root: SpecNode,
): string[] {
  return (operation.get(key).exists ? operation : root).texts(key);
}

/** A stream of `itemSchema` is read as a list. */
export function schemaOf(content: SpecNode, { schemas }: Reading): Schema | undefined {
  if (content.get("schema").exists) return schemas.read(content.get("schema"));
  const item = content.get("itemSchema");
  return item.exists ? { type: "array", items: schemas.read(item) } : undefined;
}

/** The first example of a parameter or a media type. */
export function exampleOf(owner: SpecNode, { refs }: Reading): unknown {
  const lone = owner.raw("example") ?? owner.raw("x-example");
  if (lone !== undefined) return lone;
  const examples = owner.get("examples");
  if (Array.isArray(examples.value)) return examples.value[0];
  const [first] = examples.fields();
  // An example is not worth a warning, so a broken reference to one is passed over.
  const example = first?.text("$ref") ? refs.find(first.get("$ref")) : first;
  return isRecord(example?.value) ? (example.raw("dataValue") ?? example.raw("value")) : example?.value;
}

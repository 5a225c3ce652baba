import type { Schema } from "../runtime/plan/schema.js";
import { isRecord } from "../runtime/text/json.js";
import { rankMediaType } from "./media-kind.js";
import type { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";

/** One media type of a body, and the object that holds its schema and examples. */
export interface Content {
  mediaType: string;
  node: SpecNode;
}

export const sortBestFirst = (contents: Content[]): Content[] =>
  contents.toSorted((a, b) => rankMediaType(a.mediaType) - rankMediaType(b.mediaType));

export const listMediaContents = (owner: SpecNode, { refs }: ReadContext): Content[] =>
  refs
    .follow(owner.get("content"))
    .fields()
    .map((node) => ({ mediaType: node.key, node: refs.follow(node) }));

/** Reads Swagger 2's media types, which are listed on the operation or for the whole document. */
export function readSwaggerMediaTypes(
  operation: SpecNode,
  key: "consumes" | "produces",
  root: SpecNode,
): string[] {
  return (operation.get(key).exists ? operation : root).texts(key);
}

/** Reads a media type's schema. A stream of `itemSchema` is read as a list. */
export function readContentSchema(content: SpecNode, { schemas }: ReadContext): Schema | undefined {
  if (content.get("schema").exists) return schemas.read(content.get("schema"));
  const item = content.get("itemSchema");
  return item.exists ? { type: "array", items: schemas.read(item) } : undefined;
}

/** Reads the first example of a parameter or a media type. */
export function readExample(owner: SpecNode, { refs }: ReadContext): unknown {
  const lone = owner.raw("example") ?? owner.raw("x-example");
  if (lone !== undefined) return lone;
  const examples = owner.get("examples");
  if (Array.isArray(examples.value)) return examples.value[0];
  const [first] = examples.fields();
  // An example is not worth a warning, so a broken reference to one is passed over.
  const example = first?.text("$ref") ? refs.find(first.get("$ref")) : first;
  return isRecord(example?.value) ? (example.raw("dataValue") ?? example.raw("value")) : example?.value;
}

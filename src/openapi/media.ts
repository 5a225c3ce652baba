import { isRecord } from "../runtime/json.js";
import type { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";

/** Best first, by how well a model can write or read it. */
const KINDS = [
  ["json", /^application\/json$/],
  ["json", /^(?!.*(?:\*|json-patch)).*[/+](?:x-amz-)?json(?:-[\d.]+)?$/],
  ["json", /[/+]json$/],
  ["form", /^application\/x-www-form-urlencoded$/],
  ["multipart", /^multipart\/form-data$/],
  ["any", /^(?:\*|application)\/\*$/],
  ["multipart", /^multipart\//],
  ["text", /^text\/|[/+-](?:xml|yaml|ndjson|jsonl|jsonlines|json-seq|graphql|sql|javascript|jwt|csv|toml)$/],
  ["binary", /^/],
] as const;

export type MediaKind = (typeof KINDS)[number][0];

const ranks = new Map<string, number>();

function rankOf(mediaType: string): number {
  let rank = ranks.get(mediaType);
  if (rank === undefined) {
    const essence = mediaType.replace(/;.*/s, "").trim().toLowerCase();
    rank = KINDS.findIndex(([, pattern]) => pattern.test(essence));
    ranks.set(mediaType, rank);
  }
  return rank;
}

export const kindOf = (mediaType: string): MediaKind => KINDS[rankOf(mediaType)]?.[0] ?? "binary";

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

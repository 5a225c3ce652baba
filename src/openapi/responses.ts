import type { Schema } from "../runtime/schema.js";
import type { Response } from "./api.js";
import { type OperationIds, readLinks } from "./links.js";
import { bestFirst, type Content, contentsOf, exampleOf, kindOf, swaggerMediaTypes } from "./media.js";
import type { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";

export function readResponses(operation: SpecNode, ids: OperationIds, reading: Reading): Response[] {
  const { refs } = reading;
  return refs
    .follow(operation.get("responses"))
    .fields()
    .filter(({ key }) => /^(?:[1-5](?:\d\d|xx)|default)$/i.test(key))
    .map((listed) => {
      const node = refs.follow(listed);
      const contents = node.raw("schema")
        ? swaggerContents(node, operation, reading)
        : contentsOf(node, reading);
      const response: Response = {
        status: listed.key.toUpperCase().replace("DEFAULT", "default"),
        mediaTypes: contents.map(({ mediaType }) => mediaType),
        headers: node
          .get("headers")
          .fields()
          .map(({ key }) => key.toLowerCase()),
        links: readLinks(node, ids, reading),
      };
      const ranked = bestFirst(contents);
      const best = ranked.find((content) => content.node.raw("schema")) ?? ranked[0];
      const schema = best && schemaOf(best.node, reading);
      const example =
        reading.version === "2.0" ? swaggerExample(node) : best && exampleOf(best.node, reading);
      if (schema) response.schema = schema;
      if (example !== undefined) response.example = unwrapped(example, best);
      return response;
    });
}

function swaggerContents(node: SpecNode, operation: SpecNode, { root }: Reading): Content[] {
  const produces = swaggerMediaTypes(operation, "produces", root);
  const assumed =
    node.get("schema").text("type") === "file" ? "application/octet-stream" : "application/json";
  return (produces.length > 0 ? produces : [assumed]).map((mediaType) => ({ mediaType, node }));
}

function swaggerExample(response: SpecNode): unknown {
  const examples = response.get("examples").fields();
  return bestFirst(examples.map((node) => ({ mediaType: node.key, node })))[0]?.node.value;
}

/** A stream of `itemSchema` is read as a list. */
function schemaOf(content: SpecNode, { schemas }: Reading): Schema | undefined {
  if (content.get("schema").exists) return schemas.read(content.get("schema"));
  const item = content.get("itemSchema");
  return item.exists ? { type: "array", items: schemas.read(item) } : undefined;
}

/** A JSON example is often written as a string. */
function unwrapped(example: unknown, content: Content | undefined): unknown {
  const isJsonText = typeof example === "string" && /^\s*[{[]/.test(example);
  if (!isJsonText || (content && kindOf(content.mediaType) !== "json")) return example;
  try {
    return JSON.parse(example);
  } catch {
    return example;
  }
}

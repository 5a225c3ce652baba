import { parseJson } from "../runtime/text/json.js";
import type { Response } from "./api.js";
import { type OperationIds, readLinks } from "./links.js";
import { bestFirst, type Content, contentsOf, exampleOf, schemaOf, swaggerMediaTypes } from "./media.js";
import { kindOf } from "./media-kind.js";
import type { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";

const STATUS = /^(?:[1-5](?:\d\d|xx)|default)$/i;

/** Gives a function that reads an operation's responses, and each shared one only once. */
export function createResponseReader(
  ids: OperationIds,
  reading: Reading,
): (operation: SpecNode) => Response[] {
  const { refs } = reading;
  const known = new Map<unknown, Omit<Response, "status">>();
  return (operation) => {
    const listed = refs.follow(operation.get("responses")).fields();
    return listed
      .filter(({ key }) => STATUS.test(key))
      .map((entry) => {
        const node = refs.follow(entry);
        const response = known.get(node.value) ?? readResponse(node, operation, ids, reading);
        // In Swagger 2 the media types are the operation's.
        if (reading.version !== "2.0") known.set(node.value, response);
        return { status: entry.key.toUpperCase().replace("DEFAULT", "default"), ...response };
      });
  };
}

function readResponse(
  node: SpecNode,
  operation: SpecNode,
  ids: OperationIds,
  reading: Reading,
): Omit<Response, "status"> {
  const contents = node.raw("schema") ? swaggerContents(node, operation, reading) : contentsOf(node, reading);
  const headers = node.get("headers").fields();
  const response: Omit<Response, "status"> = {
    mediaTypes: contents.map(({ mediaType }) => mediaType),
    headers: headers.map(({ key }) => key.toLowerCase()),
    links: readLinks(node, ids, reading),
  };
  const ranked = bestFirst(contents);
  const best = ranked.find((content) => content.node.raw("schema")) ?? ranked[0];
  const schema = best && schemaOf(best.node, reading);
  const example = reading.version === "2.0" ? swaggerExample(node) : best && exampleOf(best.node, reading);
  if (schema) response.schema = schema;
  if (example !== undefined) response.example = unwrapped(example, best);
  return response;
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

/** A JSON example is often written as a string. */
function unwrapped(example: unknown, content: Content | undefined): unknown {
  const isJsonText = typeof example === "string" && /^\s*[{[]/.test(example);
  if (!isJsonText || (content && kindOf(content.mediaType) !== "json")) return example;
  try {
    return parseJson(example);
  } catch {
    return example;
  }
}

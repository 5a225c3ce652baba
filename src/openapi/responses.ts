import { parseJson } from "../runtime/text/json.js";
import type { Response } from "./api.js";
import { type OperationIds, readLinks } from "./links.js";
import {
  type Content,
  listMediaContents,
  readContentSchema,
  readExample,
  readSwaggerMediaTypes,
  sortBestFirst,
} from "./media.js";
import { classifyMediaType } from "./media-kind.js";
import type { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";

const STATUS = /^(?:[1-5](?:\d\d|xx)|default)$/i;

/** Creates a function that reads an operation's responses. A shared response is read only once. */
export function createResponseReader(
  ids: OperationIds,
  context: ReadContext,
): (operation: SpecNode) => Response[] {
  const { refs } = context;
  const known = new Map<unknown, Omit<Response, "status">>();
  return (operation) => {
    const listed = refs.follow(operation.get("responses")).fields();
    return listed
      .filter(({ key }) => STATUS.test(key))
      .map((entry) => {
        const node = refs.follow(entry);
        const response = known.get(node.value) ?? readResponse(node, operation, ids, context);
        // In Swagger 2 the media types belong to the operation, so a response cannot be shared.
        if (context.version !== "2.0") known.set(node.value, response);
        return { status: entry.key.toUpperCase().replace("DEFAULT", "default"), ...response };
      });
  };
}

function readResponse(
  node: SpecNode,
  operation: SpecNode,
  ids: OperationIds,
  context: ReadContext,
): Omit<Response, "status"> {
  const contents = node.raw("schema")
    ? swaggerContents(node, operation, context)
    : listMediaContents(node, context);
  const headers = node.get("headers").fields();
  const response: Omit<Response, "status"> = {
    mediaTypes: contents.map(({ mediaType }) => mediaType),
    headers: headers.map(({ key }) => key.toLowerCase()),
    links: readLinks(node, ids, context),
  };
  const ranked = sortBestFirst(contents);
  const best = ranked.find((content) => content.node.raw("schema")) ?? ranked[0];
  const schema = best && readContentSchema(best.node, context);
  const example = context.version === "2.0" ? swaggerExample(node) : best && readExample(best.node, context);
  if (schema) response.schema = schema;
  if (example !== undefined) response.example = parseExample(example, best);
  return response;
}

function swaggerContents(node: SpecNode, operation: SpecNode, { root }: ReadContext): Content[] {
  const produces = readSwaggerMediaTypes(operation, "produces", root);
  const assumed =
    node.get("schema").text("type") === "file" ? "application/octet-stream" : "application/json";
  return (produces.length > 0 ? produces : [assumed]).map((mediaType) => ({ mediaType, node }));
}

function swaggerExample(response: SpecNode): unknown {
  const examples = response.get("examples").fields();
  return sortBestFirst(examples.map((node) => ({ mediaType: node.key, node })))[0]?.node.value;
}

/** Parses a JSON example that the spec wrote as a string, as specs often do. */
function parseExample(example: unknown, content: Content | undefined): unknown {
  const isJsonText = typeof example === "string" && /^\s*[{[]/.test(example);
  if (!isJsonText || (content && classifyMediaType(content.mediaType) !== "json")) return example;
  try {
    return parseJson(example);
  } catch {
    return example;
  }
}

import type { Serialization } from "../runtime/plan/endpoint.js";
import { getProperties } from "../runtime/plan/schema.js";
import { defined } from "../runtime/text/json.js";
import type { RequestBody } from "./api.js";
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
import { readLocation, readParameterSchema, readSerialization } from "./parameters.js";
import type { ReadContext } from "./read-context.js";
import { holdsFile, makeSendable } from "./sendable.js";

const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";
const MULTIPART_TYPE = "multipart/form-data";

/** Reads an operation's request body, in the media type that a model can best supply. */
export function readBody(
  operation: SpecNode,
  parameters: SpecNode[],
  context: ReadContext,
): RequestBody | undefined {
  const declared = context.refs.follow(operation.get("requestBody"));
  if (declared.exists) return buildBody(declared, listMediaContents(declared, context), context);
  // If the body's `$ref` is broken, the operation still takes a body, of any shape.
  if (operation.get("requestBody").exists)
    return { mediaType: JSON_TYPE, required: false, schema: {}, encoding: {} };

  const consumes = readSwaggerMediaTypes(operation, "consumes", context.root);
  const node = parameters.find((parameter) => readLocation(parameter) === "body");
  const contents =
    node && (consumes.length > 0 ? consumes : [JSON_TYPE]).map((mediaType) => ({ mediaType, node }));
  if (contents) return buildBody(node, contents, context);
  const fields = parameters.filter(
    (parameter) => readLocation(parameter) === "formdata" && parameter.text("name"),
  );
  return fields.length > 0 ? readSwaggerForm(fields, consumes, context) : undefined;
}

function buildBody(owner: SpecNode, contents: Content[], context: ReadContext): RequestBody | undefined {
  const content = chooseContent(contents, context);
  if (!content) return undefined;
  const { node } = content;
  const schema = readContentSchema(node, context) ?? {};
  const example = readExample(node, context);
  if (owner.text("description")) schema.description ??= owner.text("description");
  if (example !== undefined && example !== null) schema.examples = [example];
  const encoding = node
    .get("encoding")
    .fields()
    .map((entry) => [entry.key, readEncoding(entry, context)]);
  const body = {
    mediaType: content.mediaType,
    required: owner.flag("required") === true,
    schema,
    encoding: Object.fromEntries(encoding),
  };
  return makeSendable(body, context);
}

/** Chooses the best-ranked media type that has a schema, or multipart if the body contains a file. */
function chooseContent(contents: Content[], { schemas }: ReadContext): Content | undefined {
  const ranked = sortBestFirst(contents);
  const described = ranked.find(
    ({ mediaType, node }) =>
      node.get("schema").fields().length > 0 && !/structured|text|binary/.test(classifyMediaType(mediaType)),
  );
  const multipart = ranked.find(({ mediaType }) => classifyMediaType(mediaType) === "multipart");
  const best = described ?? ranked[0];
  if (!best || !multipart || best === multipart) return best;
  const fields = getProperties(schemas.read(best.node.get("schema")), schemas.all());
  return Object.values(fields).some((field) => holdsFile(field, schemas.all())) ? multipart : best;
}

function readEncoding(entry: SpecNode, context: ReadContext): Serialization {
  const serialization = readSerialization(entry, context);
  // A style overrides the content type.
  if (serialization.style || serialization.explode !== undefined) return serialization;
  return defined({
    ...serialization,
    mediaType: entry.text("contentType").split(",")[0]?.trim() || undefined,
  });
}

function readSwaggerForm(fields: SpecNode[], consumes: string[], context: ReadContext): RequestBody {
  const byName = <T>(
    nodes: SpecNode[],
    read: (node: SpecNode, context: ReadContext) => T,
  ): Record<string, T> => Object.fromEntries(nodes.map((node) => [node.text("name"), read(node, context)]));
  const properties = byName(fields, readParameterSchema);
  const required = fields.filter((field) => field.flag("required")).map((field) => field.text("name"));
  const kinds = consumes.map(classifyMediaType);
  const isMultipart =
    Object.values(properties).some((field) => holdsFile(field, context.schemas.all())) ||
    (kinds.includes("multipart") && !kinds.includes("form"));
  const lists = fields.filter(
    (field) => field.text("type") === "array" && field.get("items").text("type") !== "file",
  );
  return {
    mediaType: isMultipart ? MULTIPART_TYPE : FORM_TYPE,
    required: required.length > 0,
    schema: { type: "object", properties, ...(required.length > 0 && { required }) },
    encoding: byName(lists, readSerialization),
  };
}

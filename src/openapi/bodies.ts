import type { Serialization } from "../runtime/plan/endpoint.js";
import { propertiesOf } from "../runtime/plan/schema.js";
import { defined } from "../runtime/text/json.js";
import type { RequestBody } from "./api.js";
import { bestFirst, type Content, contentsOf, exampleOf, schemaOf, swaggerMediaTypes } from "./media.js";
import { kindOf } from "./media-kind.js";
import type { SpecNode } from "./node.js";
import { parameterSchema, placeOf, serializationOf } from "./parameters.js";
import type { Reading } from "./reading.js";
import { holdsFile, sendable } from "./sendable.js";

const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";
const MULTIPART_TYPE = "multipart/form-data";

/** The body as the spec gives it, in the media type that a model can best supply. */
export function readBody(
  operation: SpecNode,
  parameters: SpecNode[],
  reading: Reading,
): RequestBody | undefined {
  const declared = reading.refs.follow(operation.get("requestBody"));
  if (declared.exists) return bodyOf(declared, contentsOf(declared, reading), reading);
  // A body behind a broken `$ref` is still a body.
  if (operation.get("requestBody").exists)
    return { mediaType: JSON_TYPE, required: false, schema: {}, encoding: {} };

  const consumes = swaggerMediaTypes(operation, "consumes", reading.root);
  const node = parameters.find((parameter) => placeOf(parameter) === "body");
  const contents =
    node && (consumes.length > 0 ? consumes : [JSON_TYPE]).map((mediaType) => ({ mediaType, node }));
  if (contents) return bodyOf(node, contents, reading);
  const fields = parameters.filter(
    (parameter) => placeOf(parameter) === "formdata" && parameter.text("name"),
  );
  return fields.length > 0 ? swaggerForm(fields, consumes, reading) : undefined;
}

function bodyOf(owner: SpecNode, contents: Content[], reading: Reading): RequestBody | undefined {
  const content = choose(contents, reading);
  if (!content) return undefined;
  const { node } = content;
  const schema = schemaOf(node, reading) ?? {};
  const example = exampleOf(node, reading);
  if (owner.text("description")) schema.description ??= owner.text("description");
  if (example !== undefined && example !== null) schema.examples = [example];
  const encoding = node
    .get("encoding")
    .fields()
    .map((entry) => [entry.key, encodingOf(entry, reading)]);
  const body = {
    mediaType: content.mediaType,
    required: owner.flag("required") === true,
    schema,
    encoding: Object.fromEntries(encoding),
  };
  return sendable(body, reading);
}

/** The best kind, unless it says nothing of its fields where a form does, or cannot carry its files. */
function choose(contents: Content[], { schemas }: Reading): Content | undefined {
  const ranked = bestFirst(contents);
  const described = ranked.find(
    ({ mediaType, node }) =>
      node.get("schema").fields().length > 0 && !/structured|text|binary/.test(kindOf(mediaType)),
  );
  const multipart = ranked.find(({ mediaType }) => kindOf(mediaType) === "multipart");
  const best = described ?? ranked[0];
  if (!best || !multipart || best === multipart) return best;
  const fields = propertiesOf(schemas.read(best.node.get("schema")), schemas.all());
  return Object.values(fields).some((field) => holdsFile(field, schemas.all())) ? multipart : best;
}

function encodingOf(entry: SpecNode, reading: Reading): Serialization {
  const serialization = serializationOf(entry, reading);
  // A style overrides the content type.
  if (serialization.style || serialization.explode !== undefined) return serialization;
  return defined({
    ...serialization,
    mediaType: entry.text("contentType").split(",")[0]?.trim() || undefined,
  });
}

function swaggerForm(fields: SpecNode[], consumes: string[], reading: Reading): RequestBody {
  const byName = <T>(nodes: SpecNode[], read: (node: SpecNode, reading: Reading) => T): Record<string, T> =>
    Object.fromEntries(nodes.map((node) => [node.text("name"), read(node, reading)]));
  const properties = byName(fields, parameterSchema);
  const required = fields.filter((field) => field.flag("required")).map((field) => field.text("name"));
  const kinds = consumes.map(kindOf);
  const isMultipart =
    Object.values(properties).some((field) => holdsFile(field, reading.schemas.all())) ||
    (kinds.includes("multipart") && !kinds.includes("form"));
  const lists = fields.filter(
    (field) => field.text("type") === "array" && field.get("items").text("type") !== "file",
  );
  return {
    mediaType: isMultipart ? MULTIPART_TYPE : FORM_TYPE,
    required: required.length > 0,
    schema: { type: "object", properties, ...(required.length > 0 && { required }) },
    encoding: byName(lists, serializationOf),
  };
}

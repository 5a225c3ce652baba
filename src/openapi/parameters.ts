import type { Serialization } from "../runtime/plan/endpoint.js";
import type { Schema } from "../runtime/plan/schema.js";
import { defined, stringifyShown } from "../runtime/text/json.js";
import type { Parameter } from "./api.js";
import { listMediaContents, readExample, sortBestFirst } from "./media.js";
import { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";
import { coerceToSchemaType } from "./schemas/values.js";

type Style = NonNullable<Serialization["style"]>;

const LOCATIONS: Parameter["in"][] = ["path", "query", "header", "cookie", "querystring"];
const STYLES: Style[] = [
  "simple",
  "label",
  "matrix",
  "form",
  "cookie",
  "spaceDelimited",
  "pipeDelimited",
  "deepObject",
];
const COLLECTION_FORMATS = new Map<string, Style>([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

/**
 * The HTTP client sets these headers. `Authorization` is kept, since some specs declare a credential only that
 * way.
 */
const IGNORED_HEADERS = /^(?:accept|content-type|content-length)$/i;

export const readLocation = (parameter: SpecNode): string => parameter.text("in").trim().toLowerCase();

/** Collects the parameters of a path and its operation. The operation's override the path's. */
export function collectParameters(owners: SpecNode[], { refs }: ReadContext): SpecNode[] {
  const byIdentity = new Map<string, SpecNode>();
  for (const listed of owners.flatMap((owner) => refs.follow(owner.get("parameters")).items())) {
    const node = refs.follow(listed);
    const place = readLocation(node);
    const name = place === "header" ? node.text("name").toLowerCase() : node.text("name");
    if (node.exists) byIdentity.set(place === "body" ? place : `${place} ${name}`, node);
  }
  return [...byIdentity.values()];
}

export type ParameterReader = (node: SpecNode) => Parameter | undefined;

/** A parameter that several operations refer to, or repeat word for word, is read once, and they share the result. */
export function createParameterReader(context: ReadContext): ParameterReader {
  const known = new Map<unknown, Parameter | undefined>();
  return (node) => {
    if (known.has(node.value)) return known.get(node.value);
    const text = node.source.url.href + stringifyShown(node.value);
    const parameter = known.get(text) ?? readParameter(node, context);
    known.set(text, parameter).set(node.value, parameter);
    return parameter;
  };
}

/** Returns undefined for a parameter that is ignored, or that is a part of the body in Swagger 2. */
function readParameter(node: SpecNode, context: ReadContext): Parameter | undefined {
  const written = readLocation(node);
  if (written === "body" || written === "formdata") return undefined;
  const name = node.text("name");
  const place = LOCATIONS.find((known) => known === written);
  if (!name || !place)
    return context.faults.note("parameter", node, name || node.path.slice(1, -2).join(" "));
  if (place === "header" && IGNORED_HEADERS.test(name)) return undefined;
  const [content] = sortBestFirst(listMediaContents(node, context));
  return {
    name,
    in: place,
    required: place === "path" || node.flag("required") === true,
    schema: readParameterSchema(node, context, content?.node),
    ...(content ? { mediaType: content.mediaType } : readSerialization(node, context)),
  };
}

/** Reads a parameter's schema, and adds the parameter's own description, example and deprecation. */
export function readParameterSchema(node: SpecNode, context: ReadContext, owner: SpecNode = node): Schema {
  const schema = context.schemas.read(owner.get("schema").exists ? owner.get("schema") : inlineSchema(node));
  const example = readExample(node, context) ?? readExample(owner, context);
  if (node.text("description")) schema.description = node.text("description");
  if (example !== undefined && example !== null) schema.examples = [coerceToSchemaType(schema, example)];
  if (node.flag("deprecated")) schema.deprecated = true;
  return schema;
}

/** Swagger 2 writes a schema's keywords in the parameter itself. */
function inlineSchema({ source, value, parent, key }: SpecNode): SpecNode {
  const { required: _required, examples: _examples, ...keywords } = value as Record<string, unknown>;
  return new SpecNode(source, keywords, parent, key);
}

/** Reads the serialization style of a parameter, a Swagger 2 form field, or an entry of `encoding`. */
export function readSerialization(node: SpecNode, { version, faults }: ReadContext): Serialization {
  if (node.text("collectionFormat") || (version === "2.0" && node.text("type") === "array")) {
    const format = node.text("collectionFormat");
    const plain = /^(?:path|header)$/.test(readLocation(node)) ? "simple" : "form";
    return { style: COLLECTION_FORMATS.get(format) ?? plain, explode: format === "multi" };
  }
  const written = node.text("style");
  const style = STYLES.find((known) => known === written);
  if (written && !style) faults.note("style", node.get("style"), written);
  const isReserved = node.flag("allowReserved") ?? node.flag("x-ms-skip-url-encoding");
  return defined({
    style,
    explode: node.flag("explode"),
    allowReserved: isReserved || undefined,
    isMultiSegment: isMarkedMultiSegment(node) || undefined,
  });
}

/** OpenAPI has no catch-all path parameter, so Azure, GitHub and Connexion each mark one in their own way. */
const isMarkedMultiSegment = (node: SpecNode): boolean =>
  node.text("in") === "path" &&
  (node.flag("x-ms-skip-url-encoding") === true ||
    node.flag("x-multi-segment") === true ||
    (node.text("format") || node.get("schema").text("format")) === "path");

import type { Serialization } from "../runtime/plan/endpoint.js";
import type { Schema } from "../runtime/plan/schema.js";
import { defined } from "../runtime/text/json.js";
import type { Parameter } from "./api.js";
import { bestFirst, contentsOf, exampleOf } from "./media.js";
import { SpecNode } from "./node.js";
import type { Reading } from "./reading.js";
import { asTypeOf } from "./schemas/values.js";

type Style = NonNullable<Serialization["style"]>;

const PLACES: Parameter["in"][] = ["path", "query", "header", "cookie", "querystring"];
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

/** The request itself sets these. `Authorization` stays, since some specs declare a credential no other way. */
const IGNORED_HEADERS = /^(?:accept|content-type|content-length)$/i;

export const placeOf = (parameter: SpecNode): string => parameter.text("in").trim().toLowerCase();

/** The parameters of a path and its operation, where the operation's own take the place of the path's. */
export function declaredParameters(owners: SpecNode[], { refs }: Reading): SpecNode[] {
  const byIdentity = new Map<string, SpecNode>();
  for (const listed of owners.flatMap((owner) => refs.follow(owner.get("parameters")).items())) {
    const node = refs.follow(listed);
    const place = placeOf(node);
    const name = place === "header" ? node.text("name").toLowerCase() : node.text("name");
    if (node.exists) byIdentity.set(place === "body" ? place : `${place} ${name}`, node);
  }
  return [...byIdentity.values()];
}

/** Absent for one that is ignored, or that is a part of the body in Swagger 2. */
export function readParameter(node: SpecNode, reading: Reading): Parameter | undefined {
  const written = placeOf(node);
  if (written === "body" || written === "formdata") return undefined;
  const name = node.text("name");
  const place = PLACES.find((known) => known === written);
  if (!name || !place)
    return reading.faults.note("parameter", node, name || node.path.slice(1, -2).join(" "));
  if (place === "header" && IGNORED_HEADERS.test(name)) return undefined;
  const [content] = bestFirst(contentsOf(node, reading));
  return {
    name,
    in: place,
    required: place === "path" || node.flag("required") === true,
    schema: parameterSchema(node, reading, content?.node),
    ...(content ? { mediaType: content.mediaType } : serializationOf(node, reading)),
  };
}

/** A parameter's schema, with the parameter's own description, example and deprecation. */
export function parameterSchema(node: SpecNode, reading: Reading, holder: SpecNode = node): Schema {
  const schema = reading.schemas.read(
    holder.get("schema").exists ? holder.get("schema") : inlineSchema(node),
  );
  const example = exampleOf(node, reading) ?? exampleOf(holder, reading);
  if (node.text("description")) schema.description = node.text("description");
  if (example !== undefined && example !== null) schema.examples = [asTypeOf(schema, example)];
  if (node.flag("deprecated")) schema.deprecated = true;
  return schema;
}

/** Swagger 2 writes a schema's keywords in the parameter itself. */
function inlineSchema({ source, value, parent, key }: SpecNode): SpecNode {
  const { required: _required, examples: _examples, ...keywords } = value as Record<string, unknown>;
  return new SpecNode(source, keywords, parent, key);
}

/** Of a parameter, a form field of Swagger 2, or an entry of `encoding`. */
export function serializationOf(node: SpecNode, { version, faults }: Reading): Serialization {
  if (node.text("collectionFormat") || (version === "2.0" && node.text("type") === "array")) {
    const format = node.text("collectionFormat");
    const plain = /^(?:path|header)$/.test(placeOf(node)) ? "simple" : "form";
    return { style: COLLECTION_FORMATS.get(format) ?? plain, explode: format === "multi" };
  }
  const written = node.text("style");
  const style = STYLES.find((known) => known === written);
  if (written && !style) faults.note("style", node.get("style"), written);
  const isReserved = node.flag("allowReserved") ?? node.flag("x-ms-skip-url-encoding");
  return defined({ style, explode: node.flag("explode"), allowReserved: isReserved || undefined });
}

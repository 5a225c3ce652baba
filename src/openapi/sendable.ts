import { isXml, parseEssence } from "../runtime/http/media-type.js";
import {
  flatten,
  getItemSchema,
  getProperties,
  listTypes,
  type Schema,
  type Schemas,
} from "../runtime/plan/schema.js";
import { defined, mapValues, own } from "../runtime/text/json.js";
import { listed } from "../runtime/text/words.js";
import type { RequestBody } from "./api.js";
import { classifyMediaType } from "./media-kind.js";
import type { ReadContext } from "./read-context.js";

const FILE: Schema = { type: "string", format: "binary" };

const isFile = (schema: Schema, schemas: Schemas): boolean => flatten(schema, schemas).format === FILE.format;

export const holdsFile = (schema: Schema, schemas: Schemas): boolean =>
  isFile(getItemSchema(schema, schemas) ?? schema, schemas);

/** Gives a body a concrete media type, and a schema that describes what the caller must supply. */
export function makeSendable(body: RequestBody, context: ReadContext): RequestBody {
  const { mediaType, schema } = body;
  const kind = classifyMediaType(mediaType);
  if (kind === "form") return body;
  if (kind === "json") return mediaType.includes("*") ? { ...body, mediaType: "application/json" } : body;
  const schemas = context.schemas.all();
  if (kind === "multipart") return { ...body, schema: withFileParts(body, context) };
  if (kind === "any") {
    return { ...body, mediaType: isFile(schema, schemas) ? "application/octet-stream" : "application/json" };
  }
  if (kind === "binary") return { ...body, schema: asFile(flatten(schema, schemas)) };
  if (isXml(parseEssence(mediaType)) && schema.$ref !== undefined) {
    // The XML root element takes the component's name, unless the schema's `xml` names it.
    schema.xml = { name: schema.$ref, ...own(schemas, schema.$ref)?.xml };
  }
  const types = listTypes(schema, schemas).join();
  const isWritable = types === "string" || (kind === "structured" && types !== "");
  const concrete = mediaType.replace("text/*", "text/plain").replace("*+", "");
  return { ...body, mediaType: concrete, schema: isWritable ? schema : asText(body, schemas) };
}

const asFile = ({ description }: Schema): Schema => defined({ ...FILE, description });

/** The caller writes CSV, YAML and the like as text, so the description lists the schema's fields. */
function asText({ mediaType, schema }: RequestBody, schemas: Schemas): Schema {
  const { description = "", examples } = flatten(schema, schemas);
  const fields = Object.keys(getProperties(getItemSchema(schema, schemas) ?? schema, schemas));
  const form = `The body as ${mediaType} text${fields.length > 0 ? `, with ${listed(fields)}` : ""}.`;
  return defined({
    type: "string",
    description: `${form} ${description}`.trim(),
    examples: typeof examples?.[0] === "string" ? examples : undefined,
  });
}

/**
 * Marks the multipart parts that are files: those with a binary content type and, from 3.1 on, those without a
 * type.
 */
function withFileParts({ schema, encoding }: RequestBody, { version, schemas: table }: ReadContext): Schema {
  const schemas = table.all();
  const flat = flatten(schema, schemas);
  const asPart = (part: Schema, mediaType: string | undefined): Schema => {
    const whole = flatten(part, schemas);
    const one = flatten(whole.items ?? whole, schemas);
    const types = listTypes(one, schemas).join();
    const isBinary = mediaType
      ? /binary|any/.test(classifyMediaType(mediaType))
      : types === "" && version >= "3.1";
    if (!isBinary || !/^(?:string)?$/.test(types) || one.format) return part;
    return whole.items ? { ...whole, items: FILE } : asFile(whole);
  };
  const properties = mapValues(flat.properties ?? {}, (part, name) =>
    asPart(part, own(encoding, name)?.mediaType),
  );
  const changed = Object.entries(properties).some(([name, part]) => part !== own(flat.properties, name));
  return changed ? { ...flat, properties } : schema;
}

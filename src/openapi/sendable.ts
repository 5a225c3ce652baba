import { essenceOf, isXml } from "../runtime/http/media-type.js";
import {
  flatten,
  itemsOf,
  propertiesOf,
  type Schema,
  type Schemas,
  typesOf,
} from "../runtime/plan/schema.js";
import { defined, mapValues, own } from "../runtime/text/json.js";
import { listed } from "../runtime/text/words.js";
import type { RequestBody } from "./api.js";
import { kindOf } from "./media-kind.js";
import type { Reading } from "./reading.js";

const FILE: Schema = { type: "string", format: "binary" };

const isFile = (schema: Schema, schemas: Schemas): boolean => flatten(schema, schemas).format === FILE.format;

export const holdsFile = (schema: Schema, schemas: Schemas): boolean =>
  isFile(itemsOf(schema, schemas) ?? schema, schemas);

/** Makes a body's media type one that can be sent, and its schema describe what a caller supplies. */
export function sendable(body: RequestBody, reading: Reading): RequestBody {
  const { mediaType, schema } = body;
  const kind = kindOf(mediaType);
  if (kind === "form") return body;
  if (kind === "json") return mediaType.includes("*") ? { ...body, mediaType: "application/json" } : body;
  const schemas = reading.schemas.all();
  if (kind === "multipart") return { ...body, schema: withFileParts(body, reading) };
  if (kind === "any") {
    return { ...body, mediaType: isFile(schema, schemas) ? "application/octet-stream" : "application/json" };
  }
  if (kind === "binary") return { ...body, schema: asFile(flatten(schema, schemas)) };
  if (isXml(essenceOf(mediaType)) && schema.$ref !== undefined) {
    // The root element is named for its component, unless it names itself.
    schema.xml = { name: schema.$ref, ...own(schemas, schema.$ref)?.xml };
  }
  const types = typesOf(schema, schemas).join();
  const isWritable = types === "string" || (kind === "structured" && types !== "");
  const concrete = mediaType.replace("text/*", "text/plain").replace("*+", "");
  return { ...body, mediaType: concrete, schema: isWritable ? schema : asText(body, schemas) };
}

const asFile = ({ description }: Schema): Schema => defined({ ...FILE, description });

/** CSV, YAML and the like are written by the caller, who is told what the schema names. */
function asText({ mediaType, schema }: RequestBody, schemas: Schemas): Schema {
  const { description = "", examples } = flatten(schema, schemas);
  const fields = Object.keys(propertiesOf(itemsOf(schema, schemas) ?? schema, schemas));
  const form = `The body as ${mediaType} text${fields.length > 0 ? `, with ${listed(fields)}` : ""}.`;
  return defined({
    type: "string",
    description: `${form} ${description}`.trim(),
    examples: typeof examples?.[0] === "string" ? examples : undefined,
  });
}

/** From 3.1 on, a part without a type is a file; in any version, so is one with a binary content type. */
function withFileParts({ schema, encoding }: RequestBody, { version, schemas: table }: Reading): Schema {
  const schemas = table.all();
  const flat = flatten(schema, schemas);
  const asPart = (part: Schema, mediaType: string | undefined): Schema => {
    const whole = flatten(part, schemas);
    const one = flatten(whole.items ?? whole, schemas);
    const types = typesOf(one, schemas).join();
    const isBinary = mediaType ? /binary|any/.test(kindOf(mediaType)) : types === "" && version >= "3.1";
    if (!isBinary || !/^(?:string)?$/.test(types) || one.format) return part;
    return whole.items ? { ...whole, items: FILE } : asFile(whole);
  };
  const properties = mapValues(flat.properties ?? {}, (part, name) =>
    asPart(part, own(encoding, name)?.mediaType),
  );
  const changed = Object.entries(properties).some(([name, part]) => part !== own(flat.properties, name));
  return changed ? { ...flat, properties } : schema;
}

import { randomUUID } from "node:crypto";
import type { Endpoint, Field, Values } from "../../plan/endpoint.js";
import { getItemSchema, listVariants, type Schema, type Schemas } from "../../plan/schema.js";
import { isRecord, stringifyExact } from "../../text/json.js";
import { readUpload, Upload } from "../files.js";
import { isForm, isJson, isJsonLines, isText, isXml, parseEssence } from "../media-type.js";
import type { HttpSettings } from "../settings.js";
import { encodeForm, encodeMultipart, type FormMember } from "./forms.js";
import { invalidArgument } from "./invalid.js";
import type { FieldValue } from "./path.js";
import { stringifyValue } from "./styles.js";
import { encodeXml } from "./xml.js";

export interface RequestContent {
  mediaType: string;
  /** The body before encoding, for previews and logs. */
  value: unknown;
  /** `added` holds the credentials that travel in the body. */
  encode(added?: Values): Buffer;
}

export interface BodyContext {
  schemas: Schemas;
  settings: HttpSettings;
}

/** Builds the body from its `payload` and `body` fields. There is none if it is optional and none was given. */
export async function buildContent(
  endpoint: Endpoint,
  given: FieldValue[],
  context: BodyContext,
): Promise<RequestContent | undefined> {
  if (given.length === 0 && !endpoint.body?.required) return undefined;
  const declared = endpoint.body?.mediaType ?? "application/json";
  const loaded = await Promise.all(given.map((one) => withFiles(one, declared, context)));
  const payload = loaded.find(({ field }) => field.in === "payload");
  const named = loaded.filter((one) => one !== payload).map(({ field, value }) => [field.name, value]);

  if (payload && named.length > 0 && !isPlain(payload.value)) {
    throw invalidArgument(
      payload.argument,
      "is the whole body, so no other body field can go with it",
      "Give one or the other.",
    );
  }
  const value =
    payload && named.length === 0
      ? payload.value
      : { ...(payload?.value as Values), ...Object.fromEntries(named) };
  return createContent(endpoint, value, context.schemas);
}

const isPlain = (value: unknown): value is Values => isRecord(value) && !(value instanceof Upload);

export function createContent(endpoint: Endpoint, value: unknown, schemas: Schemas): RequestContent {
  const declared = endpoint.body?.mediaType ?? "application/json";
  const mediaType =
    declared.includes("*") || declared.startsWith("multipart/") ? concreteType(declared, value) : declared;
  return {
    mediaType,
    value,
    encode(added) {
      const whole = added && isPlain(value) ? { ...value, ...added } : value;
      return whole instanceof Upload ? whole.bytes : encode(whole, mediaType, endpoint, schemas);
    },
  };
}

function concreteType(declared: string, value: unknown): string {
  if (value instanceof Upload) return value.mediaType;
  if (declared.startsWith("multipart/")) {
    return `${parseEssence(declared).replace("*", "form-data")}; boundary=${randomUUID()}`;
  }
  return typeof value === "string" && !isJson(parseEssence(declared)) ? "text/plain" : "application/json";
}

function encode(value: unknown, mediaType: string, endpoint: Endpoint, schemas: Schemas): Buffer {
  const essence = parseEssence(mediaType);
  const fields = Object.values(endpoint.fields);
  if (isJson(essence)) return Buffer.from(stringifyExact(value));
  if (isJsonLines(essence) && typeof value === "object") {
    const lead = essence.endsWith("json-seq") ? "\x1e" : "";
    return Buffer.from(
      [value]
        .flat()
        .map((item) => `${lead}${stringifyExact(item)}\n`)
        .join(""),
    );
  }
  if (isXml(essence) && typeof value === "object") {
    const schema = { ...assembleSchema(fields), ...(endpoint.body?.xml && { xml: endpoint.body.xml }) };
    return Buffer.from(
      encodeXml(endpoint.resource.replace(/\W+/g, "_") || "request", value, schema, schemas),
    );
  }
  if (isForm(essence) && isRecord(value)) return encodeForm(listMembers(value, fields));
  if (essence.startsWith("multipart/")) {
    const members = listMembers(isRecord(value) ? value : { body: value }, fields);
    return encodeMultipart(members, mediaType.replace(/.*boundary=/, ""));
  }
  const isEmpty = isRecord(value) && Object.keys(value).length === 0;
  return Buffer.from(isEmpty ? "" : stringifyValue(value));
}

export function listMembers(record: Values, fields: Field[]): FormMember[] {
  return Object.entries(record).map(([name, value]) => ({
    ...fields.find((field) => field.in === "body" && field.name === name),
    name,
    value,
  }));
}

/** The body's schema, put together again from its fields. */
function assembleSchema(fields: Field[]): Schema {
  const named = fields.filter((field) => field.in === "body").map(({ name, schema }) => [name, schema]);
  if (named.length > 0) return { properties: Object.fromEntries(named) };
  return fields.find((field) => field.in === "payload")?.schema ?? {};
}

/** Puts each file in place of the text that stands for it. */
async function withFiles(
  given: FieldValue,
  bodyType: string,
  { schemas, settings }: BodyContext,
): Promise<FieldValue> {
  const { argument, field, value } = given;
  const essence = parseEssence(bodyType);
  const isPayload = field.in === "payload";
  if (!isPayload && !essence.startsWith("multipart/")) return given;

  // A body or part of a binary type is a file, whatever its schema says.
  const declared = isPayload ? bodyType : field.mediaType;
  const isBinaryType = declared && !isText(parseEssence(declared)) && !/^(multipart|\*)\//.test(declared);
  const load = async (item: unknown, schema: Schema): Promise<unknown> => {
    const formats = listVariants(schema, schemas).map(({ format }) => format);
    const isFile = formats.includes("binary") || (isBinaryType && !formats.includes("byte"));
    if (typeof item !== "string" || !isFile) return item;
    return readUpload(item, argument, declared, settings);
  };
  if (!Array.isArray(value)) return { ...given, value: await load(value, field.schema) };
  if (isPayload) return given;
  const items = getItemSchema(field.schema, schemas) ?? {};
  return { ...given, value: await Promise.all(value.map((item) => load(item, items))) };
}

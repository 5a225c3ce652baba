// https://spec.openapis.org/oas/v3.1.1#xml-object

import { flatten, getItemSchema, getProperties, type Schema, type Schemas } from "../../plan/schema.js";
import { isRecord, own } from "../../text/json.js";
import { invalidArgument } from "./invalid.js";
import { isAbsent, stringifyValue } from "./styles.js";

const NAME = /^[\p{L}_][\p{L}\p{N}_.:-]*$/u;
const NOT_IN_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export function encodeXml(root: string, value: unknown, schema: Schema, schemas: Schemas): string {
  // A document has one root, so a list at the top is always wrapped.
  const xml = { ...flatten(schema, schemas).xml, wrapped: true };
  return `<?xml version="1.0" encoding="UTF-8"?>${element(root, value, { allOf: [schema], xml }, schemas)}`;
}

function element(key: string, value: unknown, schema: Schema, schemas: Schemas): string {
  if (isAbsent(value)) return "";
  const { xml = {} } = flatten(schema, schemas);
  const name = qualifyName(key, xml);
  const attributes = new Set([declareNamespace(xml)]);
  let content = "";
  if (Array.isArray(value)) {
    const items = getItemSchema(schema, schemas) ?? {};
    content = value.map((item) => element(xml.wrapped ? name : key, item, items, schemas)).join("");
    if (!xml.wrapped) return content;
  } else if (isRecord(value)) {
    const properties = getProperties(schema, schemas);
    // XML schemas fix the order of elements, so the spec's order is kept.
    for (const child of new Set([...Object.keys(properties), ...Object.keys(value)])) {
      const part = own(value, child);
      const property = own(properties, child) ?? {};
      const hints = flatten(property, schemas).xml;
      if (!hints?.attribute) content += element(child, part, property, schemas);
      else if (!isAbsent(part))
        attributes.add(declareNamespace(hints)).add(` ${qualifyName(child, hints)}="${escaped(part, true)}"`);
    }
  } else {
    content = escaped(value);
  }
  return `<${name}${[...attributes].join("")}>${content}</${name}>`;
}

type XmlOptions = NonNullable<Schema["xml"]>;

function qualifyName(key: string, { name = key, prefix }: XmlOptions): string {
  const full = prefix ? `${prefix}:${name}` : name;
  if (NAME.test(full)) return full;
  throw invalidArgument(
    "body",
    `has the key ${JSON.stringify(full)}, which is no XML name`,
    "Rename or leave out that key.",
  );
}

const declareNamespace = ({ namespace, prefix }: XmlOptions): string =>
  namespace ? ` xmlns${prefix ? `:${prefix}` : ""}="${escaped(namespace, true)}"` : "";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(value: unknown, inAttribute = false): string {
  const text = stringifyValue(value);
  if (NOT_IN_XML.test(text))
    throw invalidArgument("body", "holds a control character, which XML cannot carry", "Remove it.");
  // A parser would fold these kinds of white space unless they are written as references.
  const special = inAttribute ? /[&<>"\t\n\r]/g : /[&<>\r]/g;
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

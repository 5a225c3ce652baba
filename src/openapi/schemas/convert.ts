import type { Schema } from "../../runtime/plan/schema.js";
import { isRecord } from "../../runtime/text/json.js";
import { SpecNode } from "../node.js";
import type { SchemaReader } from "../read-context.js";
import { copyKeyword, readBounds, readContent, readXml } from "./keywords.js";
import { readNull } from "./nullable.js";
import { readCombinations, readItems, readOtherProperties, readProperties } from "./parts.js";
import { readExamples, readValues } from "./values.js";

/** Before 3.1, keywords beside a `$ref` must be ignored. These are kept, since authors clearly intend them. */
const BESIDE_REF =
  /^(?:\$ref|title|description|default|examples?|deprecated|readOnly|writeOnly|(?:x-)?nullable)$/;

type KeywordReader = (node: SpecNode, schema: Schema, table: SchemaReader) => void;

/** The keyword readers, in order, each with the keywords that it handles. */
const READERS: [KeywordReader, string[]][] = [
  [readBounds, ["exclusiveMinimum", "exclusiveMaximum"]],
  [readContent, ["format", "contentMediaType", "contentEncoding"]],
  [readValues, ["enum", "const", "default"]],
  [readExamples, ["example", "examples", "x-example"]],
  [readXml, ["xml"]],
  [readRef, ["$ref", "$dynamicRef"]],
  [readProperties, ["properties", "required", "if", "dependentSchemas"]],
  [readOtherProperties, ["additionalProperties", "unevaluatedProperties", "patternProperties"]],
  [readItems, ["items", "prefixItems"]],
  [readCombinations, ["allOf", "anyOf", "oneOf", "discriminator"]],
  [readNull, ["nullable", "x-nullable", "type", "enum"]],
];

/**
 * A bit mask of readers for each keyword. Most schemas have two or three keywords, so most readers are
 * skipped.
 */
const READER_BITS = new Map<string, number>();
for (const [index, [, keywords]] of READERS.entries()) {
  for (const keyword of keywords) READER_BITS.set(keyword, (READER_BITS.get(keyword) ?? 0) | (1 << index));
}

/** Converts a schema of any OpenAPI version to the plan's dialect. It always returns a new object. */
export function convertSchema(written: SpecNode, table: SchemaReader): Schema {
  const { faults, version } = table.context;
  if (!isRecord(written.value)) {
    if (written.exists && typeof written.value !== "boolean") faults.note("keyword", written);
    return {};
  }
  const node = version < "3.1" && typeof written.value.$ref === "string" ? withoutIgnored(written) : written;
  const schema: Schema = {};
  let readers = 0;
  for (const keyword in node.value as object) {
    readers |= READER_BITS.get(keyword) ?? 0;
    copyKeyword(node, keyword, schema, faults);
  }
  for (let index = 0; readers >> index > 0; index++) {
    if (readers & (1 << index)) READERS[index]?.[0](node, schema, table);
  }
  return schema;
}

function readRef(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const reference = node.get(node.raw("$ref") === undefined ? "$dynamicRef" : "$ref");
  const key = table.keyFor(reference);
  if (key !== undefined) schema.$ref = key;
}

function withoutIgnored(node: SpecNode): SpecNode {
  const { source, value, parent, key } = node;
  if (Object.keys(value as object).length === 1) return node;
  const kept = Object.entries(value as object).filter(([name]) => BESIDE_REF.test(name));
  return new SpecNode(source, Object.fromEntries(kept), parent, key);
}

import type { Schema } from "../../runtime/plan/schema.js";
import { isRecord } from "../../runtime/text/json.js";
import { SpecNode } from "../node.js";
import type { SchemaReader } from "../reading.js";
import { copyKeyword, readBounds, readContent, readXml } from "./keywords.js";
import { readNull } from "./nullable.js";
import { readCombinations, readItems, readOtherProperties, readProperties } from "./parts.js";
import { readExamples, readValues } from "./values.js";

/** Before 3.1 all beside a `$ref` is to be ignored, but these are plainly meant. */
const BESIDE_REF =
  /^(?:\$ref|title|description|default|examples?|deprecated|readOnly|writeOnly|(?:x-)?nullable)$/;

type Step = (node: SpecNode, schema: Schema, table: SchemaReader) => void;

/** The steps of reading a schema, in order, and the keywords that call for each. */
const STEPS: [Step, string[]][] = [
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

/** Most schemas have two or three keywords, so each calls up its steps and the rest are never looked for. */
const STEP_BITS = new Map<string, number>();
for (const [index, [, keywords]] of STEPS.entries()) {
  for (const keyword of keywords) STEP_BITS.set(keyword, (STEP_BITS.get(keyword) ?? 0) | (1 << index));
}

/** A schema of any version, in the one dialect. Always a new object. */
export function convertSchema(written: SpecNode, table: SchemaReader): Schema {
  const { faults, version } = table.reading;
  if (!isRecord(written.value)) {
    if (written.exists && typeof written.value !== "boolean") faults.note("keyword", written);
    return {};
  }
  const node = version < "3.1" && typeof written.value.$ref === "string" ? withoutIgnored(written) : written;
  const schema: Schema = {};
  let steps = 0;
  for (const keyword in node.value as object) {
    steps |= STEP_BITS.get(keyword) ?? 0;
    copyKeyword(node, keyword, schema, faults);
  }
  for (let index = 0; steps >> index > 0; index++) {
    if (steps & (1 << index)) STEPS[index]?.[0](node, schema, table);
  }
  return schema;
}

function readRef(node: SpecNode, schema: Schema, table: SchemaReader): void {
  const reference = node.get(node.raw("$ref") === undefined ? "$dynamicRef" : "$ref");
  const key = table.keyFor(reference);
  if (key !== undefined) schema.$ref = key;
}

function withoutIgnored({ source, value, parent, key }: SpecNode): SpecNode {
  const kept = Object.entries(value as object).filter(([name]) => BESIDE_REF.test(name));
  return new SpecNode(source, Object.fromEntries(kept), parent, key);
}

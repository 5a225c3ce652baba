import { Ajv2020 } from "ajv/dist/2020.js";
import type { ToolDefinition } from "../../src/runtime/plan/tool.js";

// Written from the profile's own words, not from the code that it checks.

const ajv = new Ajv2020({ strict: false, validateFormats: false });
const BANNED = ["$ref", "$schema", "$defs", "allOf", "oneOf", "nullable"];

/** Every way in which a listed tool strays from what all major clients take; empty where it does not. */
export function profileFaults({ name, description, inputSchema, annotations }: ToolDefinition): string[] {
  return [
    !/^[\w-]{1,40}$/.test(name) && "the name is not 1 to 40 plain characters",
    !(description.length > 0 && description.length <= 1024) &&
      `the description has ${description.length} characters`,
    typeof annotations.readOnlyHint !== "boolean" && "readOnlyHint is not set",
    typeof annotations.destructiveHint !== "boolean" && "destructiveHint is not set",
    ...schemaFaults(inputSchema),
  ].flatMap((fault) => (fault ? [`${name}: ${fault}`] : []));
}

export function schemaFaults(listed: unknown, maxBytes = 5000): string[] {
  const text = JSON.stringify(listed);
  const schema = JSON.parse(text);
  const bytes = Buffer.byteLength(text);
  return [
    bytes > maxBytes && `the schema has ${bytes} bytes`,
    (schema.type !== "object" || !schema.properties || schema.anyOf) && "the root is not a plain object",
    !ajv.validateSchema(schema) && `not valid JSON Schema: ${ajv.errorsText()}`,
    ...nodeFaults(schema, "#"),
  ].filter((fault) => typeof fault === "string");
}

function nodeFaults(node: Record<string, unknown>, at: string): (string | false)[] {
  if (typeof node !== "object") return [`${at} is a boolean schema`];
  const properties = (node.properties ?? {}) as Record<string, unknown>;
  const children = [
    ...Object.entries(properties),
    ...((node.anyOf ?? []) as unknown[]).entries(),
    ...Object.entries(node).filter(([key]) => key === "items" || key === "additionalProperties"),
  ];
  return [
    ...BANNED.map((keyword) => keyword in node && `${at} has ${keyword}`),
    Array.isArray(node.type) && `${at} has a list of types`,
    node.type === "array" && !node.items && `${at} is an array without items`,
    typeof node.pattern === "string" && !compiles(node.pattern) && `${at} has an invalid pattern`,
    ...Object.keys(properties).map(
      (name) => !/^[\w.-]{1,64}$/.test(name) && `${at} has the odd name ${name}`,
    ),
    ...((node.required ?? []) as string[]).map(
      (name) => !Object.hasOwn(properties, name) && `${at} requires ${name}, which it does not list`,
    ),
    ...children.flatMap(([key, child]) => nodeFaults(child as Record<string, unknown>, `${at}/${key}`)),
  ];
}

function compiles(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern, "u"));
  } catch {
    return false;
  }
}

import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import type { Schema } from "../../plan/schema.js";
import type { ListedSchema } from "../../plan/tool.js";
import { isRecord, own } from "../../text/json.js";
import { limitEnums, restrict, type SchemaRules, takesNull } from "./strict-schema.js";
import { parseArguments, restore } from "./strict-values.js";

/** An extra argument for what a strict schema cannot express: a null that clears a field, and unlisted arguments. */
const JSON_ARGUMENT = "_json";

/** Gemini wants a name to start with a letter or "_". */
const strictName = (name: string): string => (/^\d/.test(name) ? `_${name}`.slice(0, 64) : name);

const renameKeys = <T>(record: Record<string, T>, rename: (name: string) => string): Record<string, T> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [rename(name), value]));

/** A tool's arguments within a provider's rules. */
export function strictParameters(listed: ListedSchema, rules: SchemaRules): Schema {
  const exact: Schema = { type: "string", description: describeJsonArgument(listed, rules) };
  const properties = { ...renameKeys(listed.properties, strictName), [JSON_ARGUMENT]: exact };
  return restrict(
    { ...listed, properties, required: listed.required?.map(strictName) },
    limitEnums(listed, rules),
  );
}

function describeJsonArgument({ properties, required = [] }: ListedSchema, rules: SchemaRules): string {
  const about = "Arguments or fields not listed here, as JSON text.";
  if (!rules.allRequired) return about;
  const [clearable] =
    Object.entries(properties).find(([name, schema]) => takesNull(schema) && !required.includes(name)) ?? [];
  const example = clearable ? `: {"${clearable}":null}` : "";
  return `${about} Elsewhere null means not given; to clear a field, set it to null here${example}.`;
}

/** Converts arguments that a model wrote for `strictParameters` back to the tool's own schema. */
export function restoreArguments(input: Values, listed: ListedSchema, rules: SchemaRules): Values {
  const { [JSON_ARGUMENT]: text, ...written } = input;
  const ownNames = new Map(Object.keys(listed.properties).map((name) => [strictName(name), name]));
  const values = restore(
    renameKeys(written, (name) => ownNames.get(name) ?? name),
    listed,
    rules,
  );
  const exact = parseArguments(text);
  if (isRecord(exact)) return mergeDeep(values, exact) as Values;
  throw new Failure("validation", `${JSON_ARGUMENT} is not a JSON object.`, {
    suggestion: 'Write it as text such as {"name":null}, or give none.',
  });
}

function mergeDeep(base: unknown, top: unknown): unknown {
  if (!isRecord(base) || !isRecord(top)) return top;
  const changed = Object.entries(top).map(([name, value]) => [name, mergeDeep(own(base, name), value)]);
  return { ...base, ...Object.fromEntries(changed) };
}

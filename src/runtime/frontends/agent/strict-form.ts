import { Failure } from "../../failure.js";
import type { Values } from "../../plan/endpoint.js";
import type { Schema } from "../../plan/schema.js";
import type { ListedSchema } from "../../plan/tool.js";
import { isRecord, own } from "../../text/json.js";
import { type Rules, restrict, takesNull } from "./strict-schema.js";
import { argumentsOf, restore } from "./strict-values.js";

/** Carries what a strict form cannot: a null that clears, and arguments that the listed schema leaves out. */
const EXACT = "_json";

/** Gemini wants a name to start with a letter or "_". */
const strictName = (name: string): string => (/^\d/.test(name) ? `_${name}`.slice(0, 64) : name);

const renamed = <T>(record: Record<string, T>, rename: (name: string) => string): Record<string, T> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [rename(name), value]));

/** A tool's arguments within a provider's rules. */
export function strictParameters(listed: ListedSchema, rules: Rules): Schema {
  const exact: Schema = { type: "string", description: describeExact(listed, rules) };
  const properties = { ...renamed(listed.properties, strictName), [EXACT]: exact };
  return restrict({ ...listed, properties, required: listed.required?.map(strictName) }, rules);
}

function describeExact({ properties, required = [] }: ListedSchema, rules: Rules): string {
  const about = "Arguments or fields not listed here, as JSON text.";
  if (!rules.allRequired) return about;
  const [clearable] =
    Object.entries(properties).find(([name, schema]) => takesNull(schema) && !required.includes(name)) ?? [];
  const example = clearable ? `: {"${clearable}":null}` : "";
  return `${about} Elsewhere null means not given; to clear a field, set it to null here${example}.`;
}

/** The arguments that a model meant, from those that it wrote for `strictParameters`. */
export function restoreArguments(input: Values, listed: ListedSchema, rules: Rules): Values {
  const { [EXACT]: text, ...written } = input;
  const ownNames = new Map(Object.keys(listed.properties).map((name) => [strictName(name), name]));
  const values = restore(
    renamed(written, (name) => ownNames.get(name) ?? name),
    listed,
    rules,
  );
  const exact = argumentsOf(text);
  if (isRecord(exact)) return overlaid(values, exact) as Values;
  throw new Failure("validation", `${EXACT} is not a JSON object.`, {
    suggestion: 'Write it as text such as {"name":null}, or give none.',
  });
}

function overlaid(base: unknown, top: unknown): unknown {
  if (!isRecord(base) || !isRecord(top)) return top;
  const changed = Object.entries(top).map(([name, value]) => [name, overlaid(own(base, name), value)]);
  return { ...base, ...Object.fromEntries(changed) };
}

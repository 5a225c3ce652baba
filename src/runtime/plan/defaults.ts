import { type Environment, readVariable, variableName } from "../settings.js";
import { mapValues, own } from "../text/json.js";
import type { Endpoint, Field, Values } from "./endpoint.js";
import type { Program } from "./program.js";
import type { Tool } from "./tool.js";

export const nameDefaultVariable = (prefix: string, name: string): string =>
  variableName(prefix, `default_${name}`);

/** The program with the defaults that variables such as `DEFAULT_OWNER` set, also in its listed schemas. */
export function applyDefaultVariables(program: Program, { prefix, variables }: Environment): Program {
  if (!program.defaults) return program;
  const defaults = mapValues(program.defaults, (value, name) => {
    const text = readVariable(variables, nameDefaultVariable(prefix, name))?.trim();
    return text ? parseLike(value, text) : value;
  });
  return { ...program, defaults, tools: program.tools.map((tool) => showDefaults(tool, defaults)) };
}

/** Where the manifest's default is a number, the variable's text is one too, unless it is a name. */
const parseLike = (value: unknown, text: string): unknown =>
  typeof value === "number" && String(Number(text)) === text ? Number(text) : text;

function showDefaults(tool: Tool, defaults: Values): Tool {
  const { definition, routes } = tool;
  const properties = mapValues(definition.inputSchema.properties, (schema, argument) => {
    const [name] = routes.flatMap(({ inputs }) => own(inputs, argument)?.defaultName ?? []);
    return name !== undefined && "default" in schema ? { ...schema, default: own(defaults, name) } : schema;
  });
  return { ...tool, definition: { ...definition, inputSchema: { ...definition.inputSchema, properties } } };
}

/** Fills in what the manifest's top-level `arguments` supply and `values` lack. `resolved` has the IDs of defaults that are names. */
export function fillPresets(
  { fields }: Endpoint,
  values: Values,
  defaults: Values = {},
  resolved?: Map<Field, unknown>,
): Values {
  const filled = { ...values };
  for (const [name, field] of Object.entries(fields)) {
    const { fixed, defaultName } = field;
    const preset = defaultName === undefined ? fixed : (resolved?.get(field) ?? own(defaults, defaultName));
    if (preset !== undefined) filled[name] = own(values, name) ?? preset;
  }
  return filled;
}

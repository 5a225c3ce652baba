import type { ToolCost } from "../../compile/listing/tokens.js";
import type { Risk } from "../../runtime/plan/endpoint.js";
import type { Schema } from "../../runtime/plan/schema.js";
import type { Tool } from "../../runtime/plan/tool.js";
import type { Lead } from "../leads.js";

/** One tool as the model sees it. */
export interface ToolCard {
  name: string;
  risk: Risk;
  tokens: number;
  description: string;
  arguments: { name: string; type: string; required: boolean; description?: string }[];
  /** Names the arguments that the list has no room for. */
  unlisted?: string;
  calls: string[];
  leads: Lead[];
  json: string;
}

export function toolCard(
  { definition, risk, catalog }: Tool,
  cost: ToolCost | undefined,
  leads: Lead[],
): ToolCard {
  const { name, description, inputSchema } = definition;
  return {
    name,
    risk,
    tokens: cost?.tokens ?? 0,
    description,
    arguments: Object.entries(inputSchema.properties).map(([argument, schema]) => ({
      name: argument,
      type: typeText(schema),
      required: inputSchema.required?.includes(argument) ?? false,
      description: schema.description,
    })),
    unlisted: inputSchema.description,
    calls: catalog ? [] : (cost?.operations ?? []),
    leads: leads.filter(({ from }) => from === name),
    json: JSON.stringify(definition, null, 2),
  };
}

function typeText({ type, enum: values, anyOf, items }: Schema): string {
  if (values) return values.join(" | ");
  if (anyOf) return [...new Set(anyOf.map(typeText))].join(" | ");
  return items ? `list of ${typeText(items)}` : String(type ?? "any");
}

import type { Schema } from "../../runtime/plan/schema.js";
import type { Route } from "../../runtime/plan/tool.js";
import { own } from "../../runtime/text/json.js";

/** Shows the argument that `many` names as one value or a list of them. */
export function showMany(properties: Record<string, Schema>, routes: Route[]): Record<string, Schema> {
  const name = routes.find(({ many }) => many !== undefined)?.many ?? "";
  const schema = own(properties, name);
  if (!schema) return properties;
  const { description = "", default: fallback, ...one } = schema;
  const lead = /[^.!?]$/.test(description) ? `${description}.` : description;
  const note = routes.some(({ risk }) => risk === "write")
    ? " A long list (over 25 by default) is previewed first."
    : "";
  return {
    ...properties,
    [name]: {
      anyOf: [one, { type: "array", items: one }],
      ...(fallback !== undefined && { default: fallback }),
      description: `${lead} Give a list to do this for each.${note}`.trim(),
    },
  };
}

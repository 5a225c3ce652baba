import { listedSchema } from "../compile/listed-schema.js";
import { inferEndpoints } from "../infer/endpoints.js";
import type { Api } from "../openapi/api.js";
import { prose } from "../openapi/prose.js";
import { mapValues } from "../runtime/json.js";
import { countTokens } from "../runtime/results/tokens.js";
import { words } from "../runtime/words.js";

const MAX_DESCRIPTION = 1024;
const MAX_SCHEMA_BYTES = 5000;

/**
 * The tokens of a tool list with one tool for each endpoint. Those tools keep to the same limits as ours,
 * so the figure shows what grouping saves, and is lower than that of a generator which copies the spec.
 */
export async function baselineTokens(api: Api): Promise<number> {
  const definitions = inferEndpoints(api).map(({ id, summary, fields, risk }, index) => ({
    name: words(id).join("_"),
    description: prose(api.operations[index]?.description || summary, MAX_DESCRIPTION),
    inputSchema: listedSchema(
      mapValues(fields, ({ schema }) => schema),
      Object.keys(fields).filter((name) => fields[name]?.required),
      api.schemas,
      MAX_SCHEMA_BYTES,
    ),
    annotations: { readOnlyHint: risk === "read", destructiveHint: risk === "destructive" },
  }));
  return countTokens(JSON.stringify(definitions));
}

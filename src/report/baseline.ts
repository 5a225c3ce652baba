import { listedSchema } from "../compile/listing/schema.js";
import { inferEndpoints } from "../infer/endpoints.js";
import type { Api } from "../openapi/api.js";
import { prose } from "../openapi/prose.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { requiredNames } from "../runtime/plan/route.js";
import type { Schemas } from "../runtime/plan/schema.js";
import type { ToolDefinition } from "../runtime/plan/tool.js";
import { countTokens } from "../runtime/text/count-tokens.js";
import { mapValues } from "../runtime/text/json.js";
import { words } from "../runtime/text/words.js";

const MAX_DESCRIPTION = 1024;
const MAX_SCHEMA_BYTES = 5000;
/** A larger API is estimated from an even sample, since counting all of it would take minutes. */
const MAX_COUNTED = 2000;

/**
 * Counts the tokens of a tool list with one tool for each endpoint. Those tools keep to the same size limits
 * as ours, so the figure shows what grouping saves. A generator that copies the spec would cost more.
 */
export async function countBaselineTokens(api: Api): Promise<{ tokens: number; isEstimate: boolean }> {
  const endpoints = inferEndpoints(api);
  const stride = Math.ceil(endpoints.length / MAX_COUNTED);
  const definitions = endpoints.flatMap((endpoint, index) =>
    index % stride === 0 ? plainTool(endpoint, api.operations[index]?.description, api.schemas) : [],
  );
  const counted = await countTokens(JSON.stringify(definitions));
  return { tokens: Math.round((counted * endpoints.length) / definitions.length), isEstimate: stride > 1 };
}

const plainTool = (
  { id, summary, fields, risk }: Endpoint,
  description: string | undefined,
  schemas: Schemas,
): ToolDefinition => ({
  name: words(id).join("_"),
  description: prose(description || summary, MAX_DESCRIPTION),
  inputSchema: listedSchema(
    mapValues(fields, ({ schema }) => schema),
    requiredNames(fields),
    schemas,
    MAX_SCHEMA_BYTES,
  ),
  annotations: { readOnlyHint: risk === "read", destructiveHint: risk === "destructive" },
});

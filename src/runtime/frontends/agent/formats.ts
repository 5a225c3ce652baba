import type { ListedSchema, ToolDefinition } from "../../plan/tool.js";
import { strictParameters } from "./strict-form.js";
import type { SchemaRules } from "./strict-schema.js";

/** An object schema, typed loosely enough for every provider's SDK. */
type Parameters = { type: "object"; [keyword: string]: unknown };
type Named = { name: string; description: string };
type StrictFunction = Named & { parameters: Parameters; strict: true };

/** An entry of the `tools` of a request, by format. */
export interface ProviderTools {
  /** OpenAI's Responses API. */
  openai: { type: "function" } & StrictFunction;
  /** Chat Completions, which many other providers speak too. */
  "openai-chat": { type: "function"; function: StrictFunction };
  anthropic: Named & { input_schema: Parameters };
  gemini: { functionDeclarations: (Named & { parametersJsonSchema: Parameters })[] };
}

export type Format = keyof ProviderTools;

interface Provider<Tool> {
  /** Absent where the provider takes a listed schema as it is. */
  rules?: SchemaRules;
  tools(definitions: ToolDefinition[]): Tool[];
}

const OPENAI: SchemaRules = {
  allRequired: true,
  keywords: ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "minItems", "maxItems"],
  formats: ["date-time", "time", "date", "duration", "email", "hostname", "ipv4", "ipv6", "uuid"],
  // One quote or line break in an enum makes OpenAI refuse the whole request.
  takesEnumValue: (value) =>
    typeof value === "string" ? !/["\\\p{Cc}]/u.test(value) : value === null || typeof value !== "object",
  // A longer enum is limited in its number of characters too.
  maxEnumLength: 250,
  maxEnumTotal: 1000,
};

const GEMINI: SchemaRules = {
  allRequired: false,
  keywords: ["minimum", "maximum", "minItems", "maxItems"],
  formats: ["date-time"],
  takesEnumValue: (value) => typeof value === "string",
  maxEnumLength: Infinity,
  maxEnumTotal: Infinity,
};

const convertParameters = (listed: ListedSchema, rules?: SchemaRules): Parameters => ({
  ...(rules ? strictParameters(listed, rules) : listed),
  type: "object",
});

const strictFunction = ({ name, description, inputSchema }: ToolDefinition): StrictFunction => ({
  name,
  description,
  parameters: convertParameters(inputSchema, OPENAI),
  strict: true,
});

export const PROVIDERS: { [F in Format]: Provider<ProviderTools[F]> } = {
  openai: {
    rules: OPENAI,
    tools: (definitions) => definitions.map((tool) => ({ type: "function", ...strictFunction(tool) })),
  },
  "openai-chat": {
    rules: OPENAI,
    tools: (definitions) => definitions.map((tool) => ({ type: "function", function: strictFunction(tool) })),
  },
  anthropic: {
    tools: (definitions) =>
      definitions.map(({ name, description, inputSchema }) => ({
        name,
        description,
        input_schema: convertParameters(inputSchema),
      })),
  },
  gemini: {
    rules: GEMINI,
    tools: (definitions) => [
      {
        functionDeclarations: definitions.map(({ name, description, inputSchema }) => ({
          name,
          description,
          parametersJsonSchema: convertParameters(inputSchema, GEMINI),
        })),
      },
    ],
  },
};

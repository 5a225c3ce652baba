import * as z from "zod";
import { ALL_SETTINGS } from "../runtime/all-settings.js";
import type { Setting } from "../runtime/settings.js";
import { mapValues, pickBy } from "../runtime/text/json.js";
import {
  argumentCount,
  errorWording,
  operationName,
  risk,
  schemaBytes,
  separator,
  split,
  text,
  tool,
  values,
} from "./tool-schema.js";

const flow = z.looseObject({
  authorizationUrl: z.string().optional(),
  deviceAuthorizationUrl: z.string().optional(),
  tokenUrl: text.optional(),
  refreshUrl: text.optional(),
  scopes: z.unknown().optional(),
});

export const auth = z.strictObject({
  type: z
    .enum(["apiKey", "http", "oauth2", "openIdConnect", "mutualTLS"])
    .optional()
    .describe(
      "The type of scheme, as in an OpenAPI Security Scheme. Schemes with a `type` replace all of the spec's.",
    ),
  scheme: text
    .optional()
    .describe("For `http`, the first word of the Authorization header, such as bearer or basic."),
  in: z
    .enum(["header", "query", "cookie"])
    .optional()
    .describe("For `apiKey`, the part of the request that carries the key."),
  name: text.optional().describe("For `apiKey`, the name of the header, query parameter or cookie."),
  prefix: z
    .string()
    .optional()
    .describe(
      'Text that is sent before an API key or the value of `parameter`, such as "token ". An entry with only this key amends the spec\'s scheme of the same name.',
    ),
  flows: z
    .record(z.string(), flow)
    .optional()
    .describe("For `oauth2`, the flows with their URLs and scopes, as in OpenAPI."),
  openIdConnectUrl: text
    .optional()
    .describe("For `openIdConnect`, the discovery document that `login` reads."),
  bearerFormat: text
    .optional()
    .describe("Accepted so that a scheme can be copied from a spec. It has no effect."),
  description: text
    .optional()
    .describe("Accepted so that a scheme can be copied from a spec. It has no effect."),
  parameter: text
    .optional()
    .describe(
      "A parameter or body field that holds the credential. The model cannot set it. If you also give a `type`, the credential is sent as that type says, and the parameter is left out.",
    ),
});

export const sharedArgument = z.strictObject({
  fixed: z.unknown().optional().describe("The value that is always sent. A caller cannot give another."),
  default: z
    .unknown()
    .optional()
    .describe(
      "The value that is sent where the argument is required and a caller gives none. The variable `<NAME>_DEFAULT_<ARGUMENT>` replaces it.",
    ),
  separator: separator.optional(),
  split: split.optional(),
});

export const entity = z.strictObject({
  search: operationName.describe("The operation that lists or searches the records."),
  query: text
    .optional()
    .describe("The search's argument that takes a name. Without it, a lookup reads the whole list."),
  labels: z
    .array(text)
    .min(1)
    .optional()
    .describe(
      "The fields that hold a record's names, or templates such as `{first_name} {last_name}`. By default they are inferred.",
    ),
  id: text.optional().describe("The field that holds a record's ID. By default it is inferred."),
  me: text.optional().describe('The operation that reads the current user. It makes "me" a name.'),
  get: text
    .optional()
    .describe(
      "The operation that reads one record by a key that is text, such as a login. A name is tried there first.",
    ),
  holds: z
    .array(text)
    .optional()
    .describe(
      "Further arguments and body fields, at any depth, that take this entity's names, such as `assignees` or `assignee.id`.",
    ),
  with: values
    .optional()
    .describe(
      "Further arguments for the search, such as `{ state: all }`. Any others that it requires come from the call.",
    ),
});

export const paging = z.strictObject({
  style: z
    .enum(["page", "offset", "cursor", "lastId", "link"])
    .describe("How the API is asked for the next page."),
  argument: text
    .optional()
    .describe("The argument that chooses a page. Write a member of an object argument as `pageable.page`."),
  first: z
    .literal([0, 1])
    .optional()
    .describe("The number of the first page, or the offset of the first item."),
  size: text.optional().describe("The argument that sets the number of items on a page."),
  next: text.optional().describe("The dotted path to the next cursor or URL in the response."),
  total: text.optional().describe("The dotted path to the number of items on all pages."),
  more: text.optional().describe("The dotted path to a flag that is true while more pages follow."),
});

export const operationOverride = z.strictObject({
  risk: risk.optional().describe("Replaces the operation's inferred risk, in every tool and in the catalog."),
  catalog: z
    .enum(["open", "closed"])
    .optional()
    .describe(
      "With `closed`, the catalog and scripts may not run the operation. With `open`, they may run it even though a tool restricts it.",
    ),
  items: text.optional().describe("The dotted path to the list in the operation's response."),
  paging: z
    .union([paging, z.literal(false)])
    .optional()
    .describe("Replaces the inferred paging. With `false`, the operation is taken to have none."),
  dates: z
    .record(z.string(), z.enum(["date", "date-time", "unix", "unix-ms"]))
    .optional()
    .describe(
      "The arguments that are dates, each with the API's format: `date`, `date-time`, `unix` or `unix-ms`.",
    ),
  cacheSeconds: z
    .number()
    .min(0)
    .optional()
    .describe("For how many seconds the server may reuse a response of this operation."),
  repeatable: z
    .boolean()
    .optional()
    .describe("Says whether this write is safe to send twice, and so may be retried."),
  idempotencyHeader: text.optional().describe("The header in which the API takes an idempotency key."),
  errors: z.array(errorWording).optional().describe("Rewords the API's errors for this operation."),
});

export const prompt = z.strictObject({
  description: text.describe("What the prompt is for."),
  arguments: z
    .record(z.string(), z.strictObject({ description: text.optional(), required: z.boolean().optional() }))
    .optional()
    .describe("The values that a person fills in. Each may have a `description` and `required`."),
  text: text.describe("The prompt's message. Expressions in it read the arguments as `inputs`."),
});

export const resource = z.strictObject({
  description: text.describe("What the resource holds."),
  uri: text.describe("The resource's URI. Each `{name}` becomes that argument of the tool."),
  tool: text.describe("The tool whose result is the resource's content. It must only read."),
  arguments: values.optional().describe("Further arguments for that tool."),
});

function settingSchema({
  default: value,
  about,
  oneOf,
}: Setting): z.ZodOptional<z.ZodType<string | number | boolean>> {
  const byType =
    typeof value === "number" ? z.number().min(0) : typeof value === "boolean" ? z.boolean() : z.string();
  return (oneOf ? z.enum(oneOf) : byType).optional().describe(about);
}

const settings = z.strictObject(
  mapValues(
    pickBy(ALL_SETTINGS, ({ secret }) => !secret),
    settingSchema,
  ),
);

export const manifestSchema = z.strictObject({
  version: z.literal(1).describe("The manifest format's version."),
  name: text.describe("The server's name. In upper snake case, it starts the name of every variable."),
  spec: text.optional().describe("The spec's URL, or its path from this file."),
  overlays: z.array(text).optional().describe("OpenAPI Overlay files to apply to the spec, in order."),
  baseUrl: text.optional().describe("The API's URL, in place of the spec's first server."),
  instructions: text.optional().describe("Tells the model how the API's resources relate to each other."),
  auth: z
    .record(z.string(), auth)
    .optional()
    .describe("Declares credentials where the spec's own are missing or wrong."),
  arguments: z
    .record(z.string(), sharedArgument)
    .optional()
    .describe("Rules for every operation that has an argument of that name. A tool's own entry wins."),
  entities: z
    .record(z.string(), entity)
    .optional()
    .describe("Resources that can be given by name in place of an ID."),
  operations: z
    .record(z.string(), operationOverride)
    .optional()
    .describe("Corrections to what is inferred about an operation."),
  tools: z.record(z.string(), tool).optional().describe("The listed tools, by name."),
  catalog: z
    .boolean()
    .optional()
    .describe("Lets the model search for and run the operations that have no tool."),
  scripts: z
    .boolean()
    .optional()
    .describe(
      "Lets the catalog's run tools take a script, which calls many operations at once. It needs `catalog`.",
    ),
  exclude: z
    .array(text)
    .optional()
    .describe(
      "The operations that nothing may call. In a pattern, `*` stands for any text, and a later `!pattern` allows the operations that it matches again.",
    ),
  toolsets: z
    .record(z.string(), z.array(text))
    .optional()
    .describe(
      "Named lists of tools that a server can be limited to. In a list, `catalog` stands for the catalog's tools.",
    ),
  prompts: z.record(z.string(), prompt).optional().describe("MCP prompts, by name."),
  resources: z.record(z.string(), resource).optional().describe("MCP resources, by name."),
  errors: z.array(errorWording).optional().describe("Rewords the API's errors in every tool."),
  settings: settings
    .optional()
    .describe("Defaults for the server's settings. A variable replaces the value given here."),
  maxArguments: argumentCount.optional(),
  maxSchemaBytes: schemaBytes.optional(),
  silence: z
    .array(text)
    .optional()
    .describe(
      "The advice that `check` leaves out. Give a rule's name, or `rule:subject` for one tool or operation.",
    ),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type ManifestAuth = z.infer<typeof auth>;
export type SharedArgument = z.infer<typeof sharedArgument>;
export type ManifestEntity = z.infer<typeof entity>;
export type OperationOverride = z.infer<typeof operationOverride>;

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
      'Text that is sent before an API key or a bound parameter, such as "token ". On its own, it amends the spec\'s scheme of that name.',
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
      "A parameter or body field that holds the credential. The model cannot set it. With `type`, the scheme is sent in its place.",
    ),
});

export const sharedArgument = z.strictObject({
  fixed: z.unknown().optional().describe("The value that is always sent. A caller cannot give another."),
  default: z
    .unknown()
    .optional()
    .describe(
      "The value that is sent where the argument is required and a caller gives none. The variable `DEFAULT_<NAME>` replaces it.",
    ),
  separator: separator.optional(),
  split: split.optional(),
});

export const entity = z.strictObject({
  search: operationName.describe("The operation that lists or searches them."),
  query: text.optional().describe("Its argument that takes the name. Where absent, the whole list is read."),
  labels: z
    .array(text)
    .min(1)
    .optional()
    .describe(
      "The fields that hold a record's names, or templates such as `{first_name} {last_name}`. They are inferred where absent.",
    ),
  id: text.optional().describe("The field that holds a record's ID. It is inferred where absent."),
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
      "Further arguments and body fields, at any depth, that take its names, such as `assignees` or `assignee.id`.",
    ),
  with: values
    .optional()
    .describe("Further arguments of the search. Other required ones come from the call."),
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
  risk: risk.optional().describe("Its risk in every tool and in the catalog."),
  catalog: z
    .enum(["open", "closed"])
    .optional()
    .describe(
      "`closed` keeps it from the catalog and from scripts. `open` lets them run it even though a tool restricts it.",
    ),
  items: text.optional().describe("Dotted path to the list in its response."),
  paging: z
    .union([paging, z.literal(false)])
    .optional()
    .describe("Replaces the inferred paging."),
  dates: z
    .record(z.string(), z.enum(["date", "date-time", "unix", "unix-ms"]))
    .optional()
    .describe("Arguments that are dates, each with the API's format."),
  cacheSeconds: z.number().min(0).optional().describe("How long its responses may be reused."),
  repeatable: z.boolean().optional().describe("Whether this write is safe to send twice."),
  idempotencyHeader: text.optional().describe("The header in which the API takes an idempotency key."),
  errors: z.array(errorWording).optional().describe("Your words for its errors."),
});

export const prompt = z.strictObject({
  description: text.describe("What the prompt is for."),
  arguments: z
    .record(z.string(), z.strictObject({ description: text.optional(), required: z.boolean().optional() }))
    .optional()
    .describe("What the person fills in, each with `description` and `required`."),
  text: text.describe("The message. Expressions see `inputs`."),
});

export const resource = z.strictObject({
  description: text.describe("What the resource holds."),
  uri: text.describe("Its URI. Each `{name}` becomes that argument of the tool."),
  tool: text.describe("The read tool behind it."),
  arguments: values.optional().describe("Further arguments of that tool."),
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
  name: text.describe("The server's name. In upper snake case it leads every variable."),
  spec: text.optional().describe("The spec's URL, or its path from this file."),
  overlays: z.array(text).optional().describe("OpenAPI Overlay files to apply to the spec, in order."),
  baseUrl: text.optional().describe("Replaces the spec's first server."),
  instructions: text.optional().describe("How the API's resources relate, for the model."),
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
  catalog: z.boolean().optional().describe("Keep the other operations reachable through search."),
  scripts: z
    .boolean()
    .optional()
    .describe(
      "Lets the catalog's run tools take a script, which calls many operations at once. It needs `catalog`.",
    ),
  exclude: z
    .array(text)
    .optional()
    .describe("Operations that nothing may reach. `*` stands for any text; a later `!pattern` keeps."),
  toolsets: z
    .record(z.string(), z.array(text))
    .optional()
    .describe("Named sets of tools; `catalog` stands for the catalog's."),
  prompts: z.record(z.string(), prompt).optional().describe("MCP prompts, by name."),
  resources: z.record(z.string(), resource).optional().describe("MCP resources, by name."),
  errors: z.array(errorWording).optional().describe("Your words for the API's errors, in every tool."),
  settings: settings.optional().describe("Defaults for the server's settings. Variables win over them."),
  maxArguments: argumentCount.optional(),
  maxSchemaBytes: schemaBytes.optional(),
  silence: z
    .array(text)
    .optional()
    .describe("Advice to leave out: `rule`, or `rule:subject` for one tool or operation."),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type ManifestAuth = z.infer<typeof auth>;
export type SharedArgument = z.infer<typeof sharedArgument>;
export type ManifestEntity = z.infer<typeof entity>;
export type OperationOverride = z.infer<typeof operationOverride>;

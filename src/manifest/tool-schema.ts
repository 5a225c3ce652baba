import * as z from "zod";
import { ERROR_CATEGORIES, RISKS } from "../runtime/plan/endpoint.js";

export const text = z.string().trim().min(1);
export const values = z.record(z.string(), z.unknown());
export const operationName = text.describe(
  "An operationId, or a method and path such as `GET /spaces/{id}`.",
);
export const risk = z.enum(RISKS);
const count = z.int().positive();
const condition = z.union([z.boolean(), text]);

export const schemaBytes = z
  .int()
  .min(300)
  .max(5000)
  .describe("Shorten the listed input schema to this size. Arguments are still checked in full.");

export const argumentCount = count.describe(
  "Lists at most this many arguments with their schemas. The rarer ones are only named, and are still accepted.",
);

export const errorWording = z.strictObject({
  status: z
    .union([z.int(), z.array(z.int())])
    .optional()
    .describe("The HTTP status to match."),
  code: z.union([text, z.int()]).optional().describe("The API's own error code to match."),
  category: z.enum(ERROR_CATEGORIES).optional().describe("Replaces `errorCategory`."),
  message: text.optional().describe("Leads the message; the API's own words follow."),
  suggestion: text.optional().describe("Replaces the suggestion."),
  tool: text.optional().describe("A tool to offer in its place."),
  arguments: values.optional().describe("That tool's arguments. Expressions see `inputs`."),
});

export const separator = z
  .string()
  .min(1)
  .describe("Makes the argument a list, which is sent as one text with this between its items.");

export const split = z
  .string()
  .regex(
    /^\{[\w.-]+\}([^{}]+\{[\w.-]+\})+$/,
    "must be arguments in braces with text between them, such as {owner}/{repo}",
  )
  .describe("Makes this one argument stand for several, in a form such as `{owner}/{repo}`.");

export const argumentOverride = z.strictObject({
  rename: text.optional().describe("The name that the model sees."),
  description: text.optional().describe("Replaces the spec's description."),
  default: z.unknown().optional().describe("Sent when the model gives no value."),
  fixed: z.unknown().optional().describe("Always sent; the model cannot set it."),
  hidden: z.boolean().optional().describe("Never sent; the model cannot set it."),
  required: z.boolean().optional().describe("Overrides whether the spec requires it."),
  entity: z
    .union([text, z.literal(false)])
    .optional()
    .describe("Takes this entity's names; false for IDs only."),
  enum: z.array(z.unknown()).min(1).optional().describe("The values that the tool accepts for it."),
  separator: separator.optional(),
  split: split.optional(),
});

export const input = z.strictObject({
  type: z
    .enum(["string", "integer", "number", "boolean", "array", "object"])
    .optional()
    .describe("Where absent, that of the argument it is passed to, or string."),
  entity: text.optional().describe("Takes this entity's name or ID; with `type: array`, a list of them."),
  description: text.optional().describe("What the model should put here."),
  required: z.boolean().optional().describe("The model must give it."),
  default: z.unknown().optional().describe("Used when the model gives no value."),
  format: text.optional().describe('`relative-date` takes "7d", "yesterday", "this week" and ISO dates.'),
  enum: z.array(z.unknown()).min(1).optional().describe("The values allowed."),
  items: values.optional().describe("JSON Schema of a list's items."),
  properties: z.record(z.string(), values).optional().describe("JSON Schema of an object's fields."),
  minimum: z.number().optional().describe("As in JSON Schema."),
  maximum: z.number().optional().describe("As in JSON Schema."),
  minLength: z.int().optional().describe("As in JSON Schema."),
  maxLength: z.int().optional().describe("As in JSON Schema."),
  minItems: z.int().optional().describe("As in JSON Schema."),
  maxItems: z.int().optional().describe("As in JSON Schema."),
  pattern: text.optional().describe("As in JSON Schema."),
});

export const step = z.strictObject({
  id: text.describe("Later expressions read its value as `steps.<id>`."),
  operation: operationName.optional(),
  with: values.optional().describe("The operation's arguments."),
  after: z
    .union([text, z.array(text)])
    .optional()
    .describe("Steps to wait for, besides those it reads."),
  if: text.optional().describe("Run only when this is true. With `forEach` it can read `item`."),
  forEach: z
    .union([text, z.array(z.unknown())])
    .optional()
    .describe("Run once for each `item` of this list."),
  paginate: z
    .union([z.boolean(), count])
    .optional()
    .describe("Read all pages, or this many items. The answer is the list of items."),
  optional: z.boolean().optional().describe("A failure becomes a warning."),
  fallback: z
    .strictObject({
      operation: operationName.optional(),
      with: values.optional(),
      value: z.unknown().optional(),
    })
    .optional()
    .describe("On failure, call another `operation` (`with` its arguments) or use a `value`."),
  check: z
    .union([
      text,
      z.strictObject({
        that: text,
        message: text.optional(),
        category: z.enum(ERROR_CATEGORIES).optional(),
        suggestion: text.optional(),
      }),
    ])
    .optional()
    .describe(
      "The step fails unless this is true of `answer`. To word the failure, give the condition as `that`, with a `message`, a `category` and a `suggestion`.",
    ),
  result: z
    .unknown()
    .optional()
    .describe("The step's value, made from `answer` and `item`. Needs no operation."),
});

export const hint = z.strictObject({
  if: text.optional().describe("Offer it only when this is true."),
  tool: text.describe("The tool to call."),
  arguments: values.optional().describe("Its arguments. Required ones left out are listed in `needs`."),
  why: text.describe("What the call would do for the model."),
});

export const cap = z.strictObject({
  count: text.optional().describe("An argument or expression whose items are counted."),
  amount: text.optional().describe("An argument or expression whose number, or sum, is compared."),
  max: z.number().describe("The most that is allowed."),
  ask: text.optional().describe("Whom to ask for more."),
});

export const tool = z.strictObject({
  usecase: text.describe("What the tool is for, in a sentence."),
  title: text.optional().describe("A name for people."),
  instructions: text.optional().describe("How to call it. Inferred where absent."),
  notFor: z.record(z.string(), text).optional().describe("Near misses, each with the tool to use."),
  examples: z.array(values).min(1).max(5).optional().describe("Arguments of calls that work."),
  operation: operationName.optional(),
  include: z
    .record(z.string(), operationName)
    .optional()
    .describe("Parts of `operation`'s resource, picked by the argument `include`."),
  lookup: z.array(operationName).min(2).optional().describe("Operations, chosen by the arguments given."),
  actions: z
    .record(z.string(), operationName)
    .optional()
    .describe("Operations, chosen by the argument `action`."),
  inputs: z.record(z.string(), input).optional().describe("The arguments of a workflow or a handler."),
  steps: z.array(step).min(1).optional().describe("A workflow."),
  handler: text.optional().describe("Your own function, in the server's `src/handlers`."),
  arguments: z
    .record(z.string(), argumentOverride)
    .optional()
    .describe("Changes to the operations' arguments."),
  unwrap: text
    .optional()
    .describe(
      "An object in the request body, such as `ticket` or `data.attributes`, whose fields become arguments.",
    ),
  many: text
    .optional()
    .describe(
      "An argument that takes one value or a list. The tool runs once for each item, and gives an outcome for each.",
    ),
  merge: z
    .boolean()
    .optional()
    .describe(
      "An update reads its resource first and lays the arguments over it. Each list field gains `add_<field>` and `remove_<field>`.",
    ),
  aggregate: z
    .boolean()
    .optional()
    .describe(
      "Adds the arguments `where`, `group_by` and `sum`, which filter, count and total every page of a list.",
    ),
  result: z.unknown().optional().describe("The result's `data`. Where absent, the last step's value."),
  fields: z
    .array(text)
    .min(1)
    .optional()
    .describe("The fields that a concise result keeps, such as `author.name`."),
  summary: text
    .optional()
    .describe("The result's sentence. Expressions see `inputs`, `names`, `steps` and `result`."),
  next: z.array(hint).optional().describe("Your own hints. They are shown before the inferred ones."),
  hints: z
    .union([z.literal(false), z.array(text)])
    .optional()
    .describe(
      "The tools that this tool's inferred hints may name, or `false` for none. The next page, `next` and `undo` are always shown.",
    ),
  undo: hint.optional().describe("The call that reverses this one."),
  errors: z.array(errorWording).optional().describe("Your words for the API's errors."),
  risk: risk.optional().describe("Overrides the inferred risk. A handler's is `read` unless set."),
  preview: text
    .optional()
    .describe(
      "What the call would do, for a preview. Expressions see `inputs`, `names` and the steps before the first write.",
    ),
  confirm: condition.optional().describe("Ask for confirmation: always, or when this is true."),
  approval: condition.optional().describe("Ask a person through the client: always, or when this is true."),
  caps: z.array(cap).optional().describe("Hard limits on a count or an amount."),
  maxRequests: count.optional().describe("This tool's budget of requests for one call."),
  maxArguments: argumentCount.optional(),
  maxSchemaBytes: schemaBytes.optional(),
  outputSchema: z.boolean().optional().describe("List an output schema and return `structuredContent`."),
  annotations: z
    .strictObject({ idempotentHint: z.boolean(), openWorldHint: z.boolean(), destructiveHint: z.boolean() })
    .partial()
    .optional()
    .describe("Overrides `idempotentHint`, `openWorldHint` or `destructiveHint`."),
});

export type ManifestTool = z.infer<typeof tool>;
export type ManifestStep = z.infer<typeof step>;
export type ManifestInput = z.infer<typeof input>;
export type ManifestHint = z.infer<typeof hint>;
export type ManifestErrorWording = z.infer<typeof errorWording>;
export type ArgumentOverride = z.infer<typeof argumentOverride>;

import * as z from "zod";
import { ERROR_CATEGORIES, RISKS } from "../runtime/plan/endpoint.js";

export const text = z.string().trim().min(1);
export const values = z.record(z.string(), z.unknown());
export const operationName = text.describe(
  "The operation to call. Give its operationId, or its method and path, such as `GET /spaces/{id}`.",
);
export const risk = z.enum(RISKS);
const count = z.int().positive();
const condition = z.union([z.boolean(), text]);

export const schemaBytes = z
  .int()
  .min(300)
  .max(5000)
  .describe(
    "Shortens a tool's listed input schema to this many bytes. Arguments are still checked against the full schema.",
  );

export const argumentCount = count.describe(
  "Lists at most this many of each operation's arguments with their schemas. The rarer ones are only named, and are still accepted.",
);

export const errorWording = z.strictObject({
  status: z
    .union([z.int(), z.array(z.int())])
    .optional()
    .describe("The entry applies to errors with this HTTP status, or with one of these."),
  code: z
    .union([text, z.int()])
    .optional()
    .describe("The entry applies to errors with this code of the API's own."),
  category: z.enum(ERROR_CATEGORIES).optional().describe("Replaces the error's `errorCategory`."),
  message: text.optional().describe("Starts the error's message. The API's own words follow it."),
  suggestion: text.optional().describe("Replaces the error's `suggestion`."),
  tool: text.optional().describe("A tool that the error offers the model instead."),
  arguments: values
    .optional()
    .describe("The arguments for that tool. Expressions in them can read `inputs`."),
});

export const separator = z
  .string()
  .min(1)
  .describe("Makes the argument a list, which is sent as one string with this separator between its items.");

export const split = z
  .string()
  .regex(
    /^\{[\w.-]+\}([^{}]+\{[\w.-]+\})+$/,
    "must be arguments in braces with text between them, such as {owner}/{repo}",
  )
  .describe("Makes this one argument stand for several, in a form such as `{owner}/{repo}`.");

export const argumentOverride = z.strictObject({
  rename: text.optional().describe("The argument's name in this tool, in place of the API's name."),
  description: text.optional().describe("Replaces the spec's description of the argument."),
  default: z.unknown().optional().describe("The value that is sent where the model gives none."),
  fixed: z.unknown().optional().describe("The value that is always sent. The model cannot give another."),
  hidden: z
    .boolean()
    .optional()
    .describe("Removes the argument from the tool. It is sent only if it has a `default`."),
  required: z
    .boolean()
    .optional()
    .describe("Says whether the model must give the argument, whatever the spec says."),
  entity: z
    .union([text, z.literal(false)])
    .optional()
    .describe(
      "The entity whose names the argument takes. With `false`, it and any fields inside it take only IDs.",
    ),
  enum: z
    .array(z.unknown())
    .min(1)
    .optional()
    .describe("The values that this tool accepts for the argument, or for each item of a list."),
  separator: separator.optional(),
  split: split.optional(),
});

export const input = z.strictObject({
  type: z
    .enum(["string", "integer", "number", "boolean", "array", "object"])
    .optional()
    .describe(
      "The input's JSON type. By default it is the type of the argument that a step passes the input to, or else string.",
    ),
  entity: text
    .optional()
    .describe("The input takes this entity's name or ID. With `type: array`, it takes a list of them."),
  description: text.optional().describe("Tells the model what to give."),
  required: z.boolean().optional().describe("Says that the model must give this input."),
  default: z.unknown().optional().describe("The value that is used where the model gives none."),
  format: text
    .optional()
    .describe(
      'A JSON Schema format. With `relative-date`, the input takes ISO dates and phrases such as "7d" or "this week".',
    ),
  enum: z.array(z.unknown()).min(1).optional().describe("The values that the input accepts."),
  items: values
    .optional()
    .describe(
      "The JSON Schema of a list's items. It may use `entity` and `format: relative-date` at any depth.",
    ),
  properties: z
    .record(z.string(), values)
    .optional()
    .describe(
      "The JSON Schema of each field of an object. It may use `entity` and `format: relative-date` at any depth.",
    ),
  minimum: z.number().optional().describe("The lowest number that the input accepts."),
  maximum: z.number().optional().describe("The highest number that the input accepts."),
  minLength: z.int().optional().describe("The fewest characters that a text may have."),
  maxLength: z.int().optional().describe("The most characters that a text may have."),
  minItems: z.int().optional().describe("The fewest items that a list may have."),
  maxItems: z.int().optional().describe("The most items that a list may have."),
  pattern: text.optional().describe("A regular expression that a text must match."),
});

export const step = z.strictObject({
  id: text.describe("The step's name. Later expressions read its value as `steps.<id>`."),
  operation: operationName.optional(),
  with: values
    .optional()
    .describe("The arguments for the operation, by their names. They may hold expressions."),
  after: z
    .union([text, z.array(text)])
    .optional()
    .describe("The steps that must finish first, besides those whose values this step reads."),
  if: text
    .optional()
    .describe("The step runs only if this condition is true. With `forEach`, it is tested for each `item`."),
  forEach: z
    .union([text, z.array(z.unknown())])
    .optional()
    .describe("The step runs once for each element of this list, which expressions read as `item`."),
  paginate: z
    .union([z.boolean(), count])
    .optional()
    .describe(
      "With `true`, the step reads every page. With a number, it reads pages up to that many items. The step's response is then the list of items.",
    ),
  optional: z
    .boolean()
    .optional()
    .describe("If the step fails, the workflow goes on and the result has a warning."),
  fallback: z
    .strictObject({
      operation: operationName.optional(),
      with: values.optional(),
      value: z.unknown().optional(),
    })
    .optional()
    .describe(
      "What to do if the step fails. Give another `operation` with its arguments under `with`, or give a `value` to use.",
    ),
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
      "The step fails unless this condition is true. It reads the response as `answer`. To write your own error, give the condition as `that`, with a `message`, a `category` and a `suggestion`.",
    ),
  result: z
    .unknown()
    .optional()
    .describe(
      "Computes the step's value, and can read `answer` and `item`. A step with a `result` needs no operation.",
    ),
});

export const hint = z.strictObject({
  if: text.optional().describe("The hint is shown only if this condition is true."),
  tool: text.describe("The tool that the hint suggests."),
  arguments: values
    .optional()
    .describe(
      "The arguments for that tool. The hint lists any required ones that you leave out under `needs`.",
    ),
  why: text.describe("Tells the model what the call would do."),
});

export const cap = z.strictObject({
  count: text.optional().describe("An argument or expression whose items are counted."),
  amount: text
    .optional()
    .describe("An argument or expression whose number, or sum of numbers, is compared with `max`."),
  max: z.number().describe("The highest count or amount that a call may have."),
  ask: text
    .optional()
    .describe("The person who can allow a higher limit. The error tells the user to ask them."),
});

export const tool = z.strictObject({
  usecase: text.describe("What the tool is for, in a sentence."),
  title: text.optional().describe("The name that a client shows to people."),
  instructions: text.optional().describe("Tells the model how to call the tool. By default it is inferred."),
  notFor: z
    .record(z.string(), text)
    .optional()
    .describe("Requests that seem to fit this tool but do not, each with the tool to use for it."),
  examples: z
    .array(values)
    .min(1)
    .max(5)
    .optional()
    .describe("The arguments of calls that work. They are checked, and shown in the description."),
  operation: operationName.optional(),
  include: z
    .record(z.string(), operationName)
    .optional()
    .describe(
      "Further reads, each under a name. The model adds one to the result by giving its name in the argument `include`.",
    ),
  lookup: z
    .array(operationName)
    .min(2)
    .optional()
    .describe("Several operations. A call runs the one whose required arguments it gives."),
  actions: z
    .record(z.string(), operationName)
    .optional()
    .describe("Several operations, each under a name. A call runs the one that its argument `action` names."),
  inputs: z.record(z.string(), input).optional().describe("The arguments of a workflow or a handler."),
  steps: z.array(step).min(1).optional().describe("The steps of a workflow."),
  handler: text
    .optional()
    .describe("The name of your own function, which is in the server's `src/handlers`."),
  arguments: z
    .record(z.string(), argumentOverride)
    .optional()
    .describe("Changes how the tool shows or fills its operations' arguments, by their names."),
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
      "Makes an update read its resource first, and apply the arguments on top of what it read. Each list field gains `add_<field>` and `remove_<field>`.",
    ),
  aggregate: z
    .boolean()
    .optional()
    .describe(
      "Adds the arguments `where`, `group_by` and `sum`, which filter, count and total every page of a list.",
    ),
  result: z
    .unknown()
    .optional()
    .describe("Computes the result's `data`. By default, `data` is the last step's value."),
  fields: z
    .array(text)
    .min(1)
    .optional()
    .describe(
      "The fields that a concise result keeps, such as `author.name`. A path that starts with an included part's name reaches into that part.",
    ),
  summary: text
    .optional()
    .describe(
      "Replaces the result's `summary`. Expressions in it can read `inputs`, `names`, `steps` and `result`.",
    ),
  next: z.array(hint).optional().describe("Your own hints. They are shown before the inferred ones."),
  hints: z
    .union([z.literal(false), z.array(text)])
    .optional()
    .describe(
      "The tools that this tool's inferred hints may name, or `false` for none. The next page, `next` and `undo` are always shown.",
    ),
  undo: hint.optional().describe("A hint for the call that reverses this one."),
  errors: z.array(errorWording).optional().describe("Rewords the API's errors in this tool."),
  risk: risk.optional().describe("Replaces the inferred risk. A handler's risk is `read` unless you set it."),
  preview: text
    .optional()
    .describe(
      "The sentence in a preview that says what the call would do. Expressions in it can read `inputs`, `names` and the steps before the first write.",
    ),
  confirm: condition
    .optional()
    .describe("A call needs confirmation after a preview. Give `true`, or a condition."),
  approval: condition
    .optional()
    .describe("A call needs a person's approval through the client. Give `true`, or a condition."),
  caps: z.array(cap).optional().describe("Hard limits on a count or an amount."),
  maxRequests: count.optional().describe("The most requests that one call of this tool may make."),
  maxArguments: argumentCount.optional(),
  maxSchemaBytes: schemaBytes.optional(),
  outputSchema: z
    .boolean()
    .optional()
    .describe("Makes the tool list an output schema and return `structuredContent`."),
  annotations: z
    .strictObject({ idempotentHint: z.boolean(), openWorldHint: z.boolean(), destructiveHint: z.boolean() })
    .partial()
    .optional()
    .describe("Replaces the tool's inferred `idempotentHint`, `openWorldHint` or `destructiveHint`."),
});

export type ManifestTool = z.infer<typeof tool>;
export type ManifestStep = z.infer<typeof step>;
export type ManifestInput = z.infer<typeof input>;
export type ManifestHint = z.infer<typeof hint>;
export type ManifestErrorWording = z.infer<typeof errorWording>;
export type ArgumentOverride = z.infer<typeof argumentOverride>;

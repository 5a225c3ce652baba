import type { ErrorCategory, ErrorWording, Field, Reference, Risk, Values } from "./endpoint.js";
import type { Schema } from "./schema.js";

/** A JSON value from the manifest, whose strings may hold `${{ JMESPath }}`. */
export type Template = unknown;

/** An entry of `tools/list`. */
export interface ToolDefinition {
  name: string;
  title?: string;
  description: string;
  inputSchema: ListedSchema;
  outputSchema?: ListedSchema;
  annotations: {
    readOnlyHint: boolean;
    destructiveHint: boolean;
    idempotentHint?: boolean;
    openWorldHint?: boolean;
  };
}

export interface ListedSchema {
  type: "object";
  /** Names the arguments that found no room. */
  description?: string;
  properties: Record<string, Schema>;
  required?: string[];
}

export interface Tool {
  definition: ToolDefinition;
  risk: Risk;
  /** The arguments choose one: by `action`, or else by which are given. None for a catalog tool. */
  routes: Route[];
  /** Marks the catalog's own tools: the search, or the runner of operations of this tool's risk. */
  catalog?: "search" | "run";
  /** Marks a run tool that takes scripts. It replaces `definition` where a setting turns them off. */
  withoutScripts?: ToolDefinition;
  /** Paths that a concise result keeps. */
  fields?: string[];
  summary?: string;
  preview?: string;
  next?: HintTemplate[];
  undo?: HintTemplate;
  /** The only tools that an inferred hint may name. Where absent, any may be. */
  hints?: string[];
  guards?: Guard[];
  errors?: ErrorWording[];
  maxRequests?: number;
}

export interface Route {
  action?: string;
  risk: Risk;
  inputs: Record<string, Input>;
  /** Listed arguments that stand for several inputs, each with its form, such as `{owner}/{repo}`. */
  compounds?: Record<string, string>;
  steps: Step[];
  /** The call's data. Where absent, it is the value of the last step that is not a part. */
  result?: Template;
  /** The user's function, which runs in place of steps. */
  handler?: string;
  /** The input that also takes a list. The steps then run once for each item. */
  many?: string;
  /** Arguments that would work, shown in errors. */
  example?: Values;
}

export interface Input extends Reference {
  /** Where absent, the input has the schema of the field that a step passes it to. */
  schema?: Schema;
  /** Replaces the schema's description. */
  description?: string;
  required?: boolean;
  default?: unknown;
  /** Where `default` is absent, the key of its default in `Plan.defaults`. */
  defaultName?: string;
  /** Replaces the values that the schema, or that of a list's items, allows. */
  enum?: unknown[];
  /** The field that it is passed to, where that lies inside one of the operation's arguments. */
  field?: Field;
  /** Left out, it keeps the resource's present value, so its schema's default does not apply. */
  isMerged?: true;
  /** No field inside it takes a name. */
  exact?: boolean;
  /** Takes "7d" or "this week", and stands for that period's start or end. */
  date?: "start" | "end";
}

export interface StepRequest {
  operation: string;
  /** By the operation's argument names. */
  with?: Record<string, Template>;
}

export interface Step extends Partial<StepRequest> {
  id: string;
  /** The steps that must finish first. */
  after?: string[];
  if?: string;
  forEach?: Template;
  /** Read every page, or pages until this many items are in. */
  paginate?: true | number;
  /** Where the call gives `where`, `group_by` or `sum`, the step reads every page and applies them. */
  aggregate?: Aggregation;
  optional?: boolean;
  fallback?: StepRequest | { value: Template };
  check?: { that: string; message?: string; category?: ErrorCategory; suggestion?: string };
  /** The step's value, made from `answer` and `item`. Where absent, it is the response. */
  result?: Template;
  /** Runs when `include` names it, and joins the result under its ID. */
  part?: boolean;
  merge?: Merge;
}

/** Makes an update read its resource first, and lay its arguments over what it reads. */
export interface Merge {
  /** The operation that reads the resource. */
  read: string;
  fields: MergedField[];
}

export interface MergedField {
  /** The update's argument, then the keys within it. */
  path: string[];
  /** Where the read's response holds the present value. Absent if it does not. */
  from?: string[];
  /** Where the response holds records and the request refers to them, the key that it refers to them by. */
  pick?: string;
  /** True if the spec leaves open how the request refers to them. The form of the call's own values then decides. */
  isUntyped?: boolean;
  /** Where the value is a free body, the response's keys that do not belong in it. */
  omit?: string[];
  /** When the present value is sent although the call gives none: always, or with other fields of its object. */
  keep?: "always" | "withSiblings";
  /** The items to add to a list, and those to remove from it. */
  add?: Template;
  remove?: Template;
}

export interface Aggregation {
  /** The fields that the spec gives an item, separated by spaces. */
  fields?: string;
}

export interface HintTemplate {
  if?: string;
  tool: string;
  arguments?: Record<string, Template>;
  why: string;
}

export type Guard =
  | { kind: "confirm" | "approval"; if?: string }
  | { kind: "cap"; measure: "count" | "amount"; of: string; label: string; max: number; ask?: string };

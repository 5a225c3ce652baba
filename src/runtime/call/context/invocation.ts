import type { Hint } from "../../failure.js";
import type { ApiClient } from "../../http/client.js";
import type { Values } from "../../plan/endpoint.js";
import type { OperationRegistry } from "../../plan/operation-registry.js";
import type { Program } from "../../plan/program.js";
import type { Route, Tool } from "../../plan/tool.js";
import type { Store } from "../../store/store.js";
import type { Observer } from "../../telemetry/observer.js";
import { defined } from "../../text/json.js";
import type { CallOptions, CallScope, ContentBlock, ToolResult } from "../../types.js";
import type { Controls } from "./controls.js";
import type { Permissions } from "./permissions.js";
import type { CallSettings } from "./settings.js";

/** What all calls of one server share. */
export interface Services {
  program: Program;
  registry: OperationRegistry;
  settings: CallSettings;
  client: ApiClient;
  store: Store;
  observer: Observer;
}

export interface CallContext extends Services {
  permissions: Permissions;
  scope: CallScope;
  options: CallOptions;
}

/** One tool call, once its route is known. */
export interface Invocation extends CallContext {
  tool: Tool;
  route: Route;
  /** The route's arguments as the model gave them. */
  given: Values;
  controls: Controls;
  /** The operation that a catalog tool was asked to run. */
  operation?: string;
}

export interface LargeFile {
  /** Where it is saved, on the server's machine. */
  path?: string;
  /** Where the API serves it. */
  url?: string;
  mimeType: string;
  bytes: number;
}

/** A successful result, before it is written out. */
export interface Reply {
  summary: string;
  data?: unknown;
  /** What a script printed with `console.log`. */
  logs?: string[];
  page?: { returned: number; total?: number };
  /** What each name and date in the call was taken to mean. */
  resolved?: Values;
  /** What a concise result left out, and how to get it. */
  omitted?: string;
  retries?: number;
  warnings?: string[];
  next?: Hint[];
  /** The ETag that a later write must send as `If-Match`. */
  etag?: string;
  /** The URL of what a write created or started, where `data` does not give it. */
  location?: string;
  files?: ContentBlock[];
  /** The files that are too large to attach. The result lists them as `files`. */
  largeFiles?: LargeFile[];
  ask?: ToolResult["ask"];
}

/** Builds a hint that repeats this call. An argument set to undefined is dropped, and tokens are not carried over. */
export function hintSameCall(
  call: Invocation,
  why: string,
  changes: Values = {},
  controls: Controls = {},
): Hint {
  const { tool, route, given, operation } = call;
  const { response_format, response_filter, dry_run } = call.controls;
  const values = defined({ ...given, ...changes });
  const routed =
    operation === undefined
      ? { ...defined({ action: route.action }), ...values }
      : { operation, arguments: values };
  const kept = defined({ response_format, response_filter, dry_run, ...controls });
  return { tool: tool.definition.name, arguments: { ...routed, ...kept }, why };
}

export function warn({ scope }: CallContext, message: string): void {
  if (!scope.warnings.includes(message)) scope.warnings.push(message);
}

/** Whether the call gives a list for the argument that takes one item or many. */
export const coversMany = ({ route, given }: Invocation): boolean =>
  route.many !== undefined && Array.isArray(given[route.many]);

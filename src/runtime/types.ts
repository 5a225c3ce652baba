import type { Risk, Values } from "./plan/endpoint.js";
import type { McpResource, Prompt } from "./plan/plan.js";
import type { ToolDefinition } from "./plan/tool.js";

type ArgumentsOf<Operation> = Operation extends (...values: infer All) => unknown ? All : never;

type ElementOf<List> = List extends (infer Item)[] ? Item : never;

/** The items of a response that is a list, or that has one among its properties. */
type ItemsIn<Response> = Response extends unknown[]
  ? ElementOf<Response>
  : ElementOf<Response[keyof Response]>;

type ItemOf<Operation> = Operation extends (...values: never) => Promise<infer Response>
  ? [ItemsIn<Response>] extends [never]
    ? unknown
    : ItemsIn<Response>
  : unknown;

export interface HandlerContext<Api = Record<string, (values?: Values) => Promise<unknown>>> {
  /** One function for each operation, by ID. */
  api: Api;
  /** Reads every page of a list and gives its items. Throws if it cannot reach the end. */
  all<Id extends keyof Api & string>(
    operation: Id,
    ...values: ArgumentsOf<Api[Id]>
  ): Promise<ItemOf<Api[Id]>[]>;
  signal: AbortSignal;
  warn(message: string): void;
}

/** Who is calling. Each `id` has its own state in the store. */
export interface Caller {
  id: string;
  /** Narrows the server's own choice of toolsets. */
  toolsets?: string[];
  maxRisk?: Risk;
  /** The caller's own API credential, by `Credential.variable` and suffix. Replaces the server's. */
  credential?: (variable: string) => Promise<string | undefined>;
}

export const LOCAL_CALLER: Caller = { id: "local" };

export interface CallOptions {
  caller?: Caller;
  signal?: AbortSignal;
  onProgress?: (progress: { progress: number; total?: number; message: string }) => void;
  /** Called before each write is sent. */
  onWrite?: () => void;
  /** Whether the client can ask its user a question. */
  canAsk?: boolean;
  /** The user's reply to `ToolResult.ask`. */
  approval?: { token: string; granted: boolean };
  /** W3C trace context from the client: `traceparent`, `tracestate`. */
  trace?: Record<string, string>;
}

export type ContentBlock =
  | { type: "text"; text: string }
  | { type: "image" | "audio"; data: string; mimeType: string }
  | { type: "resource"; resource: { uri: string; mimeType: string; blob: string } };

export interface ToolResult {
  content: ContentBlock[];
  structuredContent?: Record<string, unknown>;
  isError?: boolean;
  /** Nothing has been done yet. Ask the user this question, then call again with `approval`. */
  ask?: { message: string; token: string };
}

/** A running plan, with no protocol attached. */
export interface Runtime {
  name: string;
  instructions: string;
  listTools(caller?: Caller): ToolDefinition[];
  /** Never rejects: a failure is a result. */
  callTool(name: string, input: unknown, options?: CallOptions): Promise<ToolResult>;
  prompts: Prompt[];
  /** Throws a `Failure` for an unknown prompt or a missing argument. */
  getPrompt(name: string, input: Values): Promise<string>;
  listResources(caller?: Caller): McpResource[];
  /** The result's JSON text. Throws a `Failure`. */
  readResource(uri: string, options?: CallOptions): Promise<string>;
  close(): Promise<void>;
}

/** What the layers around `send` know about the tool call that they serve. */
export interface CallScope {
  id: string;
  tool: string;
  caller: Caller;
  /** Aborts when the client cancels. */
  signal?: AbortSignal;
  /** When the call must have returned, in `Date.now()` time. */
  deadline: number;
  trace?: Record<string, string>;
  /** Counted up by the retry layer. */
  retries: number;
  warnings: string[];
}

import {
  type CallToolResult,
  type ListToolsResult,
  ProtocolError,
  ProtocolErrorCode,
  ResourceNotFoundError,
  Server,
} from "@modelcontextprotocol/server";
import { Failure } from "../../failure.js";
import type { McpResource } from "../../plan/plan.js";
import type { Caller, Runtime } from "../../types.js";
import { approvalOptions, askUser, type Era } from "./approval.js";
import { outliveConnection, requestOptions } from "./request-options.js";

const VERSION = "1.0.0";
const JSON_TYPE = "application/json";

export interface Connection {
  era: Era;
  caller?: Caller;
  /** Set over HTTP, where a connection can drop while its call goes on. */
  followed?: FollowedRequest;
}

export interface FollowedRequest {
  /** Aborts if the client sends a cancellation for this request. */
  cancelled: AbortSignal;
  /** Keeps the request cancellable, and the server running, until the call has ended. */
  track(call: Promise<unknown>): void;
}

/** Binds a runtime to MCP. Over HTTP this runs for every request, so it only registers handlers. */
export function createMcpServer(runtime: Runtime, { era, caller, followed }: Connection): Server {
  const server = new Server(
    { name: runtime.name, version: VERSION },
    { capabilities: { tools: {} }, instructions: runtime.instructions },
  );
  server.setRequestHandler("tools/list", () => ({
    tools: runtime.listTools(caller) as ListToolsResult["tools"],
  }));
  server.setRequestHandler("tools/call", async ({ params }, context) => {
    const call = runtime.callTool(params.name, params.arguments ?? {}, {
      caller,
      ...requestOptions(context),
      ...(followed && era === "legacy" && outliveConnection(context, followed.cancelled)),
      ...approvalOptions(server, era, context),
    });
    followed?.track(call);
    const { ask, ...result } = await call;
    return ask ? askUser(ask) : (result satisfies CallToolResult);
  });
  if (runtime.prompts.length > 0) addPrompts(server, runtime);
  if (runtime.listResources().length > 0) addResources(server, runtime, caller);
  return server;
}

function addPrompts(server: Server, runtime: Runtime): void {
  server.registerCapabilities({ prompts: {} });
  server.setRequestHandler("prompts/list", () => ({
    prompts: runtime.prompts.map(({ text: _, ...prompt }) => prompt),
  }));
  server.setRequestHandler("prompts/get", async ({ params }) => {
    try {
      const text = await runtime.getPrompt(params.name, params.arguments ?? {});
      return {
        description: runtime.prompts.find(({ name }) => name === params.name)?.description,
        messages: [{ role: "user", content: { type: "text", text } }],
      };
    } catch (error) {
      throw protocolError(Failure.from(error));
    }
  });
}

function addResources(server: Server, runtime: Runtime, caller?: Caller): void {
  const isTemplate = ({ uri }: McpResource): boolean => uri.includes("{");
  server.registerCapabilities({ resources: {} });
  server.setRequestHandler("resources/list", () => ({
    resources: runtime
      .listResources(caller)
      .filter((resource) => !isTemplate(resource))
      .map(({ name, description, uri }) => ({ name, description, uri, mimeType: JSON_TYPE })),
  }));
  server.setRequestHandler("resources/templates/list", () => ({
    resourceTemplates: runtime
      .listResources(caller)
      .filter(isTemplate)
      .map(({ name, description, uri }) => ({ name, description, uriTemplate: uri, mimeType: JSON_TYPE })),
  }));
  server.setRequestHandler("resources/read", async ({ params: { uri } }, context) => {
    try {
      const text = await runtime.readResource(uri, { caller, ...requestOptions(context) });
      return { contents: [{ uri, mimeType: JSON_TYPE, text }] };
    } catch (error) {
      const failure = Failure.from(error);
      if (failure.report.errorCategory !== "not_found") throw protocolError(failure);
      throw new ResourceNotFoundError(uri, explained(failure));
    }
  });
}

/** Prompts and resources have no `isError`: their failures are JSON-RPC errors. */
function protocolError(failure: Failure): ProtocolError {
  const isCallersFault = ["validation", "not_found", "ambiguous"].includes(failure.report.errorCategory);
  const code = isCallersFault ? ProtocolErrorCode.InvalidParams : ProtocolErrorCode.InternalError;
  return new ProtocolError(code, explained(failure), failure.report);
}

const explained = ({ report }: Failure): string => `${report.message} ${report.suggestion ?? ""}`.trimEnd();

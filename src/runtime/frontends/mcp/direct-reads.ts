import type { JSONRPCMessage, RequestId, Server, Transport } from "@modelcontextprotocol/server";
import { isRecord } from "../../text/json.js";
import type { Runtime } from "../../types.js";
import { showsForms } from "./approval.js";
import { type RequestContext, requestOptions } from "./request-options.js";

type Meta = RequestContext["mcpReq"]["_meta"];

interface PlainCall {
  id: RequestId;
  params: { name: string; arguments?: Record<string, unknown>; _meta?: Meta };
}

/**
 * Runs plain calls of read-only tools straight from the transport. The SDK parses each call and its result
 * against a schema several times, which is a fifth of a read's time. Every other message still goes to the SDK.
 * `getServer` returns the server once the client has chosen a revision before 2026-07-28, whose results need
 * no further encoding.
 */
export function serveReadsDirectly(
  transport: Transport,
  runtime: Runtime,
  getServer: () => Server | undefined,
): void {
  const { onmessage: forward, onclose } = transport;
  const reads = new Set(
    runtime.listTools().flatMap(({ name, annotations }) => (annotations.readOnlyHint ? name : [])),
  );
  const running = new Map<unknown, AbortController>();

  async function serve(server: Server, message: JSONRPCMessage & PlainCall): Promise<void> {
    const { id, params } = message;
    const cancellation = new AbortController();
    running.set(id, cancellation);
    const { signal } = cancellation;
    const result = await runtime.callTool(params.name, params.arguments ?? {}, {
      ...requestOptions({
        mcpReq: { signal, _meta: params._meta, notify: (notice) => server.notification(notice) },
      }),
      canAsk: showsForms(server.getClientCapabilities()),
    });
    running.delete(id);
    if (signal.aborted) return;
    // Only the SDK can put a question to the user. The call has changed nothing, so it can start again there.
    if (result.ask) forward?.(message);
    else await transport.send({ jsonrpc: "2.0", id, result: { ...result } });
  }

  transport.onmessage = (message, extra) => {
    const server = getServer();
    if (server?.getClientVersion() && isPlainCall(message) && reads.has(message.params.name)) {
      serve(server, message).catch((error) => transport.onerror?.(error));
      return;
    }
    if ("method" in message && message.method === "notifications/cancelled")
      running.get(message.params?.requestId)?.abort();
    forward?.(message, extra);
  };
  transport.onclose = () => {
    for (const cancellation of running.values()) cancellation.abort();
    onclose?.();
  };
}

/** The transport has checked the JSON-RPC envelope and `_meta`. A key that the protocol reserves needs the SDK. */
function isPlainCall(message: JSONRPCMessage): message is JSONRPCMessage & PlainCall {
  if (!("method" in message && "id" in message) || message.method !== "tools/call") return false;
  const { name, arguments: values = {}, _meta = {}, ...others } = message.params ?? {};
  return (
    typeof name === "string" &&
    isRecord(values) &&
    Object.keys(others).length === 0 &&
    !Object.keys(_meta).some((key) => key.startsWith("io.modelcontextprotocol/"))
  );
}

import type { ServerContext } from "@modelcontextprotocol/server";
import { toTraceHeaders } from "../../telemetry/trace-context.js";
import type { CallOptions } from "../../types.js";

/** What a request says about cancellation, progress and tracing. */
export function requestOptions(context: ServerContext): Pick<CallOptions, "signal" | "onProgress" | "trace"> {
  return {
    signal: context.mcpReq.signal,
    onProgress: progressSender(context),
    trace: readTraceContext(context),
  };
}

function progressSender({ mcpReq }: ServerContext): CallOptions["onProgress"] {
  const progressToken = mcpReq._meta?.progressToken;
  if (progressToken === undefined) return undefined;
  let last = Number.NEGATIVE_INFINITY;
  return (update) => {
    // The protocol wants progress to rise with each notification, and none after a cancellation.
    if (update.progress <= last || mcpReq.signal.aborted) return;
    last = update.progress;
    // A client that has gone away is no reason to fail the call.
    mcpReq.notify({ method: "notifications/progress", params: { progressToken, ...update } }).catch(() => {});
  };
}

/** A trace context in `_meta` wins over one in HTTP headers. */
function readTraceContext({ mcpReq: { _meta: meta }, http }: ServerContext): CallOptions["trace"] {
  const read = (name: string): unknown => (meta?.traceparent ? meta[name] : http?.req?.headers.get(name));
  const trace = toTraceHeaders({ traceparent: read("traceparent"), tracestate: read("tracestate") });
  return trace.traceparent ? trace : undefined;
}

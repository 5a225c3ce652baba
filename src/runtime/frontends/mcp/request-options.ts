import type { ServerContext } from "@modelcontextprotocol/server";
import { toTraceHeaders } from "../../telemetry/trace-context.js";
import type { CallOptions } from "../../types.js";

/** The part of the SDK's context that describes one request. */
export interface RequestContext extends Pick<ServerContext, "http"> {
  mcpReq: Pick<ServerContext["mcpReq"], "signal" | "_meta" | "notify">;
}

/** What a request says about cancellation, progress and tracing. */
export function requestOptions(
  context: RequestContext,
): Pick<CallOptions, "signal" | "onProgress" | "trace"> {
  return {
    signal: context.mcpReq.signal,
    onProgress: progressSender(context),
    trace: readTraceContext(context),
  };
}

/**
 * Before revision 2026-07-28 a dropped connection is no cancellation, so a call that has begun to write finishes.
 * One that has not is ended, since nobody can get its result and the client may well send it again.
 */
export function outliveConnection(
  { mcpReq: { signal: dropped } }: ServerContext,
  cancelled: AbortSignal,
): Pick<CallOptions, "signal" | "onWrite"> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  if (dropped.aborted || cancelled.aborted) end();
  cancelled.addEventListener("abort", end);
  dropped.addEventListener("abort", end);
  return { signal: ending.signal, onWrite: () => dropped.removeEventListener("abort", end) };
}

function progressSender({ mcpReq }: RequestContext): CallOptions["onProgress"] {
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
function readTraceContext({ mcpReq: { _meta: meta }, http }: RequestContext): CallOptions["trace"] {
  const read = (name: string): unknown => (meta?.traceparent ? meta[name] : http?.req?.headers.get(name));
  const trace = toTraceHeaders({ traceparent: read("traceparent"), tracestate: read("tracestate") });
  return trace.traceparent ? trace : undefined;
}

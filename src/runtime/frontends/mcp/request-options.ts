import type { ServerContext } from "@modelcontextprotocol/server";
import type { CallOptions } from "../../types.js";

/** What a request says about cancellation, progress and tracing. */
export function requestOptions(context: ServerContext): Pick<CallOptions, "signal" | "onProgress" | "trace"> {
  return { signal: context.mcpReq.signal, onProgress: progressSender(context), trace: traceOf(context) };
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

const TRACEPARENT = /^[\da-f]{2}-[\da-f]{32}-[\da-f]{16}-[\da-f]{2}$/;
const TRACESTATE = /^[\x20-\x7e]{1,512}$/;

/** `_meta` wins over headers. The values go on to the API as headers, so only well-formed ones are kept. */
function traceOf({ mcpReq: { _meta: meta }, http }: ServerContext): CallOptions["trace"] {
  const read = (name: string): unknown => (meta?.traceparent ? meta[name] : http?.req?.headers.get(name));
  const traceparent = read("traceparent");
  if (typeof traceparent !== "string" || !TRACEPARENT.test(traceparent)) return undefined;
  const tracestate = read("tracestate");
  return typeof tracestate === "string" && TRACESTATE.test(tracestate)
    ? { traceparent, tracestate }
    : { traceparent };
}

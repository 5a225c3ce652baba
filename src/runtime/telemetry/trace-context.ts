// https://www.w3.org/TR/trace-context/

/** Captures the trace ID, the parent span's ID and the flags. */
export const TRACEPARENT = /^00-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-([\da-f]{2})$/;
const TRACESTATE = /^[\x20-\x7e]{1,512}$/;

/** Keeps only the well-formed parts of a client's trace context, because they go to the API as headers. */
export function toTraceHeaders({
  traceparent,
  tracestate,
}: Record<string, unknown> = {}): Record<string, string> {
  if (typeof traceparent !== "string" || !TRACEPARENT.test(traceparent)) return {};
  const hasState = typeof tracestate === "string" && TRACESTATE.test(tracestate);
  return hasState ? { traceparent, tracestate } : { traceparent };
}

import { setTimeout as sleep } from "node:timers/promises";
import type * as Otel from "@opentelemetry/api";
import { Failure } from "../failure.js";
import type { CallScope } from "../types.js";
import { TRACEPARENT, toTraceHeaders } from "./trace-context.js";

export type Attributes = Record<string, string | number | undefined>;

export interface SpanInfo {
  /** A request's span is a child of its call's. */
  kind: "call" | "request";
  name: string;
  attributes: Attributes;
}

export interface ActiveSpan {
  /** W3C trace context for a request made within the span. */
  headers: Record<string, string>;
  set(attributes: Attributes): void;
}

/** Where an SDK registers itself. Until one has, spans would go nowhere, so the API is not even loaded. */
const REGISTRY = Symbol.for("opentelemetry.js.api.1");

const FLUSH_MS = 1_500;

const callSpans = new WeakMap<CallScope, Otel.Span>();
let library: Promise<typeof Otel> | undefined;

/** `describe` is called only where spans are recorded. */
export function withSpan<T>(
  scope: CallScope,
  describe: () => SpanInfo,
  run: (span: ActiveSpan) => Promise<T>,
): Promise<T> {
  if (!(REGISTRY in globalThis)) return run({ headers: toTraceHeaders(scope.trace), set: () => {} });
  library ??= import("@opentelemetry/api");
  return library.then((otel) => record(otel, scope, describe(), run));
}

/** SDKs export in batches, and the server exits too soon for the last one. */
export async function flushSpans(): Promise<void> {
  const proxy = (await library)?.trace.getTracerProvider() as Otel.ProxyTracerProvider | undefined;
  const provider = proxy?.getDelegate?.() as { forceFlush?(): Promise<void> } | undefined;
  if (provider?.forceFlush)
    await Promise.race([provider.forceFlush().catch(() => {}), sleep(FLUSH_MS, 0, { ref: false })]);
}

async function record<T>(
  otel: typeof Otel,
  scope: CallScope,
  { kind, name, attributes }: SpanInfo,
  run: (span: ActiveSpan) => Promise<T>,
): Promise<T> {
  const { context, trace, SpanKind, SpanStatusCode } = otel;
  const parent = parentContext(otel, scope);
  const options = { kind: kind === "call" ? SpanKind.SERVER : SpanKind.CLIENT, attributes };
  const span = trace.getTracer("intentgen").startSpan(name, options, parent);
  if (kind === "call") callSpans.set(scope, span);

  const set = (added: Attributes): void => {
    span.setAttributes(added);
    // No message: it may hold argument values.
    if (added["error.type"]) span.setStatus({ code: SpanStatusCode.ERROR });
  };
  const headers = toTraceHeaders(scope.trace);
  const { traceId, spanId, traceFlags } = span.spanContext();
  if (otel.isValidTraceId(traceId)) headers.traceparent = `00-${traceId}-${spanId}-0${traceFlags & 1}`;
  try {
    return await context.with(trace.setSpan(parent, span), () => run({ headers, set }));
  } catch (error) {
    set({ "error.type": Failure.from(error).report.errorCategory });
    throw error;
  } finally {
    span.end();
  }
}

function parentContext({ context, trace }: typeof Otel, scope: CallScope): Otel.Context {
  const callSpan = callSpans.get(scope);
  if (callSpan) return trace.setSpan(context.active(), callSpan);
  const [, traceId, spanId, flags] = TRACEPARENT.exec(scope.trace?.traceparent ?? "") ?? [];
  if (!traceId || !spanId) return context.active();
  const traceFlags = Number(`0x${flags}`);
  return trace.setSpanContext(context.active(), { traceId, spanId, traceFlags, isRemote: true });
}

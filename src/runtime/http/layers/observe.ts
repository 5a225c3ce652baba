import { Failure } from "../../failure.js";
import { elapsedSince, type Fields, failureFields, type Observer } from "../../telemetry/observer.js";
import { type SpanInfo, withSpan } from "../../telemetry/tracing.js";
import { previewRequest } from "../request/preview.js";
import type { ApiRequest, Layer } from "../send.js";

/** Records a span and a debug line for each attempt, and passes the trace context on to the API. */
export function observe(observer: Observer): Layer {
  return (next) => (request) => {
    const { endpoint, unsigned, scope } = request;
    const started = performance.now();
    const log = (fields: Fields, data: unknown): void => {
      if (!observer.logs("debug")) return;
      const { id: operation, method, path } = endpoint;
      const values = observer.logValues && { request: previewRequest(unsigned), answer: data };
      observer.log(
        "debug",
        "request",
        { operation, method, path, ...fields, ms: elapsedSince(started), ...values },
        scope,
      );
    };

    return withSpan(
      scope,
      () => describeSpan(request),
      async (span) => {
        const traced = span.headers.traceparent && {
          ...unsigned,
          headers: { ...span.headers, ...unsigned.headers },
        };
        try {
          const response = await next(traced ? { ...request, unsigned: traced } : request);
          span.set({ "http.response.status_code": response.status });
          log({ status: response.status }, response.data);
          return response;
        } catch (error) {
          const failure = Failure.from(error);
          span.set({ "http.response.status_code": failure.refusal?.status });
          log(failureFields(failure), failure.message);
          throw failure;
        }
      },
    );
  };
}

/** Named as in OpenTelemetry's conventions for HTTP, with the path's template in place of its values. */
function describeSpan({ endpoint: { method, path }, unsigned }: ApiRequest): SpanInfo {
  const { hostname, port, protocol } = new URL(unsigned.origin);
  const attributes = {
    "http.request.method": method,
    "url.template": path,
    "server.address": hostname,
    "server.port": Number(port) || (protocol === "https:" ? 443 : 80),
  };
  return { kind: "request", name: `${method} ${path}`, attributes };
}

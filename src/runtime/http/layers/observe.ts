import { Failure } from "../../failure.js";
import { elapsedSince, type Fields, failureFields, type Observer } from "../../telemetry/observer.js";
import { type SpanInfo, withSpan } from "../../telemetry/tracing.js";
import { previewOf } from "../request/preview.js";
import type { ApiRequest, Layer } from "../send.js";

/** A span and a debug line for each attempt. Passes the trace context on to the API. */
export function observe(observer: Observer): Layer {
  return (next) => (request) => {
    const { endpoint, draft, scope } = request;
    const started = performance.now();
    const log = (fields: Fields, answer: unknown): void => {
      if (!observer.logs("debug")) return;
      const { id: operation, method, path } = endpoint;
      const values = observer.logValues && { request: previewOf(draft), answer };
      observer.log(
        "debug",
        "request",
        { operation, method, path, ...fields, ms: elapsedSince(started), ...values },
        scope,
      );
    };

    return withSpan(
      scope,
      () => spanOf(request),
      async (span) => {
        const traced = span.headers.traceparent && {
          ...draft,
          headers: { ...span.headers, ...draft.headers },
        };
        try {
          const answer = await next(traced ? { ...request, draft: traced } : request);
          span.set({ "http.response.status_code": answer.status });
          log({ status: answer.status }, answer.data);
          return answer;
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
function spanOf({ endpoint: { method, path }, draft }: ApiRequest): SpanInfo {
  const { hostname, port, protocol } = new URL(draft.origin);
  const attributes = {
    "http.request.method": method,
    "url.template": path,
    "server.address": hostname,
    "server.port": Number(port) || (protocol === "https:" ? 443 : 80),
  };
  return { kind: "request", name: `${method} ${path}`, attributes };
}

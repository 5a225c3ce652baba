import { Failure } from "../../failure.js";
import { elapsedSince, type Fields, failureFields, type Observer } from "../../telemetry/observer.js";
import { previewRequest } from "../request/preview.js";
import { isWrite, type Layer } from "../send.js";

/** Records one audit line for each write, with its outcome after all retries. */
export function audit({ audit: record, logValues }: Observer): Layer {
  if (!record) return (next) => next;
  return (next) => async (request) => {
    if (!isWrite(request)) return next(request);
    const { endpoint, unsigned, scope } = request;
    const { id: operation, method, path, risk } = endpoint;
    const started = performance.now();
    const ended = (fields: Fields): void => {
      const values = logValues ? previewRequest(unsigned) : undefined;
      record(scope, { operation, method, path, risk, ...fields, ms: elapsedSince(started), request: values });
    };
    try {
      const response = await next(request);
      ended({ outcome: "applied", status: response.status });
      return response;
    } catch (error) {
      ended(failureFields(Failure.from(error)));
      throw error;
    }
  };
}

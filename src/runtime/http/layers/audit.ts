import { Failure } from "../../failure.js";
import { elapsedSince, type Fields, failureFields, type Observer } from "../../telemetry/observer.js";
import { previewOf } from "../request/preview.js";
import { isWrite, type Layer } from "../send.js";

/** One line for each write, with how it ended after all its attempts. */
export function audit({ audit: record, logValues }: Observer): Layer {
  if (!record) return (next) => next;
  return (next) => async (request) => {
    if (!isWrite(request)) return next(request);
    const { endpoint, draft, scope } = request;
    const { id: operation, method, path, risk } = endpoint;
    const started = performance.now();
    const ended = (fields: Fields): void => {
      const values = logValues ? previewOf(draft) : undefined;
      record(scope, { operation, method, path, risk, ...fields, ms: elapsedSince(started), request: values });
    };
    try {
      const answer = await next(request);
      ended({ outcome: "applied", status: answer.status });
      return answer;
    } catch (error) {
      ended(failureFields(Failure.from(error)));
      throw error;
    }
  };
}

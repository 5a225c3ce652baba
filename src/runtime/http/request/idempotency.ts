import { randomUUID } from "node:crypto";
import type { Endpoint } from "../../plan/endpoint.js";
import type { UnsignedRequest } from "./unsigned-request.js";

/**
 * Gives a write its idempotency key, if the API takes one, and returns whether it does. This runs once for
 * all attempts, so that every retry carries the same key.
 */
export function addIdempotencyKey({ headers }: UnsignedRequest, endpoint: Endpoint): boolean {
  const name = endpoint.risk === "read" ? undefined : endpoint.idempotencyHeader?.toLowerCase();
  if (!name) return false;
  headers[name] ||= randomUUID();
  // https://docs.oasis-open.org/odata/repeatable-requests/v1.0/ requires both headers, the time as an HTTP date.
  if (name === "repeatability-request-id") {
    const given = Date.parse(headers["repeatability-first-sent"] ?? "");
    headers["repeatability-first-sent"] = new Date(given || Date.now()).toUTCString();
  }
  return true;
}

import type { Endpoint, ErrorWording } from "../plan/endpoint.js";
import type { CallScope } from "../types.js";
import type { Authorization } from "./auth/authorization.js";
import type { Placement } from "./auth/credential.js";
import type { ApiResponse } from "./client.js";
import type { UnsignedRequest } from "./request/unsigned-request.js";

/** One request on its way through the layers. No key is optional, because V8 copies a fixed shape faster. */
export interface ApiRequest {
  endpoint: Endpoint;
  unsigned: UnsignedRequest;
  scope: CallScope;
  authorization: Authorization;
  /** Set by the credentials layer. */
  placements: Placement[];
  /** Set by the cache layer. Reads with the same key can be served by one response. */
  shareKey: string | undefined;
  /** The manifest's `errors` rules that have a `code`, which can make a failure of a 2xx response. */
  errorRules: ErrorWording[];
  fresh: boolean;
  hasIdempotencyKey: boolean;
  /** A redirect has led the request away from the API's origin. */
  isCrossOrigin: boolean;
}

/** Rejects with a `Failure`. Below the retry layer, `isRetryable` means only that the fault is temporary. */
export type Send = (request: ApiRequest) => Promise<ApiResponse>;

export type Layer = (next: Send) => Send;

export const isWrite = ({ endpoint }: ApiRequest): boolean => endpoint.risk !== "read";

/** Judged by the operation's risk and not its method, because some APIs delete with a GET. */
export const isSafeToRepeat = (request: ApiRequest): boolean =>
  !isWrite(request) || request.endpoint.repeatable === true || request.hasIdempotencyKey === true;

import type { Endpoint } from "../plan/endpoint.js";
import type { CallScope } from "../types.js";
import type { Access } from "./auth/authorization.js";
import type { Placement } from "./auth/keys.js";
import type { Answer } from "./client.js";
import type { Draft } from "./request/unsigned-request.js";

/** One request on its way through the layers. No key is optional, since one fixed shape copies faster. */
export interface ApiRequest {
  endpoint: Endpoint;
  draft: Draft;
  scope: CallScope;
  access: Access;
  /** Set by the credentials layer. */
  placements: Placement[];
  /** Set by the cache layer, and the same for reads that one answer can serve. */
  sameAs: string | undefined;
  fresh: boolean;
  /** The request carries an idempotency key. */
  keyed: boolean;
  /** A redirect has taken it off the API's origin. */
  abroad: boolean;
}

/** Rejects with a `Failure`. Below the retry layer, `isRetryable` says only that the fault may pass. */
export type Send = (request: ApiRequest) => Promise<Answer>;

export type Layer = (next: Send) => Send;

export const isWrite = ({ endpoint }: ApiRequest): boolean => endpoint.risk !== "read";

/** Never judged by the method: a GET can destroy. */
export const isSafeToRepeat = (request: ApiRequest): boolean =>
  !isWrite(request) || request.endpoint.repeatable === true || request.keyed === true;

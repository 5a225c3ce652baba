import type { ApiResponse } from "../../http/client.js";
import type { Endpoint, Values } from "../../plan/endpoint.js";

/** An operation with the arguments to call it with. */
export interface OperationCall {
  endpoint: Endpoint;
  values: Values;
}

/** A request and the API's response to it. */
export interface Exchange extends OperationCall {
  response: ApiResponse;
  /** The next-page link that was requested in place of the operation's own URL. */
  url?: string;
  /** Set where the response's data was made from all pages: the items that match, or a tally of them. */
  aggregation?: { summary: string; isTally: boolean };
}

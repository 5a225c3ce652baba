import type { Endpoint, Values } from "../plan/endpoint.js";
import type { CallScope } from "../types.js";

/** A successful response, decoded. */
export interface ApiResponse {
  status: number;
  /** Lower-case names. */
  headers: Record<string, string>;
  /** The requested URL, without credentials. */
  url: string;
  /** Parsed JSON (an integer beyond 2^53 as text), or text; undefined where the body is empty or a file. */
  data: unknown;
  /** Where `data` is an object, the paths of the texts in it that the API gave as integers. */
  longIntegers?: string[][];
  file?: { mediaType: string; name?: string; base64: string };
  /** Set if a credential in the body was replaced with `[redacted]`. */
  isRedacted?: true;
  /** Set if a temporary redirect led here, so that the headers say nothing about the requested URL. */
  isRedirected?: true;
}

export interface SendOptions {
  /** A next-page URL from the API, requested in place of the endpoint's own. It must be on the API's origin. */
  url?: string;
  /** Bypass the cache, and do not share an identical request that is in flight. */
  fresh?: boolean;
  /** An ETag to send as `If-Match`, unless an argument sets that header. */
  ifMatch?: string;
  /** What `hashFiles` gave for this request. It is not sent if its files have changed since. */
  files?: string;
}

/** What would be sent, without credentials, and with a file's size in place of its content. */
export interface RequestPreview {
  method: string;
  url: string;
  headers?: Record<string, string>;
  body?: unknown;
}

/** The API as the executor sees it. Values must already be validated. Every error is a `Failure`. */
export interface ApiClient {
  preview(endpoint: Endpoint, values: Values): Promise<RequestPreview>;
  /** A hash of the files that the request would upload from disk. Undefined if there are none, or one is missing. */
  hashFiles(endpoint: Endpoint, values: Values): Promise<string | undefined>;
  send(endpoint: Endpoint, values: Values, scope: CallScope, options?: SendOptions): Promise<ApiResponse>;
  /** Records that a caller has seen `[redacted]` in place of a value, so that no write may send it back. */
  noteRedaction(scope: CallScope): Promise<void>;
  close(): Promise<void>;
}

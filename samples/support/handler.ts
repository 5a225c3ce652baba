import type { IncomingHttpHeaders } from "node:http";

export type Fields = Record<string, unknown>;

/** A request that has passed the spec's checks. Values have their schemas' types and defaults. */
export interface Call {
  path: Fields;
  query: Fields;
  body: Fields;
  headers: IncomingHttpHeaders;
  url: URL;
}

/** Returns the answer's body, or a `Reply` to set headers too. */
export type Handler = (call: Call) => unknown;

/** By `operationId`. */
export type Handlers = Record<string, Handler>;

export class Reply {
  constructor(
    readonly body: unknown,
    readonly headers: Record<string, string> = {},
    /** Where absent, the operation's first status in the spec. */
    readonly status?: number,
  ) {}
}

export class ApiError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

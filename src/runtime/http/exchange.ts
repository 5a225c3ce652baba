import { Failure } from "../failure.js";
import type { Observer } from "../telemetry/observer.js";
import type { ApiResponse } from "./client.js";
import { followRedirect, isPermanent, isRedirect } from "./redirects.js";
import { toWireRequest } from "./request/wire-request.js";
import { readResponse } from "./response/response.js";
import { type ApiRequest, isWrite, type Send } from "./send.js";
import type { HttpSettings } from "./settings.js";
import type { Wire } from "./wire/wire.js";

export interface ExchangeOptions {
  wire: Wire;
  userAgent: string;
  settings: HttpSettings;
  observer: Observer;
}

/** The `send` that the layers wrap: one attempt, with its redirects, from an unsigned request to a decoded response. */
export function exchange({ wire, userAgent, settings, observer }: ExchangeOptions): Send {
  async function send(request: ApiRequest, hops = 0): Promise<ApiResponse> {
    const { scope } = request;
    const redact = (text: string): string => observer.redact(text, scope);
    const reply = await wire(toWireRequest(request, userAgent));
    if (!isRedirect(reply)) {
      return readResponse(reply, request, redact, settings).catch((error) => {
        // If our own code fails while reading the response, the API may still have made the write.
        throw isWrite(request) && !(error instanceof Failure)
          ? Failure.from(error).with({ outcome: "unknown" })
          : error;
      });
    }
    const next = followRedirect(request, reply, { hops, redact, settings });
    try {
      const response = await send(next, hops + 1);
      return isPermanent(reply) ? response : { ...response, isRedirected: true };
    } catch (error) {
      if (!isWrite(request) || isWrite(next)) throw error;
      const failure = Failure.from(error);
      const message = `The API took the write, but the result that it pointed to could not be read. ${failure.message}`;
      throw failure.with({ outcome: "unknown", message });
    }
  }
  return (request) => send(request);
}

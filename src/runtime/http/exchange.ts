import { Failure } from "../failure.js";
import type { Observer } from "../telemetry/observer.js";
import type { Answer } from "./client.js";
import { isRedirect, redirected } from "./redirects.js";
import { finish } from "./request/finish.js";
import { answerOf } from "./response/response.js";
import { type ApiRequest, isWrite, type Send } from "./send.js";
import type { HttpSettings } from "./settings.js";
import type { Wire } from "./wire/wire.js";

export interface ExchangeOptions {
  wire: Wire;
  userAgent: string;
  settings: HttpSettings;
  observer: Observer;
}

/** The `send` that the layers wrap: one attempt, with its redirects, from a draft to a decoded answer. */
export function exchange({ wire, userAgent, settings, observer }: ExchangeOptions): Send {
  async function send(request: ApiRequest, hops = 0): Promise<Answer> {
    const { scope } = request;
    const redact = (text: string): string => observer.redact(text, scope);
    const changes = isWrite(request);
    const reply = await wire(finish(request, userAgent));
    if (!isRedirect(reply)) {
      return answerOf(reply, request, redact).catch((error) => {
        // A fault of our own in reading the answer says nothing about what the API did.
        throw changes && !(error instanceof Failure)
          ? Failure.from(error).with({ outcome: "unknown" })
          : error;
      });
    }
    const next = redirected(request, reply, { hops, redact, settings });
    try {
      return await send(next, hops + 1);
    } catch (error) {
      if (!changes || isWrite(next)) throw error;
      const failure = Failure.from(error);
      const message = `The API took the write, but the result that it pointed to could not be read. ${failure.message}`;
      throw failure.with({ outcome: "unknown", message });
    }
  }
  return (request) => send(request);
}

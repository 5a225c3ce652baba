import type { ClientRequest, OutgoingHttpHeaders } from "node:http";
import { Failure } from "../../failure.js";
import { parseEssence } from "../media-type.js";
import type { HttpSettings } from "../settings.js";
import { findInterruption, watch } from "../waiting.js";
import type { Connector, Connectors } from "./connectors.js";
import { ACCEPTED_ENCODINGS, decompress } from "./decompress.js";
import { networkFault, proxyRefusal, timedOut, tooLarge } from "./faults.js";
import type { Wire, WireRequest, WireResponse } from "./wire.js";

/** Sends requests with `node:http`, which, unlike `fetch`, shows whether a request has left this machine. */
export function nodeWire(connectors: Connectors, settings: HttpSettings): Wire {
  return async (request) => {
    const connector = await connectors.to(request);
    const stopped = findInterruption(request.scope);
    if (stopped) throw stopped;
    let hasLeft = false;
    try {
      const outgoing = open(connector, request);
      const reply = receive(outgoing, connector.name, request, settings);
      // Nothing is written until the socket has connected, so an earlier failure proves that nothing was sent.
      whenConnected(outgoing, () => {
        hasLeft = true;
        outgoing.end(request.body);
      });
      return await decompress(await reply, settings);
    } catch (error) {
      throw hasLeft && request.isWrite ? Failure.from(error).with({ outcome: "unknown" }) : error;
    }
  };
}

function open(connector: Connector, { method, target, headers, body }: WireRequest): ClientRequest {
  const all: OutgoingHttpHeaders = { "accept-encoding": ACCEPTED_ENCODINGS, ...headers };
  // Node would send the body of a DELETE or GET with no length at all.
  if (body) all["content-length"] = body.length;
  return connector.open(method, target, all);
}

function whenConnected(outgoing: ClientRequest, send: () => void): void {
  const start = (): void => {
    if (!outgoing.destroyed) send();
  };
  outgoing.once("socket", (socket) => {
    if (outgoing.reusedSocket) start();
    else if ("encrypted" in socket) socket.once("secureConnect", start);
    else if (socket.connecting) socket.once("connect", start);
    else start();
  });
}

type Ending = "ended" | "still open" | Failure;

/** Reads the response, within the limits of time and size. */
function receive(
  outgoing: ClientRequest,
  peer: string,
  { scope, method }: WireRequest,
  settings: HttpSettings,
): Promise<WireResponse> {
  const maxBytes = settings.maxResponseBytes || Number.POSITIVE_INFINITY;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let head: Omit<WireResponse, "body"> | undefined;
    let streamTimer: NodeJS.Timeout | undefined;
    let isSettled = false;

    const settle = (ending: Ending): void => {
      if (isSettled) return;
      isSettled = true;
      endWatch();
      clearTimeout(streamTimer);
      if (!head || ending instanceof Failure) reject(ending);
      else
        resolve({
          status: head.status,
          headers: head.headers,
          body: Buffer.concat(chunks),
          stillOpen: ending === "still open",
        });
    };
    const abandon = (ending: Ending): void => {
      // An error status is reported even if its body could not be read to the end.
      settle(head && head.status >= 400 && !scope.signal?.aborted ? "ended" : ending);
      outgoing.destroy();
    };
    const onError = (error: Error): void => abandon(networkFault(error, peer, settings));
    const endWatch = watch(scope, settings.requestTimeoutMs || Number.POSITIVE_INFINITY, (failure) => {
      const hasEvents = streamTimer && chunks.length > 0 && !scope.signal?.aborted;
      abandon(hasEvents ? "still open" : (failure ?? timedOut(peer, settings)));
    });

    outgoing.on("error", onError);
    outgoing.once("proxyConnect", ({ statusCode = 200 }) => {
      if (statusCode !== 200) abandon(proxyRefusal(statusCode, peer));
    });
    outgoing.once("response", (incoming) => {
      // `Set-Cookie` is dropped: it may hold a credential, and Node gives it as a list.
      if (incoming.headers["set-cookie"]) delete incoming.headers["set-cookie"];
      const headers = incoming.headers as Record<string, string>;
      head = { status: incoming.statusCode ?? 0, headers };
      let size = 0;
      incoming.on("error", onError);
      incoming.on("end", () => settle("ended"));
      incoming.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size > maxBytes) abandon(tooLarge(settings));
        else chunks.push(chunk);
      });
      if (method !== "HEAD" && Number(headers["content-length"]) > maxBytes) abandon(tooLarge(settings));
      else if (parseEssence(headers["content-type"]) === "text/event-stream") {
        streamTimer = setTimeout(() => abandon("still open"), settings.streamMs);
      }
    });
  });
}

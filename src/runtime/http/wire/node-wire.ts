import type { ClientRequest, OutgoingHttpHeaders } from "node:http";
import { Failure } from "../../failure.js";
import { essenceOf } from "../media-type.js";
import type { HttpSettings } from "../settings.js";
import { interruption, watch } from "../waiting.js";
import { networkFault, proxyRefusal, timedOut, tooLarge } from "./faults.js";
import type { Route, Routes } from "./routes.js";
import { ACCEPTED_ENCODINGS, unpack } from "./unpack.js";
import type { Reply, Wire, WireRequest } from "./wire.js";

/** The wire on `node:http`, which, unlike `fetch`, shows whether a request has left. */
export function nodeWire(routes: Routes, settings: HttpSettings): Wire {
  return async (request) => {
    const route = await routes.to(request);
    const stopped = interruption(request.scope);
    if (stopped) throw stopped;
    let hasLeft = false;
    try {
      const outgoing = open(route, request);
      const reply = receive(outgoing, route.name, request, settings);
      // Not a byte is handed over before the connection stands, so a failure until then proves that none left.
      whenConnected(outgoing, () => {
        hasLeft = true;
        outgoing.end(request.body);
      });
      return await unpack(await reply, settings);
    } catch (error) {
      throw hasLeft && request.changes ? Failure.from(error).with({ outcome: "unknown" }) : error;
    }
  };
}

function open(route: Route, { method, target, headers, body }: WireRequest): ClientRequest {
  const all: OutgoingHttpHeaders = { "accept-encoding": ACCEPTED_ENCODINGS, ...headers };
  // Node would send the body of a DELETE or GET with no length at all.
  if (body) all["content-length"] = body.length;
  return route.open(method, target, all);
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

/** Reads the answer, within the limits of time and size. */
function receive(
  outgoing: ClientRequest,
  peer: string,
  { scope, method }: WireRequest,
  settings: HttpSettings,
): Promise<Reply> {
  const maxBytes = settings.maxResponseBytes || Number.POSITIVE_INFINITY;
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let head: Omit<Reply, "body"> | undefined;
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
      // An error status stands even where its explanation could not be read to the end.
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
      // The only header that Node gives as a list, and a credential besides.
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
      else if (essenceOf(headers["content-type"]) === "text/event-stream") {
        streamTimer = setTimeout(() => abandon("still open"), settings.streamMs);
      }
    });
  });
}

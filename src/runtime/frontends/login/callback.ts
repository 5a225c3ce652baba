// https://www.rfc-editor.org/rfc/rfc8252#section-7.3

import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { SettingError } from "../../settings.js";
import { isLoopback } from "../mcp/http/urls.js";

const WAIT_MINUTES = 10;

/** The browser's request to the redirect URI. */
export interface Callback {
  url: URL;
  /** Shows the person how the sign-in ended. */
  reply(status: number, text: string): Promise<void>;
}

export interface CallbackListener {
  redirectUri: string;
  /** Waits for the request that has this `state`. Any other is refused, so that a stray page cannot end the sign-in. */
  receive(state: string, onWrongState: () => void): Promise<Callback>;
  close(): void;
}

export async function listenForCallback(given = "http://127.0.0.1:0/callback"): Promise<CallbackListener> {
  const uri = URL.canParse(given) ? new URL(given) : undefined;
  if (uri?.protocol !== "http:" || !isLoopback(uri.hostname) || uri.search) {
    throw new SettingError(
      "--redirect-uri must be a loopback URL with no query, such as http://127.0.0.1:8400/callback.",
    );
  }
  const server = createServer();
  const host = uri.hostname === "localhost" ? "127.0.0.1" : uri.hostname.replace(/^\[|\]$/g, "");
  await once(server.listen(Number(uri.port || 80), host), "listening").catch(({ code }) => {
    throw new SettingError(
      `Cannot listen on ${uri.host} (${code}). Free that port, or give another --redirect-uri.`,
    );
  });
  uri.port = String((server.address() as AddressInfo).port);

  const receive: CallbackListener["receive"] = (state, onWrongState) =>
    new Promise((resolve, reject) => {
      const giveUp = (): void => reject(new Error(`No sign-in came within ${WAIT_MINUTES} minutes`));
      setTimeout(giveUp, WAIT_MINUTES * 60_000).unref();
      server.on("request", ({ url: target = "" }, response) => {
        const url = new URL(uri);
        const [path, query = ""] = target.split(/\?(.*)/s);
        url.search = query;
        if (path !== uri.pathname) return void sendText(response, 404, "Nothing is here.");
        if (url.searchParams.get("state") === state)
          return resolve({ url, reply: (status, text) => sendText(response, status, text) });
        onWrongState();
        void sendText(response, 400, "This is not the sign-in that the command started: its state is wrong.");
      });
    });
  return { redirectUri: uri.href, receive, close: () => server.close().closeAllConnections() };
}

/** Resolves once the page is sent, so that the listener can then be closed. */
async function sendText(response: ServerResponse, status: number, text: string): Promise<void> {
  if (response.closed) return;
  const headers = { "content-type": "text/plain; charset=utf-8", "cache-control": "no-store" };
  await once(response.writeHead(status, headers).end(text), "close");
}

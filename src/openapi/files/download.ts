import type { IncomingMessage } from "node:http";
import { addAbortSignal, pipeline, type Readable } from "node:stream";
import { createUnzip } from "node:zlib";
import { type Connectors, createConnectors } from "../../runtime/http/wire/connectors.js";
import { createRedactor } from "../../runtime/telemetry/redactor.js";
import { collectBytes, type FilePolicy, isWeb } from "./access.js";
import { LIMITS } from "./limits.js";
import { refuse } from "./refuse.js";

const HEADERS = {
  accept: "application/json, application/yaml, */*;q=0.5",
  "accept-encoding": "gzip",
  "user-agent": "intentgen",
};

/**
 * Downloads a file. Redirects are followed one by one, so that each is checked and gets only its own origin's
 * headers.
 */
export async function download(start: URL, file: string, access: FilePolicy): Promise<[Uint8Array, URL]> {
  const signal = AbortSignal.timeout(LIMITS.downloadSeconds * 1000);
  // Unlike `fetch`, these honour the proxy variables.
  const routes = createConnectors(async () => undefined, createRedactor());
  try {
    for (let url = start, hop = 0; hop <= LIMITS.redirects; hop++) {
      await access.check(url);
      if (!isWeb(url)) refuse({ file }, `this leads to a ${url.protocol} address.`, "Use http or https.");
      const response = await get(routes, url, access.headersFor(url), signal);
      const { statusCode = 0, headers } = response;
      if (statusCode < 300)
        return [await collectBytes(addAbortSignal(signal, decompress(response)), file, access), url];
      response.destroy();
      if (statusCode >= 400 || !headers.location) {
        refuse({ file }, `the server answered ${statusCode}.`, remedyFor(statusCode, start, url));
      }
      url = new URL(headers.location, url);
    }
    return refuse({ file }, `this redirects more than ${LIMITS.redirects} times.`, "Give the final address.");
  } finally {
    routes.close();
  }
}

async function get(
  routes: Connectors,
  url: URL,
  headers: object,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const route = await routes.to({ origin: url.origin, once: true });
  return new Promise((resolve, reject) => {
    const request = route.open("GET", url.pathname + url.search, { ...HEADERS, ...headers });
    signal.onabort = () => request.destroy(new DOMException("", "AbortError"));
    request.on("response", resolve).on("error", reject).end();
  });
}

const decompress = (response: IncomingMessage): Readable =>
  /gzip|deflate/i.test(response.headers["content-encoding"] ?? "")
    ? pipeline(response, createUnzip(), () => {})
    : response;

function remedyFor(status: number, start: URL, end: URL): string {
  if (status !== 401 && status !== 403) return "Check the address.";
  return start.origin === end.origin
    ? 'Pass a valid key with --header "Name: value".'
    : `It redirected to ${end.origin}, where --header does not follow; give that address instead.`;
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { localhostAllowedHostnames, validateHostHeader } from "@modelcontextprotocol/server";
import { commaList, SettingError } from "../../../settings.js";
import type { ServeSettings } from "../settings.js";
import { HttpError } from "./http-error.js";
import { formatHostname } from "./urls.js";

/** Keeps web pages out, whether they call from their own origin or rebind their name to this address. */
export interface OriginGuard {
  checkHost(request: IncomingMessage): void;
  /** Also sets the CORS headers for an origin that is let in. */
  checkOrigin(request: IncomingMessage, response: ServerResponse): void;
}

export function createOriginGuard(settings: ServeSettings, url: URL): OriginGuard {
  const entries = (key: "mcpAllowedHosts" | "mcpAllowedOrigins", example: string): URL[] =>
    commaList(settings[key]).map((entry) => {
      const text = key === "mcpAllowedHosts" ? `http://${entry}` : entry;
      if (/^[\w+.-]+:\/\/[^/*]+\/?$/.test(text) && URL.canParse(text)) return new URL(text);
      throw new SettingError(
        `${settings.variable(key)} holds ${JSON.stringify(entry)}. Write it as ${example}.`,
      );
    });
  const ownNames = [...localhostAllowedHostnames(), url.hostname];
  const hosts = [
    ...ownNames,
    ...entries("mcpAllowedHosts", "tools.example.com").map(({ hostname }) => hostname),
  ];
  const origins = entries("mcpAllowedOrigins", "https://app.example.com").map(
    ({ protocol, host }) => `${protocol}//${host}`,
  );

  /** Another port on this machine is another program, so it is as foreign as any site. */
  const isOwn = (origin: string, { socket }: IncomingMessage): boolean =>
    origin === url.origin || ownNames.some((name) => origin === `http://${name}:${socket.localPort}`);

  return {
    checkHost({ headers, socket }) {
      // DNS rebinding needs a host name, so the socket's own IP address is always allowed.
      if (validateHostHeader(headers.host, [...hosts, formatHostname(socket.localAddress ?? "")]).ok) return;
      throw new HttpError(403, `This host name is not in ${settings.variable("mcpAllowedHosts")}.`);
    },
    checkOrigin(request, response) {
      const { origin } = request.headers;
      if (origin === undefined) return;
      if (!origins.includes(origin) && !isOwn(origin, request)) {
        throw new HttpError(403, `This origin is not in ${settings.variable("mcpAllowedOrigins")}.`);
      }
      response.setHeader("access-control-allow-origin", origin);
      response.setHeader(
        "access-control-allow-headers",
        request.headers["access-control-request-headers"] ?? "",
      );
      response.setHeader("access-control-expose-headers", "www-authenticate, retry-after");
      response.setHeader("vary", "origin");
    },
  };
}

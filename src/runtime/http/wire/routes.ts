import { readFileSync } from "node:fs";
import type { Agent, ClientRequest, RequestOptions } from "node:http";
import type { SecureContext } from "node:tls";
import { LRUCache } from "lru-cache";
import { getProxyForUrl } from "proxy-from-env";
import { Failure } from "../../failure.js";
import { SettingError } from "../../settings.js";
import type { HttpSettings } from "../settings.js";
import type { WireRequest } from "./wire.js";

/** How to reach one origin: directly or through a proxy, and with which certificates. */
export interface Route {
  open(options: RequestOptions): ClientRequest;
  agent: Agent;
}

export interface Routes {
  to(request: WireRequest): Promise<Route>;
  close(): void;
}

const MAX_ROUTES = 100;

/** Nothing of the network is loaded until the first request. */
export function createRoutes(settings: HttpSettings): Routes {
  const ca = readPem(settings, "caFile");
  const cert = readPem(settings, "clientCertFile");
  const identity = cert && {
    cert,
    key: readPem(settings, "clientKeyFile") ?? cert,
    passphrase: settings.clientKeyPassphrase || undefined,
  };

  async function secureContextFor(anonymous?: boolean): Promise<SecureContext | undefined> {
    if (!ca && (!identity || anonymous)) return undefined;
    const { createSecureContext, rootCertificates } = await import("node:tls");
    try {
      return createSecureContext({ ca: ca && [...rootCertificates, ca], ...(!anonymous && identity) });
    } catch (error) {
      throw new Failure("auth", `The client certificate cannot be used: ${(error as Error).message}.`, {
        suggestion: `Ask the user to check ${settings.variable("clientKeyFile")} and ${settings.variable("clientKeyPassphrase")}.`,
      });
    }
  }

  async function create({ origin, once, anonymous }: WireRequest): Promise<Route> {
    const { protocol, hostname, port } = new URL(origin);
    const isSecure = protocol === "https:";
    const client = isSecure ? await import("node:https") : await import("node:http");
    const keepAlive = !once;
    const proxy = getProxyForUrl(origin);
    const agent = proxy ? await proxyAgent(proxy, isSecure, keepAlive) : new client.Agent({ keepAlive });
    const fixed = {
      agent,
      host: hostname.replace(/^\[|\]$/g, ""),
      port: port || undefined,
      secureContext: isSecure ? await secureContextFor(anonymous) : undefined,
    };
    return { agent, open: (options) => client.request({ ...fixed, ...options }) };
  }

  const routes = new LRUCache<string, Promise<Route>>({ max: MAX_ROUTES });
  return {
    to(request) {
      const key = `${request.origin} ${request.once === true} ${request.anonymous === true}`;
      const route = routes.get(key) ?? create(request);
      routes.set(key, route);
      return route;
    },
    close() {
      for (const route of routes.values()) route.then(({ agent }) => agent.destroy()).catch(() => {});
      routes.clear();
    },
  };
}

async function proxyAgent(proxy: string, isSecure: boolean, keepAlive: boolean): Promise<Agent> {
  if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) {
    throw new Failure("internal", "The proxy variable holds no http:// or https:// URL.", {
      suggestion:
        "Ask the user to check HTTPS_PROXY, HTTP_PROXY and ALL_PROXY, or to name the API's host in NO_PROXY.",
    });
  }
  if (isSecure) return new (await import("https-proxy-agent")).HttpsProxyAgent(proxy, { keepAlive });
  return new (await import("http-proxy-agent")).HttpProxyAgent(proxy, { keepAlive });
}

function readPem(
  settings: HttpSettings,
  key: "caFile" | "clientCertFile" | "clientKeyFile",
): string | undefined {
  if (!settings[key]) return undefined;
  try {
    const text = readFileSync(settings[key], "utf8");
    if (text.includes("-----BEGIN ")) return text;
    throw new Error("it holds no PEM block");
  } catch (error) {
    const cause = (error as Error).message;
    throw new SettingError(
      `${settings.variable(key)} cannot be read (${cause}). Set it to the path of a PEM file.`,
    );
  }
}

import type { Agent, ClientRequest, OutgoingHttpHeaders } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import { LRUCache } from "lru-cache";
import { Failure } from "../../failure.js";
import type { Redactor } from "../../telemetry/redactor.js";
import type { Certificates } from "./certificates.js";
import { CHECK_PROXY } from "./faults.js";
import { findProxy } from "./proxy.js";
import type { WireRequest } from "./wire.js";

/** How to reach one origin: directly or through a proxy, and with which certificates. */
export interface Connector {
  /** The origin, and its proxy, for messages. */
  name: string;
  agent: Agent;
  open(method: string, path: string, headers: OutgoingHttpHeaders): ClientRequest;
}

type Destination = Pick<WireRequest, "origin" | "once" | "anonymous">;

export interface Connectors {
  to(destination: Destination): Promise<Connector>;
  close(): void;
}

const MAX_CONNECTORS = 100;

/** No network module is loaded until the first request. */
export function createConnectors(certificates: Certificates, { addSecret }: Redactor): Connectors {
  const hidden = new Set<string>();

  function proxyFor(origin: string): URL | undefined {
    const proxy = findProxy(new URL(origin));
    if (!proxy) return undefined;
    if (!/^https?:/i.test(proxy) || !URL.canParse(proxy)) {
      throw new Failure("internal", "The proxy variable holds no http:// or https:// URL.", {
        suggestion: CHECK_PROXY,
      });
    }
    const url = new URL(proxy);
    if (!hidden.has(proxy)) addSecret(percentDecode(url.password));
    hidden.add(proxy);
    return url;
  }

  async function createProxyAgent(proxy: URL, isSecure: boolean, keepAlive: boolean): Promise<Agent> {
    // A proxy may use the private authority too, but the client certificate is for the API alone.
    const secureContext = proxy.protocol === "https:" ? await certificates(true) : undefined;
    const options = { keepAlive, secureContext };
    if (isSecure) return new (await import("https-proxy-agent")).HttpsProxyAgent(proxy, options);
    return new (await import("http-proxy-agent")).HttpProxyAgent(proxy, options);
  }

  async function create({ origin, once, anonymous }: Destination): Promise<Connector> {
    const { protocol, hostname, port } = new URL(origin);
    const isSecure = protocol === "https:";
    const client = isSecure ? await import("node:https") : await import("node:http");
    const keepAlive = !once;
    const proxy = proxyFor(origin);
    const agent = proxy
      ? await createProxyAgent(proxy, isSecure, keepAlive)
      : new client.Agent({ keepAlive });
    const host = hostname.replace(/^\[|\]$/g, "");
    const secureContext = isSecure ? await certificates(anonymous) : undefined;
    return {
      name: proxy ? `${origin} through the proxy ${proxy.host}` : origin,
      agent,
      open(method, path, headers) {
        const options = { agent, protocol, host, port, secureContext, method, path, headers };
        return client.request(options);
      },
    };
  }

  const connectors = new LRUCache<string, Promise<Connector>, Destination>({
    max: MAX_CONNECTORS,
    memoMethod: (_key, _old, { context }) => create(context),
  });
  return {
    to(destination) {
      const key = `${destination.origin} ${destination.once === true} ${destination.anonymous === true}`;
      return connectors.memo(key, { context: destination });
    },
    close() {
      for (const connector of connectors.values())
        connector.then(({ agent }) => agent.destroy()).catch(() => {});
      connectors.clear();
    },
  };
}

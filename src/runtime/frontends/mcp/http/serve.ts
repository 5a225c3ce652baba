import { once } from "node:events";
import { createServer, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { SettingError } from "../../../settings.js";
import type { Address } from "../flags.js";
import type { Service, Serving } from "../service.js";
import { readServeSettings, type ServeSettings } from "../settings.js";
import { createListener, MCP_PATH } from "./routes.js";
import { formatHostname, isLoopback, urlSetting } from "./urls.js";

/** Longer than the 60 s for which load balancers keep an idle connection, so that they close it first. */
const KEEP_ALIVE_MS = 75_000;
const RECEIVE_TIMEOUT_MS = 120_000;

/** Serves stateless Streamable HTTP. `url` is the endpoint on the bound address. */
export async function serveOverHttp(service: Service, address: Address): Promise<Serving & { url: string }> {
  const settings = readServeSettings(service.environment);
  if (!isLoopback(address.host)) checkExposure(settings, address.host);

  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS, requestTimeout: RECEIVE_TIMEOUT_MS });
  const serving = drainOnStop(server, service.unfinished, settings.mcpShutdownMs);
  const url = await listen(server, address);
  try {
    // The port is only known now, and a request may come before the rest is ready.
    const listener = createListener(
      service,
      settings,
      urlSetting(settings.variable("mcpUrl"), settings.mcpUrl || url),
    );
    server.on("request", (request, response) =>
      listener.then((listen) => listen(request, response), serving.stop),
    );
    await listener;
  } catch (error) {
    server.close().closeAllConnections();
    throw error;
  }
  service.observer.log("info", `Serving MCP at ${url}`, { url });
  return { ...serving, url };
}

function checkExposure(settings: ServeSettings, host: string): void {
  const { mcpToken, mcpIssuer, mcpAllowAnonymous, mcpUrl, variable } = settings;
  if (!mcpToken && !mcpIssuer && !mcpAllowAnonymous) {
    throw new SettingError(
      `On ${host} anyone could call the API through this server. Set ${variable("mcpToken")} or ` +
        `${variable("mcpIssuer")} for sign-in, or ${variable("mcpAllowAnonymous")}=true to go without.`,
    );
  }
  if (mcpIssuer && !mcpUrl) {
    throw new SettingError(
      `OAuth needs the URL at which clients reach the server. Set ${variable("mcpUrl")}.`,
    );
  }
}

async function listen(server: Server, { host, port }: Address): Promise<string> {
  const hostname = formatHostname(host);
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "the port is in use" : code;
    throw new SettingError(`Cannot listen on ${hostname}:${port}: ${reason}. Give another --port or --host.`);
  }
  return `http://${hostname}:${(server.address() as AddressInfo).port}${MCP_PATH}`;
}

function drainOnStop(server: Server, unfinished: Set<Promise<unknown>>, graceMs: number): Serving {
  const underWay = new Set<ServerResponse>();
  const closeWhenDone = (): void => {
    if (!server.listening && underWay.size === 0) server.closeAllConnections();
  };
  server.on("request", (_, response) => {
    if (!server.listening) response.setHeader("connection", "close");
    underWay.add(response);
    response.once("close", () => {
      underWay.delete(response);
      closeWhenDone();
    });
  });
  const graceOver = new AbortController();
  const waitForCalls = (): unknown =>
    graceOver.signal.aborted || Promise.race([Promise.all(unfinished), once(graceOver.signal, "abort")]);
  return {
    stop() {
      server.close();
      for (const response of underWay) if (!response.headersSent) response.setHeader("connection", "close");
      closeWhenDone();
      setTimeout(() => {
        server.closeAllConnections();
        graceOver.abort();
      }, graceMs).unref();
    },
    stopped: new Promise((resolve) => server.once("close", resolve)).then(waitForCalls).then(() => {}),
  };
}

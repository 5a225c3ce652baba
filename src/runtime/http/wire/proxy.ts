// https://curl.se/libcurl/c/CURLOPT_NOPROXY.html

import { BlockList, isIP } from "node:net";
import { readVariable } from "../../settings.js";

const readProxyVariable = (name: string): string =>
  (readVariable(process.env, name) || readVariable(process.env, name.toUpperCase()) || "").trim();

/** The proxy that the environment sets for a URL, if any. */
export function findProxy({ protocol, hostname, port }: URL): string | undefined {
  const proxy = readProxyVariable(`${protocol.slice(0, -1)}_proxy`) || readProxyVariable("all_proxy");
  if (!proxy) return undefined;
  const host = hostname.replace(/^\[|\]$|\.$/g, "");
  const portNumber = Number(port) || (protocol === "https:" ? 443 : 80);
  const exceptions = readProxyVariable("no_proxy")
    .toLowerCase()
    .split(/[\s,]+/);
  if (exceptions.some((entry) => entry && covers(entry, host, portNumber))) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}

function covers(entry: string, host: string, port: number): boolean {
  // The colons of an IPv6 address start no port, unless the address is in brackets.
  const [, written = entry, ownPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (ownPort && Number(ownPort) !== port) return false;
  const name = written.replace(/[[\]]|\.$/g, "");
  if (name.startsWith("*")) return host.endsWith(name.slice(1));
  if (isIP(host)) return coversAddress(name, host);
  const domain = name.replace(/^\./, "");
  return host === domain || host.endsWith(`.${domain}`);
}

/** `range` is one address, or a network such as `10.0.0.0/8`. */
function coversAddress(range: string, address: string): boolean {
  const family = isIP(address) === 6 ? "ipv6" : "ipv4";
  const [network = "", bits = family === "ipv6" ? "128" : "32"] = range.split("/");
  try {
    const list = new BlockList();
    list.addSubnet(network, Number.parseInt(bits, 10), family);
    return list.check(address, family);
  } catch {
    // The entry is a host name, an address of the other family, or malformed.
    return false;
  }
}

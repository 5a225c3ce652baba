import { isIPv6 } from "node:net";
import { SettingError } from "../../../settings.js";

/** Takes a host name as in a URL or as in `--host`: an IPv6 address with or without brackets. */
export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);

/** An address as it stands in a URL. A socket that takes both families gives IPv4 addresses in IPv6 form. */
export function formatHostname(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)/, "");
  return isIPv6(plain) ? `[${plain}]` : plain;
}

/** Whether a token may be sent there, or keys taken from there. */
export const isSecure = (url: URL): boolean => url.protocol === "https:" || isLoopback(url.hostname);

export function urlSetting(variable: string, text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new SettingError(
    `${variable} is ${JSON.stringify(text)}. Set it to a URL that starts with https://.`,
  );
}

export function secureUrlSetting(variable: string, text: string): URL {
  const url = urlSetting(variable, text);
  if (!isSecure(url)) throw new SettingError(`${variable} is plain HTTP beyond loopback. Use https://.`);
  return url;
}

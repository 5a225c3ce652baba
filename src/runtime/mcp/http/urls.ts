import { SettingError } from "../../settings.js";

/** Takes a host name as in a URL or as in `--host`: an IPv6 address with or without brackets. */
export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)$/i.test(host);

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

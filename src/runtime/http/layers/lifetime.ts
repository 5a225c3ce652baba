// https://www.rfc-editor.org/rfc/rfc9111#section-4.2
import type { Endpoint } from "../../plan/endpoint.js";
import type { ApiResponse } from "../client.js";
import { readApiTime } from "../response/rate-limit.js";

/** For how many ms a response may be reused without a request. Undefined if it may not be cached at all. */
export function computeLifetime(
  { status, headers, isRedirected }: ApiResponse,
  { cacheSeconds, method }: Endpoint,
): number | undefined {
  // Only a 200 is cached: a 202 is not final, and a 206 is not complete.
  if (status !== 200 || headers["content-type"]?.includes("event-stream")) return undefined;
  if (cacheSeconds !== undefined) return cacheSeconds * 1000 || undefined;
  if (isRedirected) return undefined;

  const control = headers["cache-control"] ?? "";
  if (method !== "GET" || /no-store/i.test(control) || headers.vary?.includes("*")) return undefined;
  if (/no-cache/i.test(control)) return 0;
  const maxAge = /(?:^|[\s,])max-age="?(\d+)/i.exec(control)?.[1];
  if (!maxAge && !headers.expires) return 0;
  const lifeMs = maxAge ? Number(maxAge) * 1000 : Date.parse(headers.expires ?? "") - readApiTime(headers);
  return Math.max(0, lifeMs - (Number(headers.age) || 0) * 1000) || 0;
}

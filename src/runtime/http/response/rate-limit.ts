type Headers = Record<string, string>;

/** `RateLimit-Remaining`, `X-Rate-Limit-Reset`, `X-RateLimit-Remaining-Tokens`, `acme-ratelimit-requests-reset`… */
const QUOTA_HEADER = /rate-?limit.*remaining/;
/** The IETF's one header, in both its drafts: `"default";r=0;t=30` and `remaining=0, reset=30`. */
const SPENT_POLICY = /\b(?:r|remaining)=0\b(?:.*?\b(?:t|reset)=(\d+))?/;
const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** The time by the API's clock, so that a clock of ours that is off does not change a wait. */
export function readApiTime(headers: Headers): number {
  const stated = Date.parse(headers.date ?? "");
  // The header is rounded to a second; within that, our own clock is more exact.
  return Math.abs(stated - Date.now()) > 2000 ? stated : Date.now();
}

const spentQuotas = (headers: Headers): string[] =>
  Object.keys(headers).filter((name) => /^0(\.0+)?$/.test(headers[name] ?? "") && QUOTA_HEADER.test(name));

export const isSpent = (headers: Headers): boolean =>
  spentQuotas(headers).length > 0 || SPENT_POLICY.test(headers.ratelimit ?? "");

/** How many ms the API asks us to wait. `isLimited` trusts a reset time even where no quota shows as spent. */
export function readRetryAfter(headers: Headers, isLimited = false): number | undefined {
  const waits = (texts: (string | undefined)[]): number[] =>
    texts.map((text = "") => parseWait(text, headers)).filter(Number.isFinite);
  const exact = headers["retry-after-ms"] ?? headers["x-ms-retry-after-ms"];
  const [asked] = waits([exact && `${exact}ms`, headers["retry-after"]]);
  if (asked !== undefined) return asked;

  const resets = waits([
    ...spentQuotas(headers).map((name) => headers[name.replace("remaining", "reset")]),
    SPENT_POLICY.exec(headers.ratelimit ?? "")?.[1],
  ]);
  if (resets.length > 0) return Math.max(...resets);
  const others = Object.keys(headers).filter((name) => isLimited && /rate-?limit.*(reset|retry)/.test(name));
  return waits(others.map((name) => headers[name])).sort((a, b) => a - b)[0];
}

/** Takes seconds, a Unix time in seconds or ms, a duration such as "1m30s", or a date. */
function parseWait(text: string, headers: Headers): number {
  const until = (time: number): number => Math.max(0, Math.ceil(time - readApiTime(headers)));
  if (/^\d+(\.\d+)?$/.test(text)) {
    const number = Number(text);
    if (number < 1e9) return Math.ceil(number * 1000);
    return until(number < 1e12 ? number * 1000 : number);
  }
  if (/^([\d.]+(ms|s|m|h))+$/.test(text)) {
    const parts = [...text.matchAll(/([\d.]+)(ms|s|m|h)/g)];
    return Math.ceil(
      parts.reduce((sum, [, count, unit = ""]) => sum + Number(count) * (UNIT_MS[unit] ?? 0), 0),
    );
  }
  return /\d{4}/.test(text) ? until(Date.parse(text)) : Number.NaN;
}

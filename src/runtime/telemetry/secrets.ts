import { isRecord } from "../text/json.js";

export const REDACTED = "[redacted]";

/** A secret such as "test" or "1234" also occurs in ordinary responses, which redacting it would damage. */
const isTrivial = (secret: string): boolean => secret.length < 6 || /^\p{L}\p{Ll}{5,7}$/u.test(secret);

/** The encodings in which an API may echo a secret, longest first. */
export function listEncodings(secret: string): string[] {
  if (isTrivial(secret)) return [];
  const bytes = Buffer.from(secret);
  const inUrl = [
    encodeURIComponent(bytes.toString()),
    encodeURI(bytes.toString()),
    new URLSearchParams({ "": secret }).toString().slice(1),
  ];
  const inJson = JSON.stringify(secret).slice(1, -1);
  const inBase64 = [bytes.toString("base64"), ...[0, 1, 2].map((offset) => base64Within(bytes, offset))];
  const encodings = [
    secret,
    bytes.toString("latin1"),
    inJson,
    inJson.replaceAll("/", "\\/"),
    ...inUrl,
    ...inUrl.map((text) => text.replace(/%../g, (code) => code.toLowerCase())),
    ...inBase64,
    ...inBase64.map((text) => text.replaceAll("+", "-").replaceAll("/", "_")),
  ];
  return longestFirst(encodings);
}

/** The characters that these bytes give inside longer base64, when they start `offset` into a group. */
function base64Within(bytes: Buffer, offset: number): string {
  const text = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
  return text.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3));
}

/** A secret that contains another must be redacted first, or the rest of it would remain. */
export const longestFirst = (encodings: string[]): string[] =>
  [...new Set(encodings)].sort((a, b) => b.length - a.length);

export function hide(text: string, encodings: readonly string[]): string {
  return encodings.reduce(
    (rest, encoding) => (rest.includes(encoding) ? rest.replaceAll(encoding, REDACTED) : rest),
    text,
  );
}

/** A copy of a JSON value with every key, string and number passed through `redact`. */
export function redactValue(value: unknown, redact: (text: string) => string): unknown {
  if (typeof value === "string" || typeof value === "bigint") return redact(String(value));
  if (typeof value === "number") return redact(String(value)) === String(value) ? value : REDACTED;
  if (Array.isArray(value)) return value.map((item) => redactValue(item, redact));
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, part]) => [redact(key), redactValue(part, redact)]),
  );
}

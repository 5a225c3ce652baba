import { isRecord } from "../text/json.js";

export const REDACTED = "[redacted]";

/** A secret such as "test" or "1234" is in ordinary answers too, and hiding it there would spoil them. */
const isTrivial = (secret: string): boolean => secret.length < 6 || /^\p{L}\p{Ll}{5,7}$/u.test(secret);

/** The ways in which an API may echo a secret, longest first. */
export function spellingsOf(secret: string): string[] {
  if (isTrivial(secret)) return [];
  const bytes = Buffer.from(secret);
  const inUrl = [
    encodeURIComponent(bytes.toString()),
    encodeURI(bytes.toString()),
    new URLSearchParams({ "": secret }).toString().slice(1),
  ];
  const inJson = JSON.stringify(secret).slice(1, -1);
  const inBase64 = [bytes.toString("base64"), ...[0, 1, 2].map((offset) => base64Within(bytes, offset))];
  const spellings = [
    secret,
    bytes.toString("latin1"),
    inJson,
    inJson.replaceAll("/", "\\/"),
    ...inUrl,
    ...inUrl.map((text) => text.replace(/%../g, (code) => code.toLowerCase())),
    ...inBase64,
    ...inBase64.map((text) => text.replaceAll("+", "-").replaceAll("/", "_")),
  ];
  return longestFirst(spellings);
}

/** The characters that these bytes give inside longer base64, when they start `offset` into a group. */
function base64Within(bytes: Buffer, offset: number): string {
  const text = Buffer.concat([Buffer.alloc(offset), bytes]).toString("base64");
  return text.slice(Math.ceil((offset * 4) / 3), Math.floor(((offset + bytes.length) * 4) / 3));
}

/** A secret that holds another must go first, or the rest of it would stay. */
export const longestFirst = (spellings: string[]): string[] =>
  [...new Set(spellings)].sort((a, b) => b.length - a.length);

export function hide(text: string, spellings: readonly string[]): string {
  return spellings.reduce(
    (rest, spelling) => (rest.includes(spelling) ? rest.replaceAll(spelling, REDACTED) : rest),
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

// Recognises secrets that the server does not know: those of the API's own resources, such as a webhook's.
import { REDACTED } from "../../telemetry/secrets.js";
import { isRecord, put } from "../../text/json.js";
import { words } from "../../text/words.js";

/** These patterns are matched against a name in snake case. Any text under such a name is a secret. */
const PASSWORD = /(^|_)(password|passwd|passphrase|secret|(private|secret|secret_access)_key)s?(_hash)?$/;
/** Text under such a name is a secret if it looks made up, unlike `token: "EUR"`. */
const TOKEN =
  /(^|_)(token|apikey|credential|authorization|(authorization|auth)_header|cookie|(api|access|signing|auth|license|encryption|master|stream)_key|(recovery|backup)_code)s?$/;
/** A token that only marks a place in a list, or one request. */
const CURSOR =
  /(^|_)(next|prev|previous|page|paging|pagination|continuation|cursor|sync|delta|skip|resume|idempotency)_/;
/** The fields that hold the secret itself, in a record that stands for one. */
const CONTENT = /^(value|key|sha1|plain_?text)$/;

/** Secrets that can be told by their form, wherever they stand. Each pattern's match is the secret. */
const FORMS = new RegExp(
  [
    /-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*(?:-----END [A-Z ]+-----)?/,
    /\beyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]+/,
    /\b(?:gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|[sr]k_(?:live|test)_|whsec_|npm_|sk-)(?=[\w-]{0,60}\d)[\w-]{16,}/,
    // The password in a URL, a URL's secret parameter, and a long random segment of a webhook or an invitation.
    /(?<=:\/\/[^\s/:@]{0,100}:)[^\s/@]{1,200}(?=@)/,
    /(?<=[?&;](?:[\w-]{0,30}(?:[Ss]ecret|[Pp]assword|[Ss]ignature|[Aa]pi_?[Kk]ey)|(?:\w{0,20}(?:[Aa]ccess|[Aa]uth|[Ss]ecurity|private|api|id|refresh|invite|reset)[_-]?|X-Amz-Security-)?[Tt]oken|sig|key|auth|pwd)=)[^\s&;#"'<>)]{8,}/,
    /(?<=\/(?:(?:web)?hooks?|services|invites?|invitations?|reset|tokens?)\/(?:[\w-]{1,40}\/){0,3})(?=[\w-]{0,60}[a-z])(?=[\w-]{0,60}[A-Z])(?=[\w-]{0,60}\d)[\w-]{20,}(?![\w./-])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);
/** A quick test that spares most text the patterns above. */
const MAY_HOLD_FORM = /PRIVATE KEY|eyJ|[=@]|[_/-]\w{0,40}\d/;

const MIN_TOKEN_LENGTH = 8;
const MAX_DEPTH = 64;

type Kind = "password" | "token" | undefined;

const kinds = new Map<string, Kind>();

function classifyName(name: string): Kind {
  if (kinds.has(name)) return kinds.get(name);
  // The keys of a map are data, and would fill the memory.
  if (kinds.size > 5000) kinds.clear();
  const snake = words(name.slice(0, 80)).join("_");
  const isToken = TOKEN.test(snake) && !CURSOR.test(snake);
  const kind = PASSWORD.test(snake) ? "password" : isToken ? "token" : undefined;
  kinds.set(name, kind);
  return kind;
}

function isSecret(text: string, kind: Kind): boolean {
  // The API may have masked it already.
  if (kind === undefined || text === REDACTED || /^[*•x]*$/.test(text)) return false;
  if (kind === "password") return true;
  const token = text.replace(/^(bearer|basic|token) /i, "");
  return (
    token.length >= MIN_TOKEN_LENGTH && !/\s|^https?:/.test(token) && !/^[A-Za-z][a-z]{0,13}$/.test(token)
  );
}

/** Rewrites every text in a JSON value. What does not change is not copied. */
function rewrite(
  value: unknown,
  change: (text: string, kind: Kind) => string,
  name = "",
  depth = 0,
): unknown {
  if (typeof value === "string") return change(value, classifyName(name));
  if (depth > MAX_DEPTH) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => rewrite(item, change, name, depth + 1));
    return items.some((item, at) => item !== value[at]) ? items : value;
  }
  if (!isRecord(value)) return value;
  // In `{ name: "DB_PASSWORD", value: "…" }` and `{ secret: { value: "…" } }`, another name says what `value` is.
  const label = "value" in value ? (value.name ?? value.key) : undefined;
  const isPair = typeof label === "string";
  const holder = isPair && classifyName(label) ? label : classifyName(name) && name;
  let copy: Record<string, unknown> | undefined;
  for (const key of Object.keys(value)) {
    const isContent = holder && (isPair ? key === "value" : CONTENT.test(key));
    const part = rewrite(value[key], change, isContent ? holder : key, depth + 1);
    if (part === value[key]) continue;
    copy ??= { ...value };
    put(copy, key, part);
  }
  return copy ?? value;
}

/**
 * Replaces what looks like a secret with `REDACTED`, and adds it to `found`. A secret that is in `found` is also
 * replaced where it is repeated, as in a link. `name` says what the value is, such as "api key".
 * A secret that is in `shown` is left as it is.
 */
export function hideSecrets(
  value: unknown,
  found: Set<string>,
  name = "",
  shown?: ReadonlySet<string>,
): unknown {
  const note = (secret: string): string => {
    if (shown?.has(secret)) return secret;
    if (secret !== REDACTED) found.add(secret);
    return REDACTED;
  };
  const hideByLook = (text: string, kind: Kind): string => {
    if (isSecret(text, kind)) return note(text);
    return text.length > MIN_TOKEN_LENGTH && MAY_HOLD_FORM.test(text) ? text.replace(FORMS, note) : text;
  };
  const hidden = rewrite(value, hideByLook, typeof value === "string" ? "" : name);
  if (found.size === 0) return hidden;

  // A short password, such as "admin", also occurs as an ordinary word.
  const hideRepeat = (text: string): string =>
    text.length >= MIN_TOKEN_LENGTH && found.has(text) ? REDACTED : text;
  return rewrite(hidden, (text) =>
    hideRepeat(text)
      .replace(/[^\s"']{8,}/g, hideRepeat)
      .replace(/[\w-]{8,}/g, hideRepeat),
  );
}

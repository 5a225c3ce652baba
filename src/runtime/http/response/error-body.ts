import type { Issue } from "../../failure.js";
import type { Endpoint } from "../../plan/endpoint.js";
import { isRecord } from "../../text/json.js";
import { shorten } from "../../text/words.js";
import { CODE_KEY } from "./result-code.js";

/** Keys whose value is shown alone. Any other value is shown as `key: value`. */
const PROSE = /^(errors?|fault|(error_?)?(messages?|msg|details?))$/i;
/** These are shown alone too, unless they hold a list. Then the key names a field that was refused. */
const PROSE_OR_FIELD = /^((error_?)?(description|text|summary)|title|reason)$/i;
const USELESS = /^(timestamp|stack(_?trace)?|trace(back)?|instance)$/i;
const VERDICT = /^(ok|success|status(_?code)?)$/i;
const CODE = /^(errors?|(error_?|err)?(code|type|name|id)|reason|status)$/i;
const XML_CODE = /<(?:\w+:)?(?:error|fault)?code>([^<\s]{1,100})</gi;
const FIELD_KEYS = ["pointer", "field", "param", "parameter", "property", "loc", "path", "name"];

const MAX_DEPTH = 8;
const MAX_ITEMS = 20;
const MAX_PROBLEM = 300;

const joined = (parts: string[], separator: string): string =>
  [...new Set(parts.filter(Boolean))].reduce(
    (text, part) => (text ? text.replace(/\.$/, "") + separator + part : part),
    "",
  );

/** Writes an error body of any shape as one line. Only noise is dropped, since APIs differ in their keys. */
export function flattenErrorBody(value: unknown, depth = 0): string {
  if (value === undefined || value === null || depth > MAX_DEPTH) return "";
  if (typeof value !== "object") return String(value).replace(/\s+/g, " ").trim();
  if (Array.isArray(value)) {
    const items = value.slice(0, MAX_ITEMS).map((item) => flattenErrorBody(item, depth + 1));
    return joined(items, value.some(isRecord) ? " | " : ", ");
  }
  const prose: string[] = [];
  const facts: string[] = [];
  for (const [key, part] of Object.entries(value)) {
    const text = isNoise(key, part) ? "" : flattenErrorBody(part, depth + 1);
    if (PROSE.test(key) || (PROSE_OR_FIELD.test(key) && !Array.isArray(part))) prose.push(text);
    else if (text) facts.push(`${key}: ${text}`);
  }
  return joined([...prose, ...facts], "; ");
}

/** Whether a field only repeats that the request failed, or is of no use to a model. */
function isNoise(key: string, value: unknown): boolean {
  if (USELESS.test(key) || value === "about:blank") return true;
  return VERDICT.test(key) && typeof value !== "object" && /^(\d+|false|error|fail\w*)$/i.test(String(value));
}

function findRecords(value: unknown, depth = 0): Record<string, unknown>[] {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return [];
  const parts = Object.values(value).slice(0, MAX_ITEMS);
  const inner = parts.flatMap((part) => findRecords(part, depth + 1));
  return isRecord(value) ? [value, ...inner] : inner;
}

/** Everything in an error body that could be an error code. */
export function findErrorCodes(data: unknown): string[] {
  const found =
    typeof data === "string"
      ? [data.trim(), ...Array.from(data.matchAll(XML_CODE), ([, code]) => code)]
      : findRecords(data).flatMap((record) =>
          Object.entries(record).flatMap(([key, value]) =>
            CODE.test(key) || CODE_KEY.test(key) ? value : [],
          ),
        );
  const words = found.filter((value) => typeof value === "number" || typeof value === "string").map(String);
  return [...new Set(words.filter((word) => /^[^\s<]{1,100}$/.test(word)))];
}

/** The API's complaints about single fields, by the names of the arguments that gave them. */
export function findFieldIssues(data: unknown, { fields }: Endpoint): Issue[] {
  const named = Object.entries(fields).filter(([, field]) => field.in !== "payload");
  const byName = new Map(named.map(([argument, { name }]) => [name, argument]));
  const splitLocation = (place: unknown): string[] =>
    [place].flat().flatMap((step) => (typeof step === "string" ? [step, ...step.split(/[/.[\]#]/)] : []));

  const issues = findRecords(data).flatMap((record) => {
    const source = isRecord(record.source) ? record.source : record;
    const steps = FIELD_KEYS.flatMap((key) => splitLocation(source[key]));
    const argument = steps.map((step) => byName.get(step)).find(Boolean);
    const problem = flattenErrorBody(
      record.detail ?? record.message ?? record.msg ?? record.reason ?? record.code,
    );
    return argument && problem ? [{ argument, problem: shorten(problem, MAX_PROBLEM) }] : [];
  });
  return issues.slice(0, MAX_ITEMS);
}

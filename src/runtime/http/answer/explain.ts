import type { Issue } from "../../failure.js";
import { isRecord } from "../../json.js";
import type { Endpoint } from "../../plan/endpoint.js";

/** Keys whose value speaks for itself. Any other value is shown behind its key. */
const PROSE = /^(errors?|fault|(error_?)?(messages?|msg|description|details?|text|summary)|title|reason)$/i;
/** What repeats the status, or is of no use to a model. */
const NOISE = /^(ok|success|status(_?code)?|timestamp|stack(_?trace)?|trace(back)?|instance)$/i;
const CODE = /^(error|(error_?|err)?(code|type|name|id)|reason|status)$/i;
const FIELD_KEYS = ["pointer", "field", "param", "parameter", "property", "loc", "path", "name"];
const MAX_DEPTH = 8;
const MAX_ITEMS = 20;

/** An error body of any shape, as one line. It keeps all but noise, since no two APIs use the same keys. */
export function explain(value: unknown, depth = 0): string {
  if (value === undefined || value === null || depth > MAX_DEPTH) return "";
  if (typeof value !== "object") return String(value).replace(/\s+/g, " ").trim();
  const join = (parts: string[], separator: string): string =>
    [...new Set(parts.filter(Boolean))].join(separator);
  if (Array.isArray(value)) {
    const separator = value.some(isRecord) ? " | " : ", ";
    return join(
      value.slice(0, MAX_ITEMS).map((item) => explain(item, depth + 1)),
      separator,
    );
  }
  // Deeper down, "status" or "title" may well be the name of a field that was refused.
  const isOwnKey = (part: unknown): boolean => depth === 0 || !Array.isArray(part);
  const isProse = ([key, part]: [string, unknown]): boolean =>
    PROSE.test(key) && isOwnKey(part) && !(Array.isArray(part) && key === "title");
  const entries = Object.entries(value).filter(([key, part]) => !(depth === 0 && isNoise(key, part)));
  const prose = entries.filter(isProse).map(([, part]) => explain(part, depth + 1));
  const facts = entries
    .filter((entry) => !isProse(entry))
    .map(([key, part]) => {
      const text = explain(part, depth + 1);
      return text && `${key}: ${text}`;
    });
  return join([...prose, ...facts], "; ");
}

const isNoise = (key: string, value: unknown): boolean =>
  value === "about:blank" ||
  (NOISE.test(key) && (/stack|trace/i.test(key) || !/[a-z] [a-z]/i.test(String(value))));

function recordsIn(value: unknown, depth = 0): Record<string, unknown>[] {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return [];
  const inner = Object.values(value)
    .slice(0, MAX_ITEMS)
    .flatMap((part) => recordsIn(part, depth + 1));
  return isRecord(value) ? [value, ...inner] : inner;
}

/** Everything in an error body that could be an error code. */
export function codesIn(data: unknown): string[] {
  if (typeof data === "string")
    return [...data.matchAll(/<(?:\w+:)?(?:error|fault)?code>([^<\s]{1,100})</gi)].map(
      ([, code = ""]) => code,
    );
  const values = recordsIn(data).flatMap((record) =>
    Object.entries(record).flatMap(([key, value]) => (CODE.test(key) || key === "errors" ? value : [])),
  );
  const codes = values.filter(
    (value) => typeof value === "number" || (typeof value === "string" && /^\S{1,100}$/.test(value)),
  );
  return [...new Set(codes.map(String))];
}

/** The API's complaints about single fields, by the names of the arguments that gave them. */
export function issuesIn(data: unknown, { fields }: Endpoint): Issue[] {
  const argumentFor = (place: unknown): string | undefined => {
    const steps = [place]
      .flat()
      .flatMap((step) => (typeof step === "string" ? [step, ...step.split(/[/.[\]#]/)] : []));
    return steps
      .map((step) =>
        Object.keys(fields).find((argument) => fields[argument]?.name === step && step !== "body"),
      )
      .find(Boolean);
  };
  return recordsIn(data).flatMap((record) => {
    const source = isRecord(record.source) ? record.source : record;
    const argument = FIELD_KEYS.map((key) => argumentFor(source[key])).find(Boolean);
    const problem = explain(record.detail ?? record.message ?? record.msg ?? record.reason ?? record.code);
    return argument && problem ? [{ argument, problem }] : [];
  });
}

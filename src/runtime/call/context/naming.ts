import pluralize from "pluralize";
import { isRecord, own, pickBy, stringifyShown } from "../../text/json.js";
import { listed, shorten, words } from "../../text/words.js";
import type { Exchange, Sent } from "./exchange.js";

/** The name of a thing that a call's input stands for. */
export interface Label {
  thing: string;
  id: string;
  name: string;
  /** The operations' arguments that the input is passed to, which may call the thing otherwise. */
  arguments: string[];
}

const LABELS = [
  "name",
  "title",
  "display_name",
  "displayName",
  "full_name",
  "subject",
  "label",
  "username",
  "login",
  "email",
  "slug",
  "summary",
  "text",
  "body",
];

export const plural = (noun: string): string => (/^(data|content)$/.test(noun) ? "results" : pluralize(noun));

export const counted = (count: number, noun: string): string =>
  `${count} ${count === 1 ? noun : plural(noun)}`;

/** The thing itself, where an answer wraps it in a key of its own. */
function unwrapped(data: unknown): Record<string, unknown> {
  if (!isRecord(data)) return {};
  const inner = Object.values(data).filter(isRecord);
  return !("id" in data) && Object.keys(data).length <= 3 && inner.length === 1 && inner[0]
    ? { ...inner[0], ...data }
    : data;
}

/** What a person would call it. */
export function labelOf(data: unknown): string | undefined {
  const thing = unwrapped(data);
  const label = LABELS.map((key) => thing[key]).find((value) => typeof value === "string" && value.trim());
  return typeof label === "string" ? shorten(label.replace(/\s+/g, " "), 60) : undefined;
}

export function idOf(data: unknown): string | undefined {
  const { id } = unwrapped(data);
  return typeof id === "string" || typeof id === "number" ? shorten(String(id), 80) : undefined;
}

const identifying = ({ endpoint: { fields }, values }: Sent): Record<string, unknown> =>
  pickBy(values, (_, name) => {
    const field = own(fields, name);
    return field?.in === "path" || field?.thing !== undefined || /(_id|Id)s?$/.test(name);
  });

/** The things that a request is aimed at, by name where `labels` has one. `isNamed` is of the last in its path. */
export function targetOf(sent: Sent, labels: Label[]): { text: string; isNamed: boolean } {
  let isNamed = false;
  const parts = Object.entries(identifying(sent)).map(([name, value]) => {
    const {
      thing = words(name)
        .join(" ")
        .replace(/ ids?$/, ""),
      in: place,
    } = sent.endpoint.fields[name] ?? {};
    const each = [value].flat().map((id) => {
      const label = labels.find(
        (one) => one.id === String(id) && (one.thing === thing || one.arguments.includes(name)),
      );
      if (place === "path") isNamed = label !== undefined;
      return label
        ? JSON.stringify(label.name)
        : shorten(typeof id === "object" ? stringifyShown(id) : String(id), 80);
    });
    return `${thing} ${listed(each, "and", 5)}`;
  });
  return { text: parts.join(", "), isNamed };
}

/** One line of `completed`. */
export function describeRequest(sent: Sent | Exchange, step?: string): string {
  const { id, method, path } = sent.endpoint;
  const target = identifying(sent);
  const about = Object.entries(Object.keys(target).length > 0 ? target : sent.values)
    .filter(([, value]) => typeof value !== "object")
    .map(([name, value]) => `${name} ${shorten(String(value), 60)}`);
  const made = "answer" in sent ? idOf(sent.answer.data) : undefined;
  const name = id.startsWith(`${method} `) || step ? id : `${id} (${method} ${path})`;
  const details = about.length > 0 ? ` with ${listed(about, "and", 4)}` : "";
  return `${step ? `${step}: ` : ""}${name}${details}${made ? `, which gave ID ${made}` : ""}`;
}

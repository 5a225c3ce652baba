import pluralize from "pluralize";
import { isRecord, own, pickBy, stringifyShown, valueAt } from "../../text/json.js";
import { classifyLabel } from "../../text/labels.js";
import { memoizeText } from "../../text/memoize.js";
import { listed, shorten, words } from "../../text/words.js";
import type { Exchange, OperationCall } from "./exchange.js";

/** The name of a resource that one of a call's inputs refers to. */
export interface Label {
  resource: string;
  id: string;
  name: string;
  /** The operations' arguments that the input is passed to, which may use another word for the resource. */
  arguments: string[];
}

export const pluralizeNoun = memoizeText((noun) =>
  /^(data|content)$/.test(noun) ? "results" : pluralize(noun),
);

export const countNoun = (count: number, noun: string): string =>
  `${count} ${count === 1 ? noun : pluralizeNoun(noun)}`;

/** Returns the resource itself, also where the response wraps it, as in `{ ticket: {...} }`. */
function unwrapResource(data: unknown): Record<string, unknown> {
  if (!isRecord(data)) return {};
  const inner = Object.values(data).filter(isRecord);
  return !("id" in data) && Object.keys(data).length <= 3 && inner.length === 1 && inner[0]
    ? { ...inner[0], ...data }
    : data;
}

/** Finds the name or title by which a person knows the resource. */
export function findLabel(data: unknown): string | undefined {
  const [best] = Object.entries(unwrapResource(data))
    .flatMap(([key, value]) => {
      const label = typeof value === "string" && value.trim() ? classifyLabel(key) : undefined;
      return label ? [{ ...label, text: String(value) }] : [];
    })
    .sort((a, b) => a.rank - b.rank);
  return best && shorten(best.text.replace(/\s+/g, " "), 60);
}

/** The ID in a write's response that other operations take, which may be a `number` and not the `id`. */
export function findId({ endpoint, response }: Exchange): string | undefined {
  const resource = unwrapResource(response.data);
  // An ID that was read from the Location header is the one in the record's path.
  const id =
    valueAt(resource, (endpoint.idKey ?? "id").split(".")) ??
    ("location" in resource ? resource.id : undefined);
  return typeof id === "string" || typeof id === "number" ? shorten(String(id), 80) : undefined;
}

const pickIdArguments = ({ endpoint: { fields }, values }: OperationCall): Record<string, unknown> =>
  pickBy(values, (_, name) => {
    const field = own(fields, name);
    return field?.in === "path" || field?.resource !== undefined || /(_id|Id)s?$/.test(name);
  });

/**
 * Describes the resources that a request is aimed at, by name where `labels` has one.
 * `isNamed` says whether the last resource in the path has a name.
 */
export function describeTarget(sent: OperationCall, labels: Label[]): { text: string; isNamed: boolean } {
  let isNamed = false;
  const parts = Object.entries(pickIdArguments(sent)).map(([name, value]) => {
    const {
      resource = words(name)
        .join(" ")
        .replace(/ ids?$/, ""),
      in: place,
    } = sent.endpoint.fields[name] ?? {};
    const each = [value].flat().map((id) => {
      const label = labels.find(
        (one) => one.id === String(id) && (one.resource === resource || one.arguments.includes(name)),
      );
      if (place === "path") isNamed = label !== undefined;
      return label
        ? JSON.stringify(label.name)
        : shorten(typeof id === "object" ? stringifyShown(id) : String(id), 80);
    });
    return `${resource} ${listed(each, "and", 5)}`;
  });
  return { text: parts.join(", "), isNamed };
}

/** Describes a write for the `completed` list of a failure. */
export function describeRequest(sent: OperationCall | Exchange, step?: string): string {
  const { id, method, path } = sent.endpoint;
  const target = pickIdArguments(sent);
  const about = Object.entries(Object.keys(target).length > 0 ? target : sent.values)
    .filter(([, value]) => typeof value !== "object")
    .map(([name, value]) => `${name} ${shorten(String(value), 60)}`);
  const made = "response" in sent ? findId(sent) : undefined;
  const name = id.startsWith(`${method} `) || step ? id : `${id} (${method} ${path})`;
  const details = about.length > 0 ? ` with ${listed(about, "and", 4)}` : "";
  return `${step ? `${step}: ` : ""}${name}${details}${made ? `, which gave ID ${made}` : ""}`;
}

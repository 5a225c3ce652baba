import { redactValue } from "../../telemetry/secrets.js";
import { parseJson } from "../../text/json.js";
import type { Answer } from "../client.js";
import { essenceOf, isJson, isJsonLines, sniff } from "../media-type.js";
import type { Reply } from "../wire/wire.js";
import { isHtml, textOf } from "./text.js";

export type Redact = (text: string) => string;

export interface Decoded extends Pick<Answer, "data" | "file"> {
  /** Set where `data` is text that should perhaps have been something else. */
  oddity?: "html" | "broken json";
}

/** Reads a body by what it is, which is not always what its label says. No secret is left in it. */
export async function decode(reply: Reply, expected: string[], redact: Redact): Promise<Decoded> {
  const { body, headers } = reply;
  if (body.length === 0) return { data: undefined };
  const essence = essenceOf(headers["content-type"]);
  const text = sniff(body) ? undefined : textOf(body, headers["content-type"]);
  const isMedia = /^(image|audio|video|font)\/(?!svg)/.test(essence) && !/^\s*[{[<]/.test(text ?? "");
  if (text === undefined || isMedia) return { data: undefined, file: await fileOf(reply, redact) };
  if (text.trim() === "") return { data: undefined };

  if (essence === "text/event-stream") return { data: await eventsOf(text, reply, redact) };
  if (isJsonLines(essence)) return jsonLinesOf(text, redact) ?? { data: redact(text), oddity: "broken json" };
  const looksLikeJson = /^\s*[{[]/.test(text);
  // An operation that serves files as they are may well serve a JSON file.
  const isMeantAsText = expected.includes(essence) && !expected.some(isJson) && essence.startsWith("text/");
  if (isJson(essence) || (looksLikeJson && !isMeantAsText)) {
    const parsed = jsonOf(text, redact) ?? (looksLikeJson ? jsonLinesOf(text, redact) : undefined);
    if (parsed) return parsed;
    if (looksLikeJson && isJson(essence)) return { data: redact(text), oddity: "broken json" };
  }
  return { data: redact(text), oddity: isHtml(text, essence) ? "html" : undefined };
}

function jsonOf(text: string, redact: Redact): Decoded | undefined {
  try {
    const data = parseJson(text);
    // Walking the whole value is needed only where a secret shows, or could hide behind an escape.
    const isSuspect = /\\[u/]/.test(text) || redact(text) !== text;
    return { data: isSuspect ? redactValue(data, redact) : data };
  } catch {
    return undefined;
  }
}

function jsonLinesOf(text: string, redact: Redact): Decoded | undefined {
  const data: unknown[] = [];
  for (const line of text.replaceAll("\x1e", "").split("\n")) {
    if (line.trim() === "") continue;
    const item = jsonOf(line, redact);
    if (!item) return undefined;
    data.push(item.data);
  }
  return { data };
}

async function eventsOf(text: string, { stillOpen }: Reply, redact: Redact): Promise<unknown[]> {
  const { createParser } = await import("eventsource-parser");
  const events: unknown[] = [];
  const parser = createParser({
    onEvent({ data, ...labels }) {
      const named = Object.entries(labels).flatMap(([key, label]) => (label ? [[key, redact(label)]] : []));
      events.push({ ...Object.fromEntries(named), ...(jsonOf(data, redact) ?? { data: redact(data) }) });
    },
  });
  // A stream that has ended has finished its last event, with or without the blank line.
  parser.feed(stillOpen ? text : `${text}\n\n`);
  return events;
}

async function fileOf({ body, headers }: Reply, redact: Redact): Promise<Answer["file"]> {
  const label = essenceOf(headers["content-type"]);
  const sniffed = sniff(body);
  // Office files and many others are ZIP archives, so there the label knows better.
  const isLabelBetter = sniffed === "application/zip" && label.startsWith("application/vnd.");
  const mediaType =
    (isLabelBetter ? label : sniffed) ?? (label && !isJson(label) ? label : "application/octet-stream");
  const name = await fileNameOf(headers["content-disposition"]);
  const base64 = Buffer.from(redact(body.toString("latin1")), "latin1").toString("base64");
  return { mediaType, ...(name && { name: redact(name) }), base64 };
}

async function fileNameOf(disposition?: string): Promise<string | undefined> {
  if (!disposition) return undefined;
  const { parse } = (await import("content-disposition")).default;
  try {
    return parse(disposition).parameters.filename?.replace(/.*[/\\]/, "");
  } catch {
    return undefined;
  }
}

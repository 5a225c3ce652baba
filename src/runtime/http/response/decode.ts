import { redactValue } from "../../telemetry/secrets.js";
import { findLongIntegers, isRecord, parseJson } from "../../text/json.js";
import type { ApiResponse } from "../client.js";
import { isJson, isJsonLines, parseEssence, sniff } from "../media-type.js";
import type { WireResponse } from "../wire/wire.js";
import { decodeText, isHtml } from "./text.js";

export type Redact = (text: string) => string;

export interface Decoded extends Pick<ApiResponse, "data" | "file" | "longIntegers"> {
  /** Set if `data` is text that was probably meant to be JSON. */
  suspectFormat?: "html" | "broken json";
}

/** Decodes a body by its content, since `Content-Type` can be wrong, and redacts the secrets in it. */
export async function decode(reply: WireResponse, expected: string[], redact: Redact): Promise<Decoded> {
  const { body, headers } = reply;
  if (body.length === 0) return { data: undefined };
  const essence = parseEssence(headers["content-type"]);
  const text = sniff(body) ? undefined : decodeText(body, headers["content-type"]);
  const isMedia = /^(image|audio|video|font)\/(?!svg)/.test(essence) && !/^\s*[{[<]/.test(text ?? "");
  if (text === undefined || isMedia) return { data: undefined, file: await decodeFile(reply, redact) };
  if (text.trim() === "") return { data: undefined };

  if (essence === "text/event-stream") return { data: await decodeEvents(text, reply, redact) };
  if (isJsonLines(essence))
    return decodeJsonLines(text, redact) ?? { data: redact(text), suspectFormat: "broken json" };
  const looksLikeJson = /^\s*[{[]/.test(text);
  // An operation that serves files as they are may well serve a JSON file.
  const isMeantAsText = expected.includes(essence) && !expected.some(isJson) && essence.startsWith("text/");
  if (isJson(essence) || (looksLikeJson && !isMeantAsText)) {
    const parsed = decodeJson(text, redact) ?? (looksLikeJson ? decodeJsonLines(text, redact) : undefined);
    if (parsed) return parsed;
    if (looksLikeJson && isJson(essence)) return { data: redact(text), suspectFormat: "broken json" };
  }
  return { data: redact(text), suspectFormat: isHtml(text, essence) ? "html" : undefined };
}

function decodeJson(text: string, redact: Redact): Decoded | undefined {
  try {
    const data = parseJson(text);
    // Walking the whole value is needed only where a secret shows, or could hide behind an escape.
    const isSuspect = /\\[u/]/.test(text) || redact(text) !== text;
    const longIntegers = isRecord(data) ? findLongIntegers(text, data) : [];
    return {
      data: isSuspect ? redactValue(data, redact) : data,
      ...(longIntegers.length > 0 && { longIntegers }),
    };
  } catch {
    return undefined;
  }
}

function decodeJsonLines(text: string, redact: Redact): Decoded | undefined {
  const data: unknown[] = [];
  for (const line of text.replaceAll("\x1e", "").split("\n")) {
    if (line.trim() === "") continue;
    const item = decodeJson(line, redact);
    if (!item) return undefined;
    data.push(item.data);
  }
  return { data };
}

async function decodeEvents(text: string, { stillOpen }: WireResponse, redact: Redact): Promise<unknown[]> {
  const { createParser } = await import("eventsource-parser");
  const events: unknown[] = [];
  const parser = createParser({
    onEvent({ data, ...labels }) {
      const named = Object.entries(labels).flatMap(([key, label]) => (label ? [[key, redact(label)]] : []));
      events.push({
        ...Object.fromEntries(named),
        data: (decodeJson(data, redact) ?? { data: redact(data) }).data,
      });
    },
  });
  // A stream that has ended has finished its last event, with or without the blank line.
  parser.feed(stillOpen ? text : `${text}\n\n`);
  return events;
}

async function decodeFile({ body, headers }: WireResponse, redact: Redact): Promise<ApiResponse["file"]> {
  const label = parseEssence(headers["content-type"]);
  const sniffed = sniff(body);
  // Office files and many others are ZIP archives, so their `Content-Type` is more exact than their bytes.
  const isLabelBetter = sniffed === "application/zip" && label.startsWith("application/vnd.");
  const mediaType =
    (isLabelBetter ? label : sniffed) ?? (label && !isJson(label) ? label : "application/octet-stream");
  const name = await parseFileName(headers["content-disposition"]);
  const base64 = Buffer.from(redact(body.toString("latin1")), "latin1").toString("base64");
  return { mediaType, ...(name && { name: redact(name) }), base64 };
}

async function parseFileName(disposition?: string): Promise<string | undefined> {
  if (!disposition) return undefined;
  const { parse } = (await import("content-disposition")).default;
  try {
    return parse(disposition).parameters.filename?.replace(/.*[/\\]/, "");
  } catch {
    return undefined;
  }
}

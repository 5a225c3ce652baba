import { isAscii, isUtf8 } from "node:buffer";
import { isText, parseEssence } from "../media-type.js";

const BYTE_ORDER_MARKS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };
const DECLARED_CHARSET = /(?:charset|encoding)=["']?([\w-]+)/i;

/** Decodes a body as text. Returns undefined if it is binary. */
export function decodeText(body: Buffer, contentType = ""): string | undefined {
  const essence = parseEssence(contentType);
  const isLabelledText = isText(essence);
  const marked = isLabelledText || !essence ? BYTE_ORDER_MARKS[body.toString("hex", 0, 2)] : undefined;
  const charset = marked ?? DECLARED_CHARSET.exec(contentType)?.[1]?.toLowerCase();
  if (charset?.startsWith("utf-16")) return decodeAs(body, charset);
  if (body.includes(0)) return undefined;
  // Other charsets almost never happen to be valid UTF-8, while servers often mislabel UTF-8.
  if (isUtf8(body) && !(charset?.startsWith("iso-2022") && isAscii(body)))
    return body.toString().replace(/^\ufeff/, "");
  if (!isLabelledText) return undefined;
  return decodeAs(
    body,
    charset ?? DECLARED_CHARSET.exec(body.toString("latin1", 0, 1024))?.[1] ?? "windows-1252",
  );
}

function decodeAs(body: Buffer, charset: string): string {
  try {
    // Decodes as a stream, because the fast path of some Node versions reads windows-1252 as Latin-1.
    const decoder = new TextDecoder(charset);
    return decoder.decode(body, { stream: true }) + decoder.decode();
  } catch {
    return body.toString("latin1");
  }
}

export const isHtml = (text: string, essence: string): boolean =>
  /^\s*<(!doctype html|html|head|body)\b/i.test(text) || (essence === "text/html" && /^\s*</.test(text));

/** Enough for any explanation, and a bound on the work of the patterns below. */
const MAX_MARKUP = 20_000;

/** Extracts the text of an HTML or XML document. */
export async function stripMarkup(markup: string): Promise<string> {
  const { decodeHTML } = await import("entities/decode");
  const pieces = markup
    .replace(/<(script|style|svg)\b[^<>]*>[\s\S]*?(<\/\1>|$)|<!--[\s\S]*?(-->|$)/gi, "")
    .slice(0, MAX_MARKUP)
    .replace(/<!\[CDATA\[|\]\]>|<\/?(a|b|i|em|strong|code|span)\b[^<>]*>/gi, "")
    // An empty `<error>` element has its message in its attributes.
    .replace(/<(?:error|fault)\b([^<>]*)>/gi, "<x>$1<x>")
    .split(/<[^<>]*>/)
    .map((piece) => decodeHTML(piece).replace(/\s+/g, " ").replace(/\/$/, "").trim());
  return [...new Set(pieces.filter(Boolean))].join("; ");
}

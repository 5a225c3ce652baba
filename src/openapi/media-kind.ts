import { isForm, isJson, isJsonLines, isText, isXml, parseEssence } from "../runtime/http/media-type.js";

/** `structured` is XML or JSON lines, which the server writes from a value; `text` is written by the caller. */
export type MediaKind = "json" | "form" | "multipart" | "any" | "structured" | "text" | "binary";

/** Best first, by how well a model can write or read it. */
const KINDS: [MediaKind, (essence: string) => boolean][] = [
  ["json", (essence) => essence === "application/json"],
  ["json", (essence) => isJson(essence) && !/\*|json-patch/.test(essence) && !isJsonLines(essence)],
  ["json", (essence) => isJson(essence) && !isJsonLines(essence)],
  ["form", isForm],
  ["multipart", (essence) => essence === "multipart/form-data"],
  ["any", (essence) => essence === "*/*" || essence === "application/*"],
  ["multipart", (essence) => essence.startsWith("multipart/")],
  ["structured", (essence) => isXml(essence) || isJsonLines(essence)],
  ["text", isText],
  ["binary", () => true],
];

const ranks = new Map<string, number>();

export function rankMediaType(mediaType: string): number {
  const rank = ranks.get(mediaType) ?? KINDS.findIndex(([, holds]) => holds(parseEssence(mediaType)));
  ranks.set(mediaType, rank);
  return rank;
}

export const classifyMediaType = (mediaType: string): MediaKind =>
  KINDS[rankMediaType(mediaType)]?.[0] ?? "binary";

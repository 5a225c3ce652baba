import { isVersion, wordSet } from "../../infer/text/nouns.js";
import { toSnakeName } from "../text.js";

const FILLER =
  wordSet(`and api apis client docs documentation endpoints for http of official openapi public reference
  rest restful spec specification swagger the web`);
const MAX_WORDS = 3;

/** "GitHub v3 REST API" → "github". Where the title has no such word, the spec's file name may. */
export function deriveServerName(title: string, spec: string): string {
  const lead = title.split(/ [-–|+] |[:(]/)[0] ?? "";
  const file = spec.replace(/[?#].*/, "").replace(/^.*[/\\]|\.\w+$/g, "");
  const words = [lead, title, file].map(tellingWords).find((some) => some.length > 0);
  return words?.slice(0, MAX_WORDS).join("_") ?? "api";
}

const tellingWords = (text: string): string[] =>
  toSnakeName([text.replace(/['’]s\b|(?<=\b\p{L})\./gu, "")])
    .split("_")
    .filter((word) => /^[a-z]/.test(word) && !FILLER.has(word) && !isVersion(word));

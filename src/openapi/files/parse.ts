import type { Place } from "../../problem.js";
import { decodeText } from "../../text-file.js";
import { parseJsonText } from "./json.js";
import { refuse } from "./refuse.js";
import { type Parsed, type Path, placeAt, type Source } from "./source.js";
import { survey } from "./survey.js";

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=^|[\s,{[])(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$))/g;

/** Reads JSON or YAML by what it holds, whatever the file is called. */
export async function parseSource(bytes: Uint8Array, url: URL, file: string): Promise<Source> {
  const text = decodeText(bytes, file);
  const { value, repeatedKeys, offsetOf } = await parseText(text, file);
  if (value === undefined)
    refuse({ file }, "this file is empty.", "Check that it was saved or downloaded whole.");
  const locate = (path: Path): Place => placeAt(file, text, offsetOf(path));
  return { url, file, value, repeatedKeys, locate, outsideRefs: survey(value, text.length, locate) };
}

async function parseText(text: string, file: string): Promise<Parsed> {
  if (/^\s*<(?![<\s])/.test(text)) refuseMarkup(text, file);
  if (text.trimStart().startsWith("```")) {
    refuse(
      { file, line: 1 },
      "this starts with a Markdown code fence.",
      "Remove the ``` lines around the spec.",
    );
  }
  const isJson = /^\s*(?:\/[/*]|[{[]\s*["{}/\]])/.test(text);
  try {
    if (isJson) return parseJsonText(text);
  } catch {
    // The YAML parser forgives a last comma, and gives the place of what it does not.
  }
  const { parseYamlText } = await import("./yaml.js");
  return isJson ? parseYamlText(blankComments(text), file, "JSON") : parseYamlText(text, file, "YAML");
}

const blankComments = (json: string): string =>
  json.replace(STRING_OR_COMMENT, (token) => (token.startsWith('"') ? token : token.replace(/./g, " ")));

function refuseMarkup(text: string, file: string): never {
  if (/<(?:!doctype html|html|head|body|div|script|title|h1|p)\b/i.test(text.slice(0, 4000))) {
    const remedy =
      "Give the raw JSON or YAML file that the page shows or links to; behind a login, add --header.";
    refuse({ file }, "this is an HTML page, not an OpenAPI spec.", remedy);
  }
  refuse({ file }, "this is XML, not an OpenAPI spec.", "Give a spec in JSON or YAML.");
}

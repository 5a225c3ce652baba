import type { Place } from "../../problem.js";
import { checkLimitsAndListRefs } from "./check-limits.js";
import { isHtml } from "./docs-page.js";
import { parseJsonText } from "./json.js";
import { refuse } from "./refuse.js";
import { type KeyPath, type ParsedText, placeAt, type SpecSource } from "./source.js";

const STRING_OR_COMMENT = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<=^|[\s,{[])(?:\/\/.*|\/\*[\s\S]*?(?:\*\/|$))/g;

/** Parses JSON or YAML. The content decides which it is, not the file's name. */
export async function parseSource(text: string, url: URL, file: string): Promise<SpecSource> {
  const { value, repeatedKeys, findOffset } = await parseText(text, file);
  if (value === undefined)
    refuse({ file }, "this file is empty.", "Check that it was saved or downloaded whole.");
  const locate = (path: KeyPath): Place => placeAt(file, text, findOffset(path));
  return {
    url,
    file,
    value,
    repeatedKeys,
    locate,
    outsideRefs: checkLimitsAndListRefs(value, text.length, locate),
  };
}

async function parseText(text: string, file: string): Promise<ParsedText> {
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
    // The YAML parser tries next: it accepts a trailing comma, and reports the position of any other error.
  }
  const { parseYamlText } = await import("./yaml.js");
  return isJson ? parseYamlText(blankComments(text), file, "JSON") : parseYamlText(text, file, "YAML");
}

const blankComments = (json: string): string =>
  json.replace(STRING_OR_COMMENT, (token) => (token.startsWith('"') ? token : token.replace(/./g, " ")));

function refuseMarkup(text: string, file: string): never {
  if (isHtml(text)) {
    const remedy =
      "Give the raw JSON or YAML file that the page shows or links to; behind a login, add --header.";
    refuse({ file }, "this is an HTML page, not an OpenAPI spec.", remedy);
  }
  refuse({ file }, "this is XML, not an OpenAPI spec.", "Give a spec in JSON or YAML.");
}

import { stringifyShown } from "../text/json.js";
import type { CallScope } from "../types.js";
import type { Redactor } from "./redactor.js";
import { redactValue } from "./secrets.js";

/** JSON leaves these as they are, but a terminal would act on them. */
const TERMINAL_CONTROLS = /[\x7f-\x9f\u2028-\u202e]/g;

/** One line of JSON for a log or the audit file, without secrets. */
export function formatLine(time: number, fields: object, redactor: Redactor, scope?: CallScope): string {
  const head = { time: new Date(time), callId: scope?.id, tool: scope?.tool, caller: scope?.caller.id };
  const redact = (text: string): string => redactor.redact(text, scope);
  let line: string;
  try {
    line = stringifyShown({ ...head, ...fields });
    // Redacting the line as text could break its JSON, and walking every entry would be slow.
    if (redact(line) !== line) line = JSON.stringify(redactValue(JSON.parse(line), redact));
  } catch {
    line = JSON.stringify({
      time: head.time,
      callId: head.callId,
      message: "An entry was too deep to be logged.",
    });
  }
  return escapeInJson(line, TERMINAL_CONTROLS);
}

/** The same JSON, with the characters that match written as `\uXXXX`. */
export const escapeInJson = (json: string, characters: RegExp): string =>
  json.replace(characters, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

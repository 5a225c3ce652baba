import { stringifyShown } from "../../text/json.js";
import { listed } from "../../text/words.js";
import type { Session } from "../requests/session.js";
import type { Preview } from "./preview.js";
import { abridge } from "./preview-requests.js";

const MAX_ARGUMENT_LENGTH = 400;
const MAX_ARGUMENT_ITEMS = 100;

/** The question that a person is asked. It shows every request, since the person does not see the preview. */
export function formatQuestion({ call, completed }: Session, { plan, requests }: Preview): string {
  const lines = requests.map(({ operation: _, method, url, path, headers, body, ...rest }) => {
    const { "content-type": __, ...given } = (headers ?? {}) as Record<string, string>;
    const details = [body, given, rest]
      .map((part) => stringifyShown(part))
      .filter((text) => text && text !== "{}");
    return [method, url ?? path, ...details].join(" ");
  });
  return [
    // A name from the API must not be able to start a line that reads as a request.
    `Allow ${call.tool.definition.name}? It would: ${plan.replace(/\s+/g, " ")}`,
    ...lines,
    ...call.scope.warnings.map((warning) => `Note: ${warning.replace(/\s+/g, " ")}`),
    `Arguments: ${stringifyShown(abridge(call.given, MAX_ARGUMENT_LENGTH, MAX_ARGUMENT_ITEMS))}`,
    ...(completed.length > 0 ? [`Already done: ${listed(completed, "and", 5).replace(/\s+/g, " ")}.`] : []),
  ].join("\n");
}

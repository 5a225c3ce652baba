import type { LinkValue, ResponseLink } from "./api.js";
import type { SpecNode } from "./node.js";
import type { ReadContext } from "./read-context.js";
import { splitPointer } from "./refs.js";

/** Maps each way that a link can name an operation (its `operationId`, or its object) to the `Operation.id`. */
export type OperationIds = Map<unknown, string>;

export function readLinks(
  response: SpecNode,
  ids: OperationIds,
  { refs, faults }: ReadContext,
): ResponseLink[] {
  const links = response.get(response.raw("links") ? "links" : "x-links").fields();
  return links.flatMap((listed) => {
    const link = refs.follow(listed);
    const reference = link.get("operationRef");
    const target = reference.exists ? refs.find(reference) : undefined;
    const operation = ids.get(target ? refs.follow(target).value : link.text("operationId"));
    if (operation === undefined) return faults.note("link", listed) ?? [];
    const parameters = [...link.get("requestBody").fields(), ...link.get("parameters").fields()].flatMap(
      ({ key, value }) => {
        const source = parseLinkValue(value);
        return source ? [[key.replace(/^(?:path|query|header|cookie)\./, ""), source]] : [];
      },
    );
    return { operation, parameters: Object.fromEntries(parameters), description: link.text("description") };
  });
}

/**
 * Parses a runtime expression, or returns undefined for one that a hint cannot use.
 * https://spec.openapis.org/oas/v3.1.1#runtime-expressions
 */
function parseLinkValue(value: unknown): LinkValue | undefined {
  if (typeof value !== "string" || !/^\$|\{\$/.test(value)) return { from: "constant", value };
  const expression = value.replace(/^\{(.*)\}$/, "$1");
  const [, side, pointer = ""] = /^\$(request|response)\.body(?:#(.*))?$/.exec(expression) ?? [];
  const path = splitPointer(pointer);
  if (side === "response") return { from: "response", path };
  if (side === "request")
    return path.length === 1 && path[0] ? { from: "request", name: path[0] } : undefined;
  const [, header] = /^\$response\.header\.(.+)$/.exec(expression) ?? [];
  if (header) return { from: "header", name: header.toLowerCase() };
  const [, name] = /^\$request\.(?:path|query|header)\.(.+)$/.exec(expression) ?? [];
  return name ? { from: "request", name } : undefined;
}

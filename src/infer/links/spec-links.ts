import type { LinkValue, Operation } from "../../openapi/api.js";
import { firstSentence } from "../../openapi/prose.js";
import type { Endpoint, Link, LinkSource } from "../../runtime/plan/endpoint.js";
import { listSuccessResponses } from "../responses/success.js";

/** The spec's own links from an operation, in terms of arguments. Only `endpoints` can be their targets. */
export function readSpecLinks(
  operation: Operation,
  source: Endpoint,
  endpoints: Map<string, Endpoint>,
): Link[] {
  return listSuccessResponses(operation).flatMap(({ status, links }) =>
    links.flatMap(({ operation: id, parameters, description }): Link[] => {
      const target = endpoints.get(id);
      if (!target || target.risk === "destructive") return [];
      const values = Object.entries(parameters).flatMap(([name, value]) => {
        const argument = findArgument(name, target);
        const from = toLinkSource(value, source);
        return argument !== undefined && from ? [[argument, from] as const] : [];
      });
      return [
        {
          on: status === "202" ? "accepted" : "success",
          operation: id,
          with: Object.fromEntries(values),
          why: firstSentence(description, 100) || target.summary,
        },
      ];
    }),
  );
}

/** A link may name a parameter with its location in front, as in `path.id`. */
function findArgument(name: string, { fields }: Endpoint): string | undefined {
  return Object.entries(fields).find(
    ([, field]) => name === field.name || name === `${field.in}.${field.name}`,
  )?.[0];
}

function toLinkSource(value: LinkValue, source: Endpoint): LinkSource | undefined {
  if (value.from === "response") return { response: value.path };
  if (value.from === "header") return { header: value.name.toLowerCase() };
  if (value.from === "constant") return { value: value.value };
  const request = findArgument(value.name, source);
  return request === undefined ? undefined : { request };
}

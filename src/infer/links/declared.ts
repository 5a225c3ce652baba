import type { LinkValue, ResponseLink } from "../../openapi/api.js";
import { firstSentence } from "../../openapi/prose.js";
import type { Endpoint, Link, LinkSource } from "../../runtime/plan/endpoint.js";
import { listSuccessResponses } from "../responses/success.js";
import { carried, linkTo, purposeOf, type Source } from "./fill.js";
import type { Graph } from "./graph.js";

/** The links that the spec itself gives. */
export function declaredLinks(source: Source, graph: Graph): Link[] {
  return listSuccessResponses(source.node.info.operation).flatMap(({ status, links }) =>
    links.flatMap(
      (link) => declaredLink(link, status === "202" ? "accepted" : "success", source, graph) ?? [],
    ),
  );
}

function declaredLink(link: ResponseLink, on: Link["on"], source: Source, graph: Graph): Link | undefined {
  const target = graph.nodes.get(link.operation);
  if (!target || target.endpoint.risk === "destructive") return undefined;
  const given = Object.entries(link.parameters).flatMap(([name, value]) => {
    const argument = argumentCalled(name, target.endpoint);
    const from = sourceOf(value, source.node.endpoint);
    return argument !== undefined && from ? [[argument, from] as const] : [];
  });
  const plain = linkTo(
    on,
    target,
    carried(target, source),
    firstSentence(link.description, 100) || purposeOf(target),
  );
  return { ...plain, with: { ...plain.with, ...Object.fromEntries(given) } };
}

/** A link may name a parameter with its place in front: `path.id`. */
function argumentCalled(name: string, { fields }: Endpoint): string | undefined {
  return Object.entries(fields).find(
    ([, field]) => name === field.name || name === `${field.in}.${field.name}`,
  )?.[0];
}

function sourceOf(value: LinkValue, endpoint: Endpoint): LinkSource | undefined {
  if (value.from === "answer") return { answer: value.path };
  if (value.from === "header") return { header: value.name.toLowerCase() };
  if (value.from === "constant") return { value: value.value };
  const request = argumentCalled(value.name, endpoint);
  return request === undefined ? undefined : { request };
}

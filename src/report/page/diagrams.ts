import type { Operation } from "../../openapi/api.js";
import type { Tool } from "../../runtime/plan/tool.js";
import type { Lead } from "../leads.js";
import { amount, type Overview } from "../overview.js";
import type { Reach } from "../reach.js";
import { type Flow, type FlowEdge, type FlowNode, layOut } from "./flow.js";

/** The rows of space between one tool's endpoints and the next's. */
const GAP = 0.5;
/** A band with more endpoints than this shows them by tag. */
const MAX_BAND = 6;

/** A tool, or a fate such as "uncovered", beside what flows into it. */
interface Band {
  target: FlowNode;
  sources: (FlowNode & { weight?: number })[];
}

const toolNode = ({ definition: { name }, risk }: Tool): FlowNode => ({
  key: name,
  label: name,
  tone: risk,
  href: `#tool-${name}`,
});

/** Each endpoint once, beside the first tool that calls it. What no listed tool calls is bundled. */
export function endpointFlow(operations: Operation[], tools: Tool[], overview: Overview): Flow {
  const reachOf = ({ id }: Operation): Reach | undefined => overview.reach.get(id);
  const byTarget = new Map<string | undefined, Operation[]>();
  for (const operation of operations) {
    const reach = reachOf(operation);
    const key = reach?.tools[0]?.definition.name ?? `(${reach?.kind})`;
    if (!byTarget.has(key)) byTarget.set(key, []);
    byTarget.get(key)?.push(operation);
  }
  const bands: Band[] = [
    ...tools.map((tool, index) => {
      const own = byTarget.get(tool.definition.name) ?? [];
      const target = { ...toolNode(tool), detail: amount(overview.tools[index]?.tokens ?? 0, "token") };
      return { target, sources: tool.catalog ? bundled(own, target) : own.map(endpointNode) };
    }),
    ...["uncovered", "excluded"].flatMap((kind) => {
      const own = byTarget.get(`(${kind})`);
      const target = {
        key: `(${kind})`,
        label: kind,
        tone: "none",
        detail: amount(own?.length ?? 0, "endpoint"),
      };
      return own ? { target, sources: bundled(own, target) } : [];
    }),
  ];

  const [left, right]: [Flow["left"], Flow["right"]] = [[], []];
  const edges: FlowEdge[] = [];
  let row = 0;
  for (const { target, sources } of bands) {
    const height = Math.max(sources.length, 1);
    right.push({ ...target, row: row + (height - 1) / 2 });
    for (const [index, source] of sources.entries()) {
      left.push({ ...source, row: row + index });
      edges.push({ from: source.key, to: target.key, tone: target.tone, weight: source.weight });
    }
    row += height + GAP;
  }
  const shared = operations.flatMap((operation) =>
    (reachOf(operation)?.tools.slice(1) ?? []).map(({ definition, risk }) => ({
      from: operation.id,
      to: definition.name,
      tone: risk,
    })),
  );
  return layOut(left, right, [...edges, ...shared]);
}

const endpointNode = ({ id, method, path }: Operation): FlowNode => ({
  key: id,
  label: path,
  method,
  tone: "plain",
});

/** The largest groups by tag, or by the start of the path, and the rest as one. */
function bundled(operations: Operation[], target: FlowNode): Band["sources"] {
  if (operations.length <= MAX_BAND) return operations.map(endpointNode);
  const sizes = new Map<string, number>();
  for (const { tags, path } of operations) {
    const group = tags[0] ?? /^(\/(api|v\d+))*\/[^/.]*/.exec(path)?.[0] ?? path;
    sizes.set(group, (sizes.get(group) ?? 0) + 1);
  }
  const groups = [...sizes].sort(([, a], [, b]) => b - a);
  const rest = groups.length > MAX_BAND ? groups.splice(MAX_BAND - 1) : [];
  if (rest.length > 0)
    groups.push([`${rest.length} other groups`, rest.reduce((sum, [, size]) => sum + size, 0)]);
  return groups.map(([label, weight]) => ({
    key: `${target.key} ${label}`,
    label,
    detail: amount(weight, "endpoint"),
    tone: "bundle",
    weight,
  }));
}

/** Tools on the left, and on the right those that their results offer next. */
export function leadFlow(tools: Tool[], leads: Lead[]): Flow {
  const column = (side: "from" | "to"): Flow["left"] => {
    const names = new Set(leads.map((lead) => lead[side]));
    return tools
      .filter(({ definition }) => names.has(definition.name))
      .map((tool, index) => ({ ...toolNode(tool), row: index * (1 + GAP / 2) }));
  };
  const risks = new Map(tools.map(({ definition, risk }) => [definition.name, risk]));
  const edges = leads.map(({ from, to, why }) => ({ from, to, title: why, tone: risks.get(to) ?? "none" }));
  return layOut(column("from"), column("to"), edges);
}

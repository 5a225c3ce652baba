import type { Operation } from "../../openapi/api.js";
import type { Tool } from "../../runtime/plan/tool.js";
import { groupBy } from "../../runtime/text/collections.js";
import { formatAmount, type Overview } from "../overview.js";

interface FlowNode {
  /** Unique in its column. */
  key: string;
  label: string;
  method?: string;
  detail?: string;
  /** A class of the style sheet. */
  tone?: string;
  href?: string;
  /** How many endpoints it stands for. */
  weight?: number;
}

type Placed = FlowNode & { row: number };

/** A diagram with endpoints on the left, tools on the right and curves between. Heights are in rows of text. */
export interface Flow {
  rows: number;
  left: Placed[];
  right: Placed[];
  edges: { from: string; to: string; tone?: string; path: string; width: number }[];
}

/** The rows of space between one tool's endpoints and the next's. */
const GAP = 0.5;
const MAX_BUNDLES = 6;

/**
 * Lays out each endpoint once, beside the first tool that calls it. Endpoints that no listed tool calls are
 * grouped.
 */
export function endpointFlow(operations: Operation[], tools: Tool[], overview: Overview): Flow {
  const flow: Flow = { rows: 0, left: [], right: [], edges: [] };
  for (const [target, sources] of groupBands(operations, tools, overview)) {
    const height = Math.max(sources.length, 1);
    const end = { ...target, row: flow.rows + (height - 1) / 2 };
    const starts = sources.map((source, index) => ({ ...source, row: flow.rows + index }));
    flow.left.push(...starts);
    flow.right.push(end);
    flow.edges.push(...starts.map((start) => edge(start, end)));
    flow.rows += height + GAP;
  }
  const ends = new Map(flow.right.map((end) => [end.key, end]));
  for (const start of flow.left) {
    const others = overview.reach.get(start.key)?.tools.slice(1) ?? [];
    const further = others.flatMap(({ definition }) => ends.get(definition.name) ?? []);
    flow.edges.push(...further.map((end) => edge(start, end)));
  }
  return { ...flow, rows: flow.rows - GAP };
}

function edge(start: Placed, end: Placed): Flow["edges"][number] {
  const [from, to] = [start.row + 0.5, end.row + 0.5];
  const width = Math.min(1.5 + Math.round(2 * Math.log2(start.weight ?? 1)), 18);
  return {
    from: start.key,
    to: end.key,
    tone: end.tone,
    width,
    path: `M0 ${from}C50 ${from} 50 ${to} 100 ${to}`,
  };
}

/** Pairs each tool, and the "uncovered" and "excluded" targets, with the nodes that connect to it. */
function groupBands(operations: Operation[], tools: Tool[], overview: Overview): [FlowNode, FlowNode[]][] {
  const byTarget = groupBy(operations, ({ id }) => {
    const reach = overview.reach.get(id);
    return [reach?.tools[0]?.definition.name ?? `(${reach?.kind})`];
  });
  const reached = tools.map((tool, index): [FlowNode, FlowNode[]] => {
    const { name } = tool.definition;
    const own = byTarget.get(name) ?? [];
    const detail = formatAmount(overview.tools[index]?.tokens ?? 0, "token");
    const target = { key: name, label: name, tone: tool.risk, href: `#tool-${name}`, detail };
    return [target, tool.catalog ? bundleOperations(own, name) : own.map(endpointNode)];
  });
  const unreached = ["uncovered", "excluded"].flatMap((kind): [FlowNode, FlowNode[]][] => {
    const own = byTarget.get(`(${kind})`) ?? [];
    const target = {
      key: `(${kind})`,
      label: kind,
      tone: kind,
      detail: formatAmount(own.length, "endpoint"),
    };
    return own.length > 0 ? [[target, bundleOperations(own, kind)]] : [];
  });
  return [...reached, ...unreached];
}

const endpointNode = ({ id, method, path }: Operation): FlowNode => ({ key: id, label: path, method });

/**
 * Makes a node for each of the largest groups, by tag or by the start of the path, and one node for the rest.
 */
function bundleOperations(operations: Operation[], target: string): FlowNode[] {
  if (operations.length <= MAX_BUNDLES) return operations.map(endpointNode);
  const sizes = new Map<string, number>();
  for (const { tags, path } of operations) {
    const group = tags[0] ?? /^(\/(api|v\d+))*\/[^/.]*/.exec(path)?.[0] ?? path;
    sizes.set(group, (sizes.get(group) ?? 0) + 1);
  }
  const groups = [...sizes].sort(([, a], [, b]) => b - a);
  const rest = groups.length > MAX_BUNDLES ? groups.splice(MAX_BUNDLES - 1) : [];
  if (rest.length > 0)
    groups.push([`${rest.length} other groups`, rest.reduce((sum, [, size]) => sum + size, 0)]);
  return groups.map(([label, weight]) => ({
    key: `${target}: ${label}`,
    label,
    detail: formatAmount(weight, "endpoint"),
    weight,
  }));
}

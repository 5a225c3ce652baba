import type { SurfaceRoute } from "../../emit/surface.js";
import type { Guard, Input, ToolDefinition } from "../../runtime/plan/tool.js";
import { mapValues, own } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import { argumentChanges, breaking, type Change, type Comparers, compatible, riskChanges } from "./change.js";
import type { FullView } from "./read-server.js";

export function toolChanges(before: FullView, after: FullView, comparers: Comparers): Change[] {
  const [oldTools, newTools] = [before.surface.tools, after.surface.tools];
  const kept = Object.entries(oldTools).flatMap(([name, old]) => {
    const now = own(newTools, name);
    if (!now) return [breaking(name, `the tool is gone${successors(old.routes, after)}`)];
    return [
      ...riskChanges(name, old.risk, now.risk),
      ...guardChanges(name, old.guards ?? [], now.guards ?? []),
      ...routeChanges(name, old.routes, now.routes, {
        before,
        after,
        comparers,
        sameRisk: old.risk === now.risk,
      }),
    ];
  });
  const added = Object.entries(newTools).filter(([name]) => !own(oldTools, name));
  return [...kept, ...added.map(([name, { risk }]) => compatible(name, `a new ${risk} tool`))];
}

/** Names the tools that call the same operations, so that a caller can use them instead. */
function successors(routes: SurfaceRoute[], { surface }: FullView): string {
  const wanted = new Set(routes.flatMap((route) => route.operations));
  const tools = Object.entries(surface.tools)
    .filter(([, tool]) => tool.routes.some((route) => route.operations.some((id) => wanted.has(id))))
    .map(([name]) => name);
  return tools.length > 0 ? `; see ${listed(tools)}` : "";
}

interface Sides {
  before: FullView;
  after: FullView;
  comparers: Comparers;
  /**
   * Whether the tool's own risk is unchanged. If it changed, reporting each action's risk would only repeat
   * that.
   */
  sameRisk: boolean;
}

function routeChanges(tool: string, before: SurfaceRoute[], after: SurfaceRoute[], sides: Sides): Change[] {
  const hasActions = (routes: SurfaceRoute[]): boolean => routes.some((route) => route.action !== undefined);
  if (hasActions(before) !== hasActions(after)) {
    return [breaking(tool, `argument action ${hasActions(after) ? "is new and required" : "is gone"}`)];
  }
  const matched = new Set<SurfaceRoute>();
  const kept = before.flatMap((old) => {
    const way = old.action ?? (before.length > 1 ? old.operations[0] : undefined);
    const subject = way === undefined ? tool : `${tool} (${way})`;
    // In a lookup, an old call still works if any route takes it.
    const [nearest] = after
      .filter((now) => now.action === old.action)
      .map((now) => ({ now, changes: compareRoutes(subject, old, now, sides) }))
      .sort((a, b) => weigh(a.changes) - weigh(b.changes));
    if (!nearest) return [breaking(tool, `action ${old.action} is gone${successors([old], sides.after)}`)];
    matched.add(nearest.now);
    return nearest.changes;
  });
  const added = after
    .filter((now) => !matched.has(now))
    .map(({ action, operations }) =>
      action ? `action ${action} is new` : `now also reaches ${listed(operations)}`,
    );
  return [...kept, ...added.map((message) => compatible(tool, message))];
}

const weigh = (changes: Change[]): number =>
  changes.reduce((sum, change) => sum + (change.breaking ? 1000 : 1), 0);

function compareRoutes(subject: string, old: SurfaceRoute, now: SurfaceRoute, sides: Sides): Change[] {
  const [called, calls] = [old, now].map((route) => listed(route.operations.toSorted()) || "a handler");
  return [
    ...(sides.sameRisk ? riskChanges(subject, old.risk, now.risk) : []),
    ...argumentChanges(
      subject,
      resolveInputs(old, sides.before),
      resolveInputs(now, sides.after),
      sides.comparers,
    ),
    ...(called === calls ? [] : [compatible(subject, `calls ${calls}, was ${called}`)]),
  ];
}

const resolveInputs = ({ inputs }: SurfaceRoute, { endpoints }: FullView): Record<string, Input> =>
  mapValues(inputs, ({ from, ...input }) =>
    from ? { ...input, schema: own(endpoints.get(from[0])?.fields, from[1])?.schema } : input,
  );

function guardChanges(tool: string, before: Guard[], after: Guard[]): Change[] {
  const lacking = (guards: Guard[], others: Guard[]): string[] =>
    guards.filter((guard) => !others.some((other) => isAsStrict(other, guard))).map(describeGuard);
  const added = lacking(after, before);
  return [
    ...added.map((guard) => breaking(tool, `now ${guard}`)),
    ...lacking(before, after).map((guard) => compatible(tool, `no longer ${guard}`)),
  ];
}

function isAsStrict(guard: Guard, other: Guard): boolean {
  if (guard.kind === "cap") return other.kind === "cap" && guard.of === other.of && guard.max <= other.max;
  return other.kind === guard.kind && (guard.if === undefined || guard.if === other.if);
}

const describeGuard = (guard: Guard): string =>
  guard.kind === "cap"
    ? `caps ${guard.label} at ${guard.max}`
    : `asks for ${guard.kind === "confirm" ? "confirmation" : "approval"}${guard.if ? ` when ${guard.if}` : ""}`;

/** Lists the changes to a tool's listed definition. `reported` holds the changes already found in this tool. */
export function listingChanges(before: ToolDefinition, after: ToolDefinition, reported: Change[]): Change[] {
  const { name } = before;
  const differs = (key: keyof ToolDefinition): boolean =>
    JSON.stringify(before[key]) !== JSON.stringify(after[key]);
  const isRiskTold = reported.some(({ message }) => message.startsWith("risk "));
  return [
    !isRiskTold &&
      differs("annotations") &&
      compatible(name, `its annotations are now ${JSON.stringify(after.annotations)}`),
    before.outputSchema && !after.outputSchema && breaking(name, "it no longer returns structured content"),
    after.outputSchema && differs("outputSchema") && compatible(name, "its output schema changed"),
    (differs("description") || differs("title")) && compatible(name, "its description changed"),
    reported.length === 0 &&
      differs("inputSchema") &&
      compatible(name, "its arguments are described differently"),
  ].filter((change) => typeof change === "object");
}

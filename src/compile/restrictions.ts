import type { ManifestTool } from "../manifest/tool-schema.js";
import { exceeds, lowestRisk } from "../runtime/plan/endpoint.js";
import type { Restriction } from "../runtime/plan/plan.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Tool } from "../runtime/plan/tool.js";
import { defined, own, pickBy } from "../runtime/text/json.js";
import type { Compilation } from "./compilation.js";
import { isPassedOn } from "./tool/unwrap.js";

/** What the catalog refuses. An operation's own `catalog` key wins over what the tools imply. */
export function findRestrictions(compilation: Compilation, tools: Tool[]): Restriction[] {
  const { manifest, names, endpoints } = compilation;
  const decided = new Map(
    Object.entries(manifest.operations ?? {}).flatMap(([name, { catalog }]) => {
      const id = names.find(name)?.id ?? "";
      return catalog && endpoints.has(id) ? [[id, catalog]] : [];
    }),
  );
  return [
    ...inferRestrictions(compilation, tools).filter(({ operation }) => decided.get(operation) !== "open"),
    ...[...decided].flatMap(([operation, access]) => (access === "closed" ? { operation } : [])),
  ];
}

/** What a listed tool holds back, the catalog must hold back too. */
function inferRestrictions({ manifest, endpoints, api }: Compilation, tools: Tool[]): Restriction[] {
  return tools.flatMap((tool) => {
    const written = own(manifest.tools, tool.definition.name);
    return tool.routes.flatMap((route) => {
      const called = [...new Set(listRouteOperations(route))].flatMap((id) => endpoints.get(id) ?? []);
      // The reads that a guarded workflow makes on its way are not what it guards.
      const guarded = called.some(({ risk }) => risk !== "read")
        ? called.filter(({ risk }) => risk !== "read")
        : called;
      return called.flatMap((endpoint): Restriction[] => {
        const passed = route.steps.find((step) => step.operation === endpoint.id && !step.part)?.with;
        const held =
          isPlain(written) && passed
            ? Object.keys(
                pickBy(
                  endpoint.fields,
                  ({ schema, fixed }, name) =>
                    !isPassedOn(passed[name], schema, api.schemas) && (fixed === undefined || name in passed),
                ),
              )
            : [];
        const isRaised =
          written?.risk !== undefined &&
          guarded.every((one) =>
            exceeds(route.risk, written.risk === "destructive" ? lowestRisk(one) : one.risk),
          );
        const isWhole =
          held.some((name) => passed?.[name] !== undefined) ||
          (guarded.includes(endpoint) && (tool.guards || isRaised));
        const restriction = {
          operation: endpoint.id,
          tool: tool.definition.name,
          arguments: isWhole ? undefined : held,
        };
        return isWhole || held.length > 0 ? [defined(restriction)] : [];
      });
    });
  });
}

const isPlain = (tool?: ManifestTool): boolean => !tool?.steps && !tool?.handler;

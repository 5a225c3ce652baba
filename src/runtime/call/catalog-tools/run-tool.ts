import { Failure, type Hint } from "../../failure.js";
import { type Endpoint, exceeds, lowestRisk, type Values } from "../../plan/endpoint.js";
import { buildRoute } from "../../plan/route.js";
import type { Tool } from "../../plan/tool.js";
import { listed, nearest, shorten } from "../../text/words.js";
import { buildCall, findRunner, getReach } from "../arguments/build-call.js";
import { checkArguments, invalidArguments } from "../arguments/check.js";
import { splitControls } from "../arguments/split-controls.js";
import type { Controls } from "../context/controls.js";
import type { CallContext, Invocation } from "../context/invocation.js";
import { findByName, findOperations } from "./find.js";
import { findWay } from "./way.js";

const PARAMETERS = {
  operation: { schema: { type: "string" }, required: true },
  arguments: { schema: { type: "object" } },
} as const;

/** Makes a catalog call into an ordinary one, or refuses what the manifest and the caller's role rule out. */
export async function buildCatalogInvocation(
  context: CallContext,
  tool: Tool,
  input: Values,
  outer: Controls,
): Promise<Invocation> {
  const { values, issues } = checkArguments(input, PARAMETERS, {});
  if (issues.length > 0) {
    throw invalidArguments(issues, {
      suggestion: "Give operation, and put the operation's own arguments inside arguments.",
    });
  }
  const inner = splitControls(values.arguments);
  const endpoint = await operationNamed(context, String(values.operation));
  refuseIfRuledOut(context, tool, endpoint, inner.values);
  const controls = { ...inner.controls, ...outer };
  return {
    ...context,
    tool,
    route: buildRoute(endpoint),
    given: inner.values,
    controls,
    operation: endpoint.id,
  };
}

async function operationNamed(context: CallContext, name: string): Promise<Endpoint> {
  const { registry, permissions } = context;
  await registry.openCatalog();
  const found = findByName(context, name);
  if (found) return found;
  const ids = registry
    .all()
    .filter((endpoint) => findWay(context, endpoint))
    .map(({ id }) => id);
  const byMeaning = (await findOperations(context, name)).map(({ id }) => id);
  const closest = [...new Set([...nearest(name, ids, 3), ...byMeaning])].slice(0, 5);
  const search = permissions.tools.find(({ catalog }) => catalog === "search")?.definition.name;
  throw new Failure(
    "not_found",
    `There is no operation ${JSON.stringify(shorten(name, 100))} that you can run.`,
    {
      suggestion:
        closest.length > 0 ? `Did you mean ${listed(closest, "or")}?` : "Search for it in other words.",
      next: search
        ? [
            {
              tool: search,
              arguments: { query: closest[0] ?? shorten(name, 100) },
              why: "See what it takes.",
            },
          ]
        : [],
    },
  );
}

function refuseIfRuledOut(context: CallContext, tool: Tool, endpoint: Endpoint, values: Values): void {
  const { permissions, registry } = context;
  const { id, risk } = endpoint;
  const offer = (why: string): Hint[] => {
    const call = buildCall(getReach(context), endpoint, values);
    return call ? [{ ...call, why }] : [];
  };
  if (permissions.hidden.has(id))
    throw new Failure("permission", `${id} is outside the toolsets that you have.`);
  if (exceeds(risk, permissions.maxRisk)) {
    const limit = permissions.maxRisk === "read" ? "only read" : "destroy nothing";
    throw new Failure("permission", `${id} is a ${risk} operation, and here you may ${limit}.`);
  }
  for (const restriction of registry.getRestrictions(id)) {
    const withheld = restriction.arguments?.filter((name) => name in values);
    if (withheld?.length === 0) continue;
    const owner = permissions.tool(restriction.tool)?.definition.name;
    const message = withheld
      ? `${owner ?? restriction.tool} withholds ${listed(withheld)} from ${id}, and so does the catalog.`
      : `${id} runs only through ${owner ?? restriction.tool}, which restricts it.`;
    const suggestion = withheld ? "Leave that out." : owner ? `Call ${owner}.` : "You do not have that tool.";
    throw new Failure("permission", message, { suggestion, next: offer("The same, within its limits.") });
  }
  if (!exceeds(lowestRisk(endpoint), tool.risk)) return;
  const runner = findRunner(getReach(context), endpoint)?.definition.name;
  throw new Failure(
    "permission",
    `${id} is a ${risk} operation, which ${tool.definition.name} does not run.`,
    {
      suggestion: runner ? `Use ${runner}.` : "You have no tool that runs it.",
      next: runner
        ? [
            {
              tool: runner,
              arguments: { operation: id, arguments: values },
              why: "The same call, in the right tool.",
            },
          ]
        : [],
    },
  );
}

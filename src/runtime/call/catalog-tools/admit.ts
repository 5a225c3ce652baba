import { Failure, type Hint } from "../../failure.js";
import { type Endpoint, exceeds, type Values } from "../../plan/endpoint.js";
import { listed, nearest, shorten, words } from "../../text/words.js";
import { buildCall, getReach } from "../arguments/build-call.js";
import type { CallContext } from "../context/invocation.js";
import { findByName, findOperations } from "./find.js";
import { findWay } from "./way.js";

const MAX_NEAREST = 5;

/** The operation that a call or a script names. Where there is none, it throws with the nearest names. */
export async function requireOperation(
  context: CallContext,
  name: string,
  describe?: (closest: Endpoint) => Promise<string>,
): Promise<Endpoint> {
  const { registry, permissions } = context;
  await registry.openCatalog();
  const named = findByName(context, name);
  if (named) return named;
  const ids = registry.all().flatMap((endpoint) => (findWay(context, endpoint) ? endpoint.id : []));
  // In a script, `issues/list-for-repo` is most easily written as `api.issuesListForRepo`.
  const spelling = words(name).join("");
  const [alike, other] = ids.filter((id) => words(id).join("") === spelling);
  if (alike !== undefined && other === undefined) return registry.get(alike);

  const byMeaning = (await findOperations(context, name)).map(({ id }) => id);
  const closest = [...new Set([...nearest(name, ids, 3), ...byMeaning])].slice(0, MAX_NEAREST);
  const search = permissions.tools.find(({ catalog }) => catalog === "search")?.definition;
  const query = closest[0] ?? shorten(name, 100);
  const values = search?.inputSchema.properties.queries ? { queries: [query] } : { query };
  throw new Failure(
    "not_found",
    `There is no operation ${JSON.stringify(shorten(name, 100))} that you can run.`,
    {
      suggestion:
        closest.length > 0 ? `Did you mean ${listed(closest, "or")}?` : "Search for it in other words.",
      signature: closest[0] === undefined ? undefined : await describe?.(registry.get(closest[0])),
      next: search ? [{ tool: search.name, arguments: values, why: "See what it takes." }] : [],
    },
  );
}

/** Throws where the caller's role or a listed tool's restriction keeps this request from the catalog. */
export function refuseIfRuledOut(context: CallContext, endpoint: Endpoint, values: Values): void {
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
    if (restriction.tool === undefined) {
      throw new Failure("permission", `${id} is closed to the catalog.`, {
        suggestion: "Use a listed tool that does this, or tell the user that it cannot be done here.",
        next: offer("The same, within its limits."),
      });
    }
    const owner = permissions.tool(restriction.tool)?.definition.name;
    const message = withheld
      ? `${owner ?? restriction.tool} withholds ${listed(withheld)} from ${id}, and so does the catalog.`
      : `${id} runs only through ${owner ?? restriction.tool}, which restricts it.`;
    const suggestion = withheld ? "Leave that out." : owner ? `Call ${owner}.` : "You do not have that tool.";
    throw new Failure("permission", message, { suggestion, next: offer("The same, within its limits.") });
  }
}

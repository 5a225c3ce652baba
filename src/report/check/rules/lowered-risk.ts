import { inferEndpoints } from "../../../infer/endpoints.js";
import { inferOperations } from "../../../infer/operations/operation-info.js";
import { isReadOnlyPost } from "../../../infer/operations/read-only-post.js";
import type { Place } from "../../../problem.js";
import { type Endpoint, exceeds, lowestRisk, type Risk } from "../../../runtime/plan/endpoint.js";
import { listToolOperations } from "../../../runtime/plan/route.js";
import { createPlanRegistry } from "../../reach.js";
import type { Finding, Rule } from "../rule.js";

export const loweredRisk: Rule = ({ api, source, compiled }) => {
  const { operations = {}, tools = {} } = source.manifest;
  const inferred = new Map<string, Endpoint>();
  for (const endpoint of inferEndpoints(api)) {
    inferred.set(`${endpoint.method} ${endpoint.path}`, endpoint).set(endpoint.id, endpoint);
  }

  const readOnlyPosts = new Set(
    inferOperations(api).flatMap((info) => (isReadOnlyPost(info) ? info.operation.id : [])),
  );

  const forOperations = Object.entries(operations).flatMap(([name, { risk }]) => {
    const endpoint = inferred.get(name);
    if (!risk || !endpoint || !exceeds(lowestRisk(endpoint), risk) || readOnlyPosts.has(endpoint.id))
      return [];
    return finding([endpoint.id, name], endpoint, risk, source.locate(["operations", name, "risk"]));
  });
  if (!compiled) return forOperations;

  const registry = createPlanRegistry(compiled.plan);
  const forTools = compiled.plan.tools.flatMap((tool) => {
    const { name } = tool.definition;
    const risk = tools[name]?.risk;
    // A risk lowered under `operations` is reported once, above, and not again for each tool that calls it.
    const riskiest = listToolOperations(tool)
      .flatMap((id) => inferred.get(id) ?? [])
      .find(({ id, risk: own }) => risk && exceeds(own, risk) && exceeds(lowestRisk(registry.get(id)), risk));
    return risk && riskiest ? finding([name], riskiest, risk, source.locate(["tools", name, "risk"])) : [];
  });
  return [...forOperations, ...forTools];
};

function finding(subjects: string[], { method, path, risk }: Endpoint, lowered: Risk, place: Place): Finding {
  const effect = lowered === "read" ? "clients may run it unasked" : "it asks for no confirmation";
  return {
    subjects,
    place,
    message: `the risk of ${subjects[0]} is lowered from ${risk} to ${lowered} (${method} ${path}), so ${effect}.`,
    remedy: `Remove the line, or if it is right, add "lowered-risk:${subjects[0]}" to \`silence\`.`,
  };
}

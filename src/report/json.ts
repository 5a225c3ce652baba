import { countPlanTokens, countToolCosts, type ToolCost } from "../compile/listing/tokens.js";
import type { ToolCall } from "../runtime/call/arguments/build-call.js";
import { createCaller } from "./calls.js";
import { findLocks } from "./locks.js";
import { findReach, type Reported } from "./reach.js";

export interface JsonReport {
  tokens: number;
  tools: ToolCost[];
  operations: ({ id: string; method: string; path: string } & ({ call: ToolCall } | { excluded: string }))[];
  /** The operations that the catalog refuses, each with the tools that lock it. Absent if there are none. */
  locked?: { operation: string; by: string[] }[];
}

export async function jsonReport(project: Reported): Promise<JsonReport> {
  const { api, plan } = project;
  const reach = findReach(project);
  const callTo = createCaller(project);
  const operations = api.operations.map(({ id, method, path }) => {
    const { tools = [], reason = "no valid call could be made from its schemas" } = reach.get(id) ?? {};
    const call = tools.length > 0 ? callTo(id, tools) : undefined;
    return { id, method, path, ...(call ? { call } : { excluded: reason }) };
  });
  const locked = [...findLocks(plan)].map(([operation, by]) => ({ operation, by }));
  return {
    tokens: await countPlanTokens(plan),
    tools: await countToolCosts(plan),
    operations,
    ...(locked.length > 0 && { locked }),
  };
}

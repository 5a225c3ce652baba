import { planTokens, type ToolCost, toolCosts } from "../compile/listing/tokens.js";
import type { ToolCall } from "../runtime/call/arguments/call-for.js";
import { createCaller } from "./calls.js";
import { type Reported, reachOf } from "./reach.js";

export interface JsonReport {
  tokens: number;
  tools: ToolCost[];
  operations: ({ id: string; method: string; path: string } & ({ call: ToolCall } | { excluded: string }))[];
}

export async function jsonReport(project: Reported): Promise<JsonReport> {
  const { api, plan } = project;
  const reach = reachOf(project);
  const callTo = createCaller(project);
  const operations = api.operations.map(({ id, method, path }) => {
    const { tools = [], reason = "no valid call could be made from its schemas" } = reach.get(id) ?? {};
    const call = tools.length > 0 ? callTo(id, tools) : undefined;
    return { id, method, path, ...(call ? { call } : { excluded: reason }) };
  });
  return { tokens: await planTokens(plan), tools: await toolCosts(plan), operations };
}

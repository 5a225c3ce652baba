import type { Risk } from "../../runtime/plan/endpoint.js";
import type { Plan } from "../../runtime/plan/plan.js";
import { listToolOperations } from "../../runtime/plan/route.js";
import { countTokens } from "../../runtime/text/count-tokens.js";

/** What a model reads before any work starts: the `tools/list` array and the server's instructions. */
export async function countPlanTokens({
  tools,
  instructions,
}: Pick<Plan, "tools" | "instructions">): Promise<number> {
  const list = JSON.stringify(tools.map((tool) => tool.definition));
  return (await countTokens(list)) + (await countTokens(instructions));
}

export interface ToolCost {
  name: string;
  risk: Risk;
  tokens: number;
  operations: string[];
}

export const countToolCosts = ({ tools }: Plan): Promise<ToolCost[]> =>
  Promise.all(
    tools.map(async (tool) => ({
      name: tool.definition.name,
      risk: tool.risk,
      tokens: await countTokens(JSON.stringify(tool.definition)),
      operations: listToolOperations(tool),
    })),
  );

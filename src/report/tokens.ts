import type { Plan } from "../runtime/plan/plan.js";
import { countTokens } from "../runtime/results/tokens.js";

/** What a model reads before any work starts: the `tools/list` array and the server's instructions. */
export async function planTokens({ tools, instructions }: Plan): Promise<number> {
  const list = JSON.stringify(tools.map((tool) => tool.definition));
  return (await countTokens(list)) + (await countTokens(instructions));
}

import { RISKS, type Risk } from "../../../plan/endpoint.js";
import type { Caller } from "../../../types.js";

export interface ScopeGrant extends Pick<Caller, "toolsets"> {
  maxRisk: Risk;
}

/** Maps OAuth scopes to a risk and toolsets. A call is denied unless one of the token's scopes allows it. */
export interface Scopes {
  supported: string[];
  /** Undefined if the scopes allow no tool. */
  toGrant(granted: string[]): ScopeGrant | undefined;
  /** The scopes that grant this access. */
  toScopes(access: ScopeGrant): string[];
  /** Every access that can be asked for, the narrowest first. */
  choices: ScopeGrant[];
}

export function createScopes(prefix: string, toolsets: string[]): Scopes {
  const allTools = `${prefix}all-tools`;
  const riskScope = (risk: Risk): string => prefix + risk;
  const toolsetScope = (name: string): string => `${prefix}toolset:${encodeURIComponent(name)}`;
  const everyToolset = toolsets.length > 0 ? [allTools] : [];
  return {
    supported: [...RISKS.map(riskScope), ...everyToolset, ...toolsets.map(toolsetScope)],
    toGrant(granted) {
      const maxRisk = RISKS.findLast((risk) => granted.includes(riskScope(risk)));
      if (!maxRisk) return undefined;
      if (toolsets.length === 0 || granted.includes(allTools)) return { maxRisk };
      const chosen = toolsets.filter((name) => granted.includes(toolsetScope(name)));
      return chosen.length > 0 ? { maxRisk, toolsets: chosen } : undefined;
    },
    toScopes: (access) => [
      riskScope(access.maxRisk),
      ...(access.toolsets?.map(toolsetScope) ?? everyToolset),
    ],
    choices: RISKS.flatMap((maxRisk) => [
      ...toolsets.map((name) => ({ maxRisk, toolsets: [name] })),
      { maxRisk },
    ]),
  };
}

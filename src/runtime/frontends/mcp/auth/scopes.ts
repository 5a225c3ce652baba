import { RISKS, type Risk } from "../../../plan/endpoint.js";
import type { Caller } from "../../../types.js";

export interface Access extends Pick<Caller, "toolsets"> {
  maxRisk: Risk;
}

/** OAuth scopes, as risk and toolsets. What no scope grants is denied. */
export interface Scopes {
  supported: string[];
  /** Undefined where the scopes open nothing. */
  accessOf(granted: string[]): Access | undefined;
  /** The scopes that grant this access. */
  namesOf(access: Access): string[];
  /** Every access that can be asked for, the narrowest first. */
  choices: Access[];
}

export function createScopes(prefix: string, toolsets: string[]): Scopes {
  const allTools = `${prefix}all-tools`;
  const ofRisk = (risk: Risk): string => prefix + risk;
  const ofToolset = (name: string): string => `${prefix}toolset:${encodeURIComponent(name)}`;
  const everyToolset = toolsets.length > 0 ? [allTools] : [];
  return {
    supported: [...RISKS.map(ofRisk), ...everyToolset, ...toolsets.map(ofToolset)],
    accessOf(granted) {
      const maxRisk = RISKS.findLast((risk) => granted.includes(ofRisk(risk)));
      if (!maxRisk) return undefined;
      if (toolsets.length === 0 || granted.includes(allTools)) return { maxRisk };
      const chosen = toolsets.filter((name) => granted.includes(ofToolset(name)));
      return chosen.length > 0 ? { maxRisk, toolsets: chosen } : undefined;
    },
    namesOf: (access) => [ofRisk(access.maxRisk), ...(access.toolsets?.map(ofToolset) ?? everyToolset)],
    choices: RISKS.flatMap((maxRisk) => [
      ...toolsets.map((name) => ({ maxRisk, toolsets: [name] })),
      { maxRisk },
    ]),
  };
}

import { buildCatalogTools } from "../compile/catalog.js";
import { inferEndpoints } from "../infer/endpoints.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import { defined } from "../runtime/text/json.js";
import { draftAuth } from "./auth.js";
import { fitToBudget } from "./budget.js";
import { draftInstructions } from "./describe/instructions.js";
import { deriveServerName } from "./describe/server-name.js";
import { draftTools } from "./describe/tools.js";
import { draftEntities } from "./entities.js";
import { groupByResource } from "./group/by-resource.js";
import { makeRoomForRequests } from "./group/for-requests.js";
import { useSpareRoom } from "./group/spare-room.js";
import { HEADING, writeComments } from "./render/comments.js";
import { renderManifest } from "./render/yaml.js";
import { draftRiskOverrides, RISK_OVERRIDES_COMMENT } from "./risk-overrides.js";
import { findCandidates } from "./select/candidates.js";
import { matchRequests, type Request } from "./select/requests.js";
import { rankResources } from "./select/resources.js";
import { applyScope, type ScopeOptions } from "./select/scope.js";
import { draftConstants } from "./shape/constants.js";

export interface DraftOptions extends ScopeOptions {
  /** The server's name. Where absent, it comes from the API's title. */
  name?: string;
  /** The catalog's tools count too. Above 15, the budget of tokens grows with it. */
  maxTools?: number;
  /** What the API's users ask for, in their own words. The tools for these are listed first. */
  requests?: string[];
  /** Is given a sentence about each of `requests` that got no tool. */
  onNotice?: (notice: string) => void;
  /** Set where the spec's faults were just shown to the owner, so that `check` need not repeat them. */
  silenceSpecFaults?: boolean;
}

export const MAX_TOOLS = 15;
export const MAX_TOKENS = 8000;

/** A first manifest for an API, as YAML. Throws `Problems` where the options leave no operation. */
export async function draftManifest(api: Api, options: DraftOptions): Promise<string> {
  const { spec, name = deriveServerName(api.title, spec), maxTools = MAX_TOOLS } = options;
  const { endpoints: inScope, exclude } = applyScope(api, inferEndpoints(api), options);
  const { endpoints, operations } = draftRiskOverrides(api, inScope);
  const { auth, credentials, comment: authComment } = draftAuth(api, endpoints);
  const constants = draftConstants(endpoints, credentials, api.schemas);
  const candidates = findCandidates(api, endpoints, [...credentials, ...Object.keys(constants)]);
  const resources = rankResources(candidates.filter(({ audience }) => audience === "everyday"));
  const requests = matchRequests(options.requests ?? [], candidates, api);
  const entities = draftEntities(api, endpoints);
  const catalogSize = buildCatalogTools(endpoints).length;
  const hasCatalog = catalogSize <= maxTools || candidates.length === 0;

  // Shorter schemas nearly always meet the budget. Only very long descriptions cost a tool.
  for (let limit = Math.max(0, maxTools - (hasCatalog ? catalogSize : 0)); ; limit--) {
    const usual = groupByResource(resources, limit);
    const groups = useSpareRoom(makeRoomForRequests(usual, requests, resources, limit), candidates, limit);
    const tools = draftTools(groups, requests, { api, endpoints, server: name });
    const hasEntities = Object.keys(entities).length > 0;
    const manifest: Manifest = defined({
      version: 1,
      name,
      spec,
      instructions: draftInstructions(api.title, { groups, resources, hasCatalog, hasEntities }),
      auth: unlessEmpty(auth),
      arguments: unlessEmpty(constants),
      tools: unlessEmpty(Object.fromEntries(tools.map((one) => [one.name, one.tool]))),
      catalog: hasCatalog || undefined,
      scripts: hasCatalog || undefined,
      exclude: unlessEmpty(exclude),
      entities: unlessEmpty(entities),
      operations: unlessEmpty(operations),
      settings: { maskSecrets: true },
      silence: options.silenceSpecFaults ? ["spec-fault"] : undefined,
    });
    const fitted = await fitToBudget(api, manifest, MAX_TOKENS * Math.max(1, maxTools / MAX_TOOLS));
    if (!fitted) continue;
    for (const request of requests.filter(({ text }) => !tools.some(({ served }) => served.includes(text))))
      options.onNotice?.(explainUnplaced(request));
    const comments = {
      ...writeComments(fitted, tools, endpoints.length),
      auth: authComment,
      operations: RISK_OVERRIDES_COMMENT,
    };
    return renderManifest(fitted, HEADING, comments);
  }
}

const explainUnplaced = ({ text, matches }: Request): string =>
  matches.length === 0
    ? `No operation matches the request ${JSON.stringify(text)}. Reword it in the API's terms, or add a tool for it.`
    : `There is no room for a tool for the request ${JSON.stringify(text)}. Allow more tools, or add one for it.`;

const unlessEmpty = <Value extends object>(value: Value): Value | undefined =>
  Object.keys(value).length > 0 ? value : undefined;

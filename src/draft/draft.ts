import { buildCatalogTools } from "../compile/catalog.js";
import { inferEndpoints } from "../infer/endpoints.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import type { Endpoint } from "../runtime/plan/endpoint.js";
import { defined } from "../runtime/text/json.js";
import { draftAuth } from "./auth.js";
import { fitToBudget } from "./budget.js";
import { draftInstructions } from "./describe/instructions.js";
import { deriveServerName } from "./describe/server-name.js";
import { draftTools } from "./describe/tools.js";
import { draftEntities } from "./entities.js";
import { groupAll, groupBest } from "./group/choose.js";
import type { Group } from "./group/group.js";
import { HEADING, writeComments } from "./render/comments.js";
import { renderManifest } from "./render/yaml.js";
import { findCandidates } from "./select/candidates.js";
import { type Ranking, rank } from "./select/ranking.js";
import { applyScope, type ScopeOptions } from "./select/scope.js";

export interface DraftOptions extends ScopeOptions {
  /** The server's name. Where absent, it comes from the API's title. */
  name?: string;
  /** The catalog's tools count too. Above 15, the budget of tokens grows with it. */
  maxTools?: number;
}

export const MAX_TOOLS = 15;
export const MAX_TOKENS = 8000;

/** A first manifest for an API, as YAML. Throws `Problems` where the options leave no operation. */
export async function draftManifest(api: Api, options: DraftOptions): Promise<string> {
  const { spec, name = deriveServerName(api.title, spec), maxTools = MAX_TOOLS } = options;
  const { endpoints, exclude } = applyScope(api, inferEndpoints(api), options);
  const { auth, credentials, comment } = draftAuth(api, endpoints);
  const ranking = rank(findCandidates(api, endpoints, credentials), api);

  // Shorter schemas nearly always do; only long descriptions in a costly script take tools away.
  for (let limit = maxTools; ; limit--) {
    const { groups, catalog } = layOut(ranking, endpoints, limit);
    const tools = draftTools(groups, api, name);
    const entities = draftEntities(api, endpoints);
    const manifest: Manifest = defined({
      version: 1,
      name,
      spec,
      instructions: draftInstructions(
        api.title,
        groups,
        catalog ? ranking.leading : [],
        Object.keys(entities),
      ),
      auth: unlessEmpty(auth),
      entities: unlessEmpty(entities),
      tools: unlessEmpty(Object.fromEntries(tools.map((one) => [one.name, one.tool]))),
      catalog: catalog || undefined,
      exclude: unlessEmpty(exclude),
    });
    const fitted = await fitToBudget(api, manifest, MAX_TOKENS * Math.max(1, maxTools / MAX_TOOLS));
    if (fitted)
      return renderManifest(fitted, HEADING, {
        ...writeComments(fitted, tools, endpoints.length),
        auth: comment,
      });
  }
}

/** Every operation in a tool where they fit, or else the best beside a catalog, where that fits. */
function layOut(
  ranking: Ranking,
  endpoints: Endpoint[],
  limit: number,
): { groups: Group[]; catalog: boolean } {
  const isAllListable = ranking.leading.length === endpoints.length;
  const whole = isAllListable ? groupAll(ranking, limit) : undefined;
  if (whole) return { groups: whole, catalog: false };
  const room = limit - buildCatalogTools(endpoints).length;
  if (room < 0) return { groups: groupBest(ranking, limit), catalog: false };
  return {
    groups: (isAllListable ? undefined : groupAll(ranking, room)) ?? groupBest(ranking, room),
    catalog: true,
  };
}

const unlessEmpty = <Value extends object>(value: Value): Value | undefined =>
  Object.keys(value).length > 0 ? value : undefined;

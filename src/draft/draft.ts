import { basename } from "node:path";
import { inferEndpoints } from "../infer/endpoints.js";
import { isVersion, wordSet } from "../infer/nouns.js";
import type { Manifest } from "../manifest/schema.js";
import type { Api } from "../openapi/api.js";
import { defined } from "../runtime/json.js";
import { draftAuth } from "./auth.js";
import { candidatesOf } from "./candidates.js";
import { draftEntities } from "./entities.js";
import { groupAll, groupBest } from "./groups.js";
import { draftInstructions } from "./instructions.js";
import { rank } from "./ranking.js";
import { renderManifest } from "./render.js";
import { type ScopeOptions, scopeOf } from "./scope.js";
import { identifier } from "./text.js";
import { draftTools } from "./tools.js";

export interface DraftOptions extends ScopeOptions {
  /** The server's name. Where absent, it comes from the API's title. */
  name?: string;
  /** The catalog's tools count too. */
  maxTools?: number;
}

const MAX_TOOLS = 15;

/** A first manifest for an API, as YAML. */
export async function draftManifest(api: Api, options: DraftOptions): Promise<string> {
  const { endpoints, exclude } = scopeOf(api, inferEndpoints(api), options);
  const { auth } = draftAuth(api, endpoints);
  const bound = Object.values(auth).flatMap((one) => one.parameter ?? []);
  const ranking = rank(candidatesOf(api, endpoints, bound), api);
  const candidates = ranking.leading;
  const limit = options.maxTools ?? MAX_TOOLS;
  const whole = candidates.length === endpoints.length ? groupAll(ranking, limit) : undefined;
  const room = limit - 1 - new Set(endpoints.map(({ risk }) => risk)).size;
  const groups = whole ?? groupAll(ranking, room) ?? groupBest(ranking, room);
  const entities = draftEntities(groups, candidates, api);
  const filled = <T extends object>(value: T): T | undefined =>
    Object.keys(value).length > 0 ? value : undefined;
  const manifest: Manifest = defined({
    version: 1,
    name: options.name ?? serverName(api, options.spec),
    spec: options.spec,
    instructions: draftInstructions(api.title.replace(/\.$/, ""), groups, candidates, Object.keys(entities)),
    auth: filled(auth),
    entities: filled(entities),
    tools: filled(Object.fromEntries(draftTools(groups, api, "srv").map(({ name, tool }) => [name, tool]))),
    catalog: whole ? undefined : true,
    exclude: filled(exclude),
  });
  return renderManifest(manifest, "yaml-language-server: $schema=./intentgen.schema.json", {});
}

const FILLER = wordSet(
  "api apis rest restful web http the openapi swagger public specification documentation docs reference for of and client",
);

/** "GitHub v3 REST API" → "github". */
function serverName({ title }: Api, spec: string): string {
  const telling = (text: string): string[] =>
    identifier([text])
      .split("_")
      .filter((word) => /^[a-z]/.test(word) && !FILLER.has(word) && !isVersion(word));
  const words = [title.split(/ [-–|] |[:(]/)[0] ?? "", title, basename(spec).replace(/\.\w+$/, "")].map(
    telling,
  );
  return (
    words
      .find((some) => some.length > 0)
      ?.slice(0, 3)
      .join("_") ?? "api"
  );
}

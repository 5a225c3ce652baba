import type { Compiled } from "../compile/compiled.js";
import { ALL_SETTINGS } from "../runtime/all-settings.js";
import { extractUsecase } from "../runtime/frontends/cli/help.js";
import { canLogIn, listConnectionVariables } from "../runtime/http/variables.js";
import { nameDefaultVariable } from "../runtime/plan/defaults.js";
import type { Plan } from "../runtime/plan/plan.js";
import { listRouteOperations } from "../runtime/plan/route.js";
import type { Tool } from "../runtime/plan/tool.js";
import { variableName } from "../runtime/settings.js";
import { own } from "../runtime/text/json.js";
import { listed, shorten } from "../runtime/text/words.js";
import { buildClientSettings } from "./clients.js";
import type { HandlerSite } from "./handlers/locate.js";
import { createUniqueNamer, pascalCase, slugify, toFileStem, toIdentifier } from "./names.js";
import { line } from "./templates.js";

export interface ToolView {
  /** Its routes are long and are made from the manifest by rule, so they go into a data file. */
  tool: Omit<Tool, "routes">;
  /** The name of the tool's file, without its extension. */
  stem: string;
  binding: string;
  module: string;
  usecase: string;
  calls: { request: string; id?: string; actions: string }[];
  handlerFile?: string;
}

export function buildToolViews({ plan, source }: Compiled, handlers: HandlerSite[]): ToolView[] {
  const [freeStem, freeBinding] = [createUniqueNamer(), createUniqueNamer()];
  const requests = new Map(plan.endpoints.map(({ id, method, path }) => [id, `${method} ${path}`]));
  const handlerFiles = new Map(handlers.flatMap(({ path, users }) => users.map(({ tool }) => [tool, path])));
  return plan.tools.map((tool) => {
    const { name, description } = tool.definition;
    const stem = freeStem(toFileStem(name));
    const camel = `${pascalCase(name)}Tool`.replace(/^./, (first) => first.toLowerCase());
    const { routes, ...withoutRoutes } = tool;
    const listActions = (id: string): string[] =>
      routes.flatMap((route) => (listRouteOperations(route).includes(id) && route.action) || []);
    return {
      tool: withoutRoutes,
      stem,
      binding: freeBinding(toIdentifier(camel)),
      module: `./tools/${stem}.js`,
      usecase: own(source.manifest.tools, name)?.usecase ?? extractUsecase(description),
      calls: [...new Set(routes.flatMap(listRouteOperations))].map((id) => {
        const request = requests.get(id) ?? id;
        return { request, id: request === id ? undefined : id, actions: listActions(id).join(", ") };
      }),
      handlerFile: handlerFiles.get(tool),
    };
  });
}

/** What the README, the clients' settings and .env.example say about setting the server up. */
export function buildSetupView(plan: Plan, fullTitle: string): object {
  const title = fullTitle.replace(/\.$/, "");
  const key = slugify(plan.name);
  const overrides = ["baseUrl", "tokenUrl", "authorizationUrl"].map((name) =>
    variableName(plan.prefix, name),
  );
  const connection = listConnectionVariables(plan);
  const passedOn = connection.filter(({ name, required }) => required || !overrides.includes(name));
  const hasUsualCredential = passedOn.some(({ name, usual }) => usual && !overrides.includes(name));
  const asked = passedOn.filter(({ usual }) => usual || !hasUsualCredential);
  const settings = Object.entries(ALL_SETTINGS).map(([name, { about, oneOf, default: preset }]) => ({
    name: variableName(plan.prefix, name),
    about: oneOf ? `${about} One of ${listed(oneOf, "or")}.` : about,
    value: String(plan.settings[name] ?? preset),
  }));
  const defaults = Object.entries(plan.defaults ?? {}).map(([name, value]) => ({
    name: nameDefaultVariable(plan.prefix, name),
    about: `The ${name} that is sent where a call gives none.`,
    value: typeof value === "string" ? value : JSON.stringify(value),
  }));
  return {
    key,
    title,
    packageName: key.endsWith("-mcp") ? key : `${key}-mcp`,
    description: `An MCP server for ${line(title)}.`,
    connection,
    usual: connection.filter((variable) => variable.usual),
    lessUsual: connection.filter((variable) => !variable.usual),
    hasChoice: Object.keys(plan.credentials).length > 1,
    asked,
    settings: [...defaults, ...settings],
    clients: buildClientSettings(key, passedOn, asked),
  };
}

/** The limits of a skill's front matter: https://agentskills.io/specification */
const MAX_SKILL_NAME = 64;
const MAX_SKILL_DESCRIPTION = 1024;

interface SkillView {
  name: string;
  description: string;
  /** The names of the catalog's tools for its examples. */
  catalog?: { search: string; run: string };
  hasLogin: boolean;
}

/** What the skill that teaches `dist/cli.js` says about itself. */
export function buildSkillView({ name, tools, instructions, credentials }: Plan, title: string): SkillView {
  const [search, run] = ["search", "run"].map(
    (kind) => tools.find(({ catalog }) => catalog === kind)?.definition.name,
  );
  const description = `Use when a task needs data from ${title}, or changes it. Runs its tools from a shell. ${instructions}`;
  return {
    name: slugify(name).slice(0, MAX_SKILL_NAME).replace(/-$/, ""),
    // Some agents reject a description that contains a tag.
    description: shorten(line(description.replace(/<[^<>]*>|[<>]/g, " ")), MAX_SKILL_DESCRIPTION),
    catalog: search && run ? { search, run } : undefined,
    hasLogin: Object.values(credentials).some(canLogIn),
  };
}

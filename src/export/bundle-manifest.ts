import { slugify } from "../emit/names.js";
import type { Project } from "../project.js";
import { listConnectionVariables } from "../runtime/http/variables.js";
import { own } from "../runtime/text/json.js";
import { words } from "../runtime/text/words.js";

export const SERVER_FOLDER = "server";

/** The bundle's manifest.json: https://github.com/modelcontextprotocol/mcpb/blob/main/MANIFEST.md */
export function buildBundleManifest({ api, plan, source }: Pick<Project, "api" | "plan" | "source">): object {
  const title = api.title || plan.name;
  const entryPoint = `${SERVER_FOLDER}/index.js`;
  const variables = listConnectionVariables(plan).map((variable) => ({
    ...variable,
    key: variable.name.slice(plan.prefix.length + 1).toLowerCase(),
  }));
  const questions = variables.map(({ key, about, secret, required }) => [
    key,
    {
      type: "string",
      title: formatTitle(key),
      description: about,
      sensitive: secret,
      required,
      // Without a default, a question left blank reaches the server as the text of its placeholder.
      ...(!required && { default: "" }),
    },
  ]);
  return {
    manifest_version: "0.3",
    name: slugify(plan.name),
    display_name: title,
    version: "1.0.0",
    description: `An MCP server for ${title}.`,
    author: { name: title },
    server: {
      type: "node",
      entry_point: entryPoint,
      mcp_config: {
        command: "node",
        args: [`\${__dirname}/${entryPoint}`],
        env: Object.fromEntries(variables.map(({ name, key }) => [name, `\${user_config.${key}}`])),
      },
    },
    tools: plan.tools.map(({ definition: { name, description } }) => ({
      name,
      description: own(source.manifest.tools, name)?.usecase ?? description,
    })),
    prompts_generated: plan.prompts.length > 0,
    compatibility: { runtimes: { node: ">=20.0.0" } },
    user_config: Object.fromEntries(questions),
  };
}

/** `api_key` → "API key". */
function formatTitle(key: string): string {
  const text = words(key).join(" ");
  return text.replace(/\b(api|url|id)\b|^./g, (part) => part.toUpperCase());
}

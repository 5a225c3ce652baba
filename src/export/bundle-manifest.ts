import { slugify } from "../emit/names.js";
import type { Project } from "../project.js";
import { HTTP_SETTINGS } from "../runtime/http/settings.js";
import { listConnectionVariables, listCredentialParts, type Variable } from "../runtime/http/variables.js";
import type { Credential } from "../runtime/plan/endpoint.js";
import type { Plan } from "../runtime/plan/plan.js";
import { variableName } from "../runtime/settings.js";
import { own } from "../runtime/text/json.js";
import { words } from "../runtime/text/words.js";

export const SERVER_FOLDER = "server";

/** The bundle's manifest.json: https://github.com/modelcontextprotocol/mcpb/blob/main/MANIFEST.md */
export function buildBundleManifest({ api, plan, source }: Pick<Project, "api" | "plan" | "source">): object {
  const title = api.title || plan.name;
  const entryPoint = `${SERVER_FOLDER}/index.js`;
  const variables = listQuestions(plan).map((variable) => ({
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

/** The variables to ask for. An app does not start a server while a required one is blank. */
function listQuestions(plan: Plan): Omit<Variable, "usual">[] {
  const credentials = Object.values(plan.credentials);
  const mayBeBlank = credentials.flatMap((credential) => {
    const suffixes = listCredentialParts(credential).map(({ suffix }) => suffix);
    // With OAuth, any one of an access token, a refresh token and a client's credentials is enough.
    const optional = suffixes.filter((suffix) => suffix === "_PASSWORD" || fetchesTokens(credential));
    return optional.map((suffix) => `${plan.prefix}_${credential.variable}${suffix}`);
  });
  const name = variableName(plan.prefix, "tokenFile");
  const tokenFile = { name, about: HTTP_SETTINGS.tokenFile.about, secret: false, required: false };
  return [
    ...listConnectionVariables(plan).map((one) =>
      mayBeBlank.includes(one.name) ? { ...one, required: false } : one,
    ),
    ...(credentials.some(fetchesTokens) ? [tokenFile] : []),
  ];
}

const fetchesTokens = (credential: Credential): boolean =>
  listCredentialParts(credential).some(({ suffix }) => suffix === "_REFRESH_TOKEN");

/** `api_key` → "API key". */
function formatTitle(key: string): string {
  const text = words(key).join(" ");
  return text.replace(/\b(api|url|id)\b|^./g, (part) => part.toUpperCase());
}

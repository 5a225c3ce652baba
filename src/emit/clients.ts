import type { Variable } from "../runtime/http/variables.js";

const PLACEHOLDER = "/path/to/server/dist/index.js";

/** Each client's settings for a server. They refer to variables in that client's way, and hold no value. */
export function buildClientSettings(key: string, variables: Variable[]): Record<string, unknown> {
  const launch = (entry: string, reference: (variable: Variable) => string): object => ({
    command: "node",
    args: [entry],
    env: Object.fromEntries(variables.map((variable) => [variable.name, reference(variable)])),
  });
  // Without `:-`, Claude Code passes an unset variable on as the text `${NAME}`.
  const shell = ({ name }: Variable): string => `\${${name}:-}`;
  return {
    project: { mcpServers: { [key]: launch("dist/index.js", shell) } },
    desktop: { mcpServers: { [key]: launch(PLACEHOLDER, () => "") } },
    cursor: { mcpServers: { [key]: launch(PLACEHOLDER, ({ name }) => `\${env:${name}}`) } },
    vscode: {
      inputs: variables.map(({ name, secret }) => ({
        id: name,
        type: "promptString",
        description: name,
        password: secret,
      })),
      servers: { [key]: { type: "stdio", ...launch(PLACEHOLDER, ({ name }) => `\${input:${name}}`) } },
    },
    codexVariables: variables.map(({ name }) => name),
  };
}

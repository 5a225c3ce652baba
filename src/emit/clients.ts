import type { Variable } from "../runtime/http/variables.js";

const PLACEHOLDER = "/path/to/server/dist/index.js";

/** Each client's settings. They hold no value, and ask a person to fill in only the `usual` variables. */
export function buildClientSettings(
  key: string,
  all: Variable[],
  usual: Variable[],
): Record<string, unknown> {
  const launch = (entry: string, reference: (variable: Variable) => string, variables = usual): object => ({
    command: "node",
    args: [entry],
    env: Object.fromEntries(variables.map((variable) => [variable.name, reference(variable)])),
  });
  // Without `:-`, Claude Code passes an unset variable on as the text `${NAME}`.
  const shell = ({ name }: Variable): string => `\${${name}:-}`;
  return {
    project: { mcpServers: { [key]: launch("dist/index.js", shell, all) } },
    desktop: { mcpServers: { [key]: launch(PLACEHOLDER, () => "") } },
    cursor: {
      mcpServers: { [key]: { type: "stdio", ...launch(PLACEHOLDER, ({ name }) => `\${env:${name}}`) } },
    },
    vscode: {
      inputs: usual.map(({ name, about, secret }) => ({
        id: name,
        type: "promptString",
        description: `${name}: ${about}`,
        password: secret,
      })),
      servers: { [key]: { type: "stdio", ...launch(PLACEHOLDER, ({ name }) => `\${input:${name}}`) } },
    },
    codexVariables: all.map(({ name }) => name),
  };
}

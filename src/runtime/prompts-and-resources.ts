import type { Permissions } from "./call/context/permissions.js";
import { Failure, type FailureReport } from "./failure.js";
import type { Values } from "./plan/endpoint.js";
import type { McpResource, Prompt } from "./plan/plan.js";
import { matchTemplate } from "./plan/uri-template.js";
import { own } from "./text/json.js";
import { didYouMean, listed } from "./text/words.js";
import type { ToolResult } from "./types.js";

/** JMESPath would slow the server's start, so it is loaded on first use. */
const loadExpressions = () => import("./plan/expression.js");

export async function fillPrompt(prompts: Prompt[], name: string, inputs: Values): Promise<string> {
  const prompt = prompts.find((candidate) => candidate.name === name);
  if (!prompt) {
    const known = prompts.map((candidate) => candidate.name);
    throw new Failure(
      "not_found",
      `There is no prompt called "${name}". ${didYouMean(name, known, "")}`.trim(),
    );
  }
  const missing = prompt.arguments.filter((argument) => argument.required && !own(inputs, argument.name));
  if (missing.length === 0) return (await loadExpressions()).renderText(prompt.text, { inputs });
  throw new Failure(
    "validation",
    `The prompt ${name} needs ${listed(missing.map((argument) => argument.name))}.`,
  );
}

export async function readResource(
  resources: McpResource[],
  access: Permissions,
  uri: string,
  callTool: (name: string, input: Values) => Promise<ToolResult>,
): Promise<string> {
  const exactFirst = [...resources.filter((resource) => resource.uri === uri), ...resources];
  for (const resource of exactFirst) {
    const inputs = matchTemplate(resource.uri, uri);
    const tool = access.tool(resource.tool);
    if (!inputs || !tool) continue;
    const { render } = await loadExpressions();
    const input = { ...inputs, ...(render(resource.arguments ?? {}, { inputs }) as Values) };
    const { content, isError } = await callTool(tool.definition.name, input);
    const text = content[0]?.type === "text" ? content[0].text : "";
    if (!isError) return text;
    const report = JSON.parse(text) as FailureReport;
    throw new Failure(report.errorCategory, report.message, report);
  }
  throw new Failure("not_found", `There is no resource at ${uri}.`);
}

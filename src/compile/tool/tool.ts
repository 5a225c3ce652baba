import type { Path } from "../../manifest/location.js";
import type { ManifestHint, ManifestTool } from "../../manifest/tool-schema.js";
import type { OperationRegistry } from "../../runtime/plan/operation-registry.js";
import type { HintTemplate, Tool, ToolDefinition } from "../../runtime/plan/tool.js";
import { defined } from "../../runtime/text/json.js";
import { listed } from "../../runtime/text/words.js";
import type { Compilation } from "../compilation.js";
import { asExpression } from "../expressions.js";
import { defineTool, MAX_SCHEMA_BYTES } from "../listing/definition.js";
import { describeTool } from "../listing/description.js";
import { compileErrorWordings } from "../overrides.js";
import { withAggregation } from "./aggregate.js";
import { checkExpressions } from "./check-expressions.js";
import { showCompounds, withCompounds } from "./compounds.js";
import { withExamples } from "./examples.js";
import { compileGuards } from "./guards.js";
import { checkLookups } from "./lookups.js";
import { withMany } from "./many.js";
import { withMerge } from "./merge.js";
import { compilePlainRoutes } from "./plain-routes.js";
import { settleRisk } from "./risk.js";
import { compileWorkflow } from "./workflow.js";

const FORMS = ["operation", "lookup", "actions", "steps", "handler"] as const;

/** The forms that each of these keys can go with. */
const COMPANIONS: Partial<Record<keyof ManifestTool, (typeof FORMS)[number][]>> = {
  include: ["operation", "lookup"],
  arguments: ["operation", "lookup", "actions"],
  unwrap: ["operation", "lookup", "actions"],
  aggregate: ["operation", "lookup", "actions"],
  merge: ["operation", "actions"],
  many: ["operation", "lookup", "actions", "steps"],
  inputs: ["steps", "handler"],
  result: ["operation", "lookup", "actions", "steps"],
};

/** Returns undefined where the tool has errors that leave nothing to build on. They are in the diagnostics. */
export function compileTool(
  compilation: Compilation,
  registry: OperationRegistry,
  name: string,
  written: ManifestTool,
): Tool | undefined {
  const { diagnostics } = compilation;
  const path = ["tools", name];
  if (!/^[A-Za-z][\w-]{0,39}$/.test(name)) {
    diagnostics.error(
      path,
      `clients refuse the tool name ${JSON.stringify(name)}.`,
      "Use up to 40 letters, digits and _, a letter first.",
      "key",
    );
  }
  if (!hasOneForm(compilation, written, path)) return undefined;
  const found =
    written.steps || written.handler
      ? [compileWorkflow(compilation, written, path)]
      : withMerge(compilation, written, compilePlainRoutes(compilation, written, path), path);
  if (found.length === 0) return undefined;

  const extended = written.aggregate ? withAggregation(compilation, written, found, path) : found;
  const shaped = withCompounds(compilation, written, extended, path).map((route) =>
    defined({ ...route, result: written.result ?? route.result }),
  );
  for (const route of shaped) checkLookups(compilation, route, path);
  const repeated = withMany(compilation, registry, written, shaped, path);
  const { risk, routes } = settleRisk(compilation, written, repeated, path);
  const parts = defined({
    risk,
    routes: withExamples(compilation, registry, written, routes, path),
    fields: written.fields,
    summary: written.summary,
    preview: written.preview,
    next: written.next?.map(hintTemplate),
    hints: written.hints === false ? [] : written.hints,
    undo: written.undo && hintTemplate(written.undo),
    guards: compileGuards(compilation, written, path),
    errors: compileErrorWordings(written.errors),
    maxRequests: written.maxRequests,
  });
  const description = describeTool(compilation, registry, showTool(parts, written, registry), written, path);
  const tool = {
    definition: listTool(compilation, registry, { name, description }, parts, written),
    ...parts,
  };
  checkExpressions(compilation, tool, written, path);
  return tool;
}

/** A compiled tool's entry in `tools/list`, within the manifest's limits. */
export function listTool(
  compilation: Compilation,
  registry: OperationRegistry,
  { name, description }: Pick<ToolDefinition, "name" | "description">,
  tool: Omit<Tool, "definition">,
  written: ManifestTool,
): ToolDefinition {
  const { manifest } = compilation;
  const limits = {
    maxBytes: written.maxSchemaBytes ?? manifest.maxSchemaBytes ?? MAX_SCHEMA_BYTES,
    maxArguments: written.maxArguments ?? manifest.maxArguments,
  };
  return defineTool(
    compilation,
    registry,
    name,
    description,
    showTool(tool, written, registry),
    written,
    limits,
  );
}

const showTool = (
  tool: Omit<Tool, "definition">,
  written: ManifestTool,
  registry: OperationRegistry,
): Omit<Tool, "definition"> => ({
  ...tool,
  routes: tool.routes.map((route) => showCompounds(route, written, registry)),
});

const hintTemplate = (hint: ManifestHint): HintTemplate =>
  defined({ ...hint, if: hint.if && asExpression(hint.if) });

function hasOneForm({ diagnostics }: Compilation, tool: ManifestTool, path: Path): boolean {
  const [form, second] = FORMS.filter((key) => tool[key] !== undefined);
  const quoted = (keys: readonly string[]): string =>
    listed(
      keys.map((key) => `\`${key}\``),
      "or",
    );
  if (form === undefined || (tool.actions && Object.keys(tool.actions).length === 0)) {
    diagnostics.error(path, `${path[1]} calls nothing.`, `Give it ${quoted(FORMS)}.`);
    return false;
  }
  if (second !== undefined) {
    diagnostics.error(
      [...path, second],
      `${path[1]} has both \`${form}\` and \`${second}\`.`,
      "Keep one form.",
      "key",
    );
    return false;
  }
  for (const [key, forms] of Object.entries(COMPANIONS)) {
    if (!(key in tool) || forms.includes(form)) continue;
    diagnostics.error(
      [...path, key],
      `\`${key}\` does not go with \`${form}\`.`,
      `It goes with ${quoted(forms)}.`,
      "key",
    );
  }
  return true;
}

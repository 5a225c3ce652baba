import { createHash } from "node:crypto";
import Handlebars from "handlebars";
import { readOwnFolder } from "../../emit/own-files.js";
import { inferEndpoints } from "../../infer/endpoints.js";
import { prose } from "../../openapi/prose.js";
import { findLeads } from "../leads.js";
import { buildOverview, formatAmount, formatFigure } from "../overview.js";
import type { Reported } from "../reach.js";
import { endpointFlow } from "./flow.js";
import { leadTable } from "./lead-table.js";
import { toolCard } from "./tool-card.js";

/**
 * Renders the report as one self-contained page. Handlebars escapes all text from the spec and the manifest.
 */
export async function reportPage(project: Reported): Promise<string> {
  const { api, plan } = project;
  const overview = await buildOverview(project);
  const { reach, tokens, baseline } = overview;
  const leads = findLeads(plan);
  const assets = readOwnFolder("templates/report", "");
  const script = assets.get("page.js") ?? "";

  const handlebars = Handlebars.create();
  handlebars.registerHelper({ figure: formatFigure, amount: formatAmount });
  return handlebars.compile(assets.get("page.hbs"))({
    ...overview,
    name: plan.name,
    title: api.title.toLowerCase() !== plan.name && prose(api.title, 120),
    instructions: plan.instructions,
    style: assets.get("page.css"),
    script,
    scriptHash: createHash("sha256").update(script).digest("base64"),
    bars: { before: share(baseline, tokens), after: share(tokens, baseline) },
    flow: endpointFlow(api.operations, plan.tools, overview),
    leadTable: leadTable(plan.tools, leads),
    cards: plan.tools.map((tool, index) => toolCard(tool, overview.tools[index], leads)),
    operations: inferEndpoints(api).map(({ id, method, path, summary }) => {
      const { kind, reason, isLocked, tools = [] } = reach.get(id) ?? {};
      const via = tools.map(({ definition, risk }) => ({ name: definition.name, risk }));
      return {
        id: id === `${method} ${path}` ? "" : id,
        method,
        path,
        summary,
        kind,
        via,
        isLocked: isLocked && kind === "listed",
        reason: kind === "excluded" && reason,
      };
    }),
  });
}

/** Computes a bar's length in percent, where the longer of the two bars is 100. */
const share = (length: number, other: number): string =>
  ((100 * length) / Math.max(length, other)).toFixed(1);

import { createHash } from "node:crypto";
import Handlebars from "handlebars";
import { readOwnFolder } from "../../emit/templates.js";
import { inferEndpoints } from "../../infer/endpoints.js";
import { prose } from "../../openapi/prose.js";
import { leadsOf } from "../leads.js";
import { amount, figure, overviewOf } from "../overview.js";
import type { Reported } from "../reach.js";
import { endpointFlow } from "./flow.js";
import { leadTable } from "./lead-table.js";
import { toolCard } from "./tool-card.js";

/** The report as one page that needs no other file. Handlebars escapes all that came from a spec or manifest. */
export async function reportPage(project: Reported): Promise<string> {
  const { api, plan } = project;
  const overview = await overviewOf(project);
  const { reach, tokens, baseline } = overview;
  const leads = leadsOf(plan);
  const assets = readOwnFolder("templates/report", "");
  const script = assets.get("page.js") ?? "";

  const handlebars = Handlebars.create();
  handlebars.registerHelper({ figure, amount });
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
      const { kind, reason, tools = [] } = reach.get(id) ?? {};
      const via = tools.map(({ definition, risk }) => ({ name: definition.name, risk }));
      return {
        id: id === `${method} ${path}` ? "" : id,
        method,
        path,
        summary,
        kind,
        via,
        reason: kind === "excluded" && reason,
      };
    }),
  });
}

/** A bar's length in percent, where the longer of the two is whole. */
const share = (length: number, other: number): string =>
  ((100 * length) / Math.max(length, other)).toFixed(1);

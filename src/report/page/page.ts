import { createHash } from "node:crypto";
import Handlebars from "handlebars";
import { readOwnFolder } from "../../emit/templates.js";
import { inferEndpoints } from "../../infer/endpoints.js";
import { prose } from "../../openapi/prose.js";
import { leadsOf } from "../leads.js";
import { amount, figure, overviewOf } from "../overview.js";
import type { Reported } from "../reach.js";
import { endpointFlow, leadFlow } from "./diagrams.js";
import { toolCard } from "./tool-card.js";

/** The report as one page that needs no other file. Handlebars escapes all that came from a spec or manifest. */
export async function reportPage(project: Reported): Promise<string> {
  const { api, plan } = project;
  const overview = await overviewOf(project);
  const { reach, tokens, baseline } = overview;
  const leads = leadsOf(plan, reach);
  const assets = readOwnFolder("templates/report", "");
  const script = assets.get("page.js") ?? "";

  const handlebars = Handlebars.create();
  handlebars.registerHelper({ figure, amount });
  handlebars.registerPartial("flow", assets.get("flow.hbs") ?? "");
  // Without `preventIndent` a partial's indent would creep into the text of a <pre>.
  return handlebars.compile(assets.get("page.hbs"), { preventIndent: true })({
    ...overview,
    name: plan.name,
    title: prose(api.title, 120),
    instructions: plan.instructions,
    style: assets.get("page.css"),
    script,
    scriptHash: createHash("sha256").update(script).digest("base64"),
    bars: { before: share(baseline, tokens), after: share(tokens, baseline) },
    endpointFlow: endpointFlow(api.operations, plan.tools, overview),
    leadFlow: leadFlow(plan.tools, leads),
    cards: plan.tools.map((tool, index) => toolCard(tool, overview.tools[index], leads)),
    operations: inferEndpoints(api).map(({ id, method, path, summary }) => {
      const { kind, reason, tools = [] } = reach.get(id) ?? {};
      const via = tools.map(({ definition, risk }) => ({ name: definition.name, risk }));
      return { id: id === `${method} ${path}` ? "" : id, method, path, summary, kind, reason, via };
    }),
  });
}

/** A bar's length in percent, where the longer of the two is whole. */
const share = (length: number, other: number): string =>
  ((100 * length) / Math.max(length, other)).toFixed(1);

import { countPlanTokens, countToolCosts, type ToolCost } from "../compile/listing/tokens.js";
import { countBaselineTokens } from "./baseline.js";
import { findReach, type Reach, type Reported } from "./reach.js";

/** The figures that the table and the page both show. */
export interface Overview {
  /** For a catalog tool, `operations` holds those that it alone runs. */
  tools: ToolCost[];
  reach: Map<string, Reach>;
  coverage: { kind: Reach["kind"]; label: string; count: number }[];
  tokens: number;
  /** The tokens of one tool for each endpoint, and that figure as it is shown. */
  baseline: number;
  baselineText: string;
  /** Such as "12× fewer". */
  saving: string;
}

const LABELS: [Reach["kind"], string][] = [
  ["listed", "in listed tools"],
  ["catalog", "through the catalog"],
  ["excluded", "excluded"],
  ["uncovered", "uncovered"],
];

export async function buildOverview(project: Reported): Promise<Overview> {
  const reach = findReach(project);
  const reaches = [...reach];
  const runBy = (tool: string): string[] =>
    reaches.filter(([, { tools }]) => tools[0]?.definition.name === tool).map(([id]) => id);
  const tools = (await countToolCosts(project.plan)).map((tool) =>
    tool.operations.length > 0 ? tool : { ...tool, operations: runBy(tool.name) },
  );
  const coverage = LABELS.map(([kind, label]) => ({
    kind,
    label,
    count: reaches.filter(([, one]) => one.kind === kind).length,
  })).filter(({ count }) => count > 0);
  const tokens = await countPlanTokens(project.plan);
  const { tokens: baseline, isEstimate } = await countBaselineTokens(project.api);
  const baselineText = `${isEstimate ? "about " : ""}${formatFigure(baseline)}`;
  return { tools, reach, coverage, tokens, baseline, baselineText, saving: describeSaving(tokens, baseline) };
}

function describeSaving(tokens: number, baseline: number): string {
  if (baseline >= 2 * tokens) return `${(baseline / tokens).toFixed(baseline < 10 * tokens ? 1 : 0)}× fewer`;
  return `${Math.round((100 * Math.abs(tokens - baseline)) / baseline)}% ${tokens > baseline ? "more" : "fewer"}`;
}

/** Formats a number with thousands separators, the same in every locale. */
export const formatFigure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const formatAmount = (count: number, noun: string): string =>
  `${formatFigure(count)} ${noun}${count === 1 ? "" : "s"}`;

import type { Risk } from "../../runtime/plan/endpoint.js";
import type { Tool } from "../../runtime/plan/tool.js";
import type { Lead } from "../leads.js";

interface Heading {
  name: string;
  risk: Risk;
}

/** A table with a row for each tool that gives hints, and a column for each tool that is hinted at. */
export interface LeadTable {
  columns: Heading[];
  rows: (Heading & { cells: (Heading & { lead?: Lead })[] })[];
}

/** A larger table would dwarf the page. Each tool's card still lists its hints. */
const MAX_CELLS = 5000;

export function leadTable(tools: Tool[], leads: Lead[]): LeadTable | undefined {
  const headings = (side: "from" | "to"): Heading[] => {
    const names = new Set(leads.map((lead) => lead[side]));
    return tools
      .map(({ definition: { name }, risk }) => ({ name, risk }))
      .filter(({ name }) => names.has(name));
  };
  const [sources, columns] = [headings("from"), headings("to")];
  if (leads.length === 0 || sources.length * columns.length > MAX_CELLS) return undefined;
  const byPair = new Map(leads.map((lead) => [`${lead.from} ${lead.to}`, lead]));
  const rows = sources.map((source) => ({
    ...source,
    cells: columns.map((column) => ({ ...column, lead: byPair.get(`${source.name} ${column.name}`) })),
  }));
  return { columns, rows };
}

export interface FlowNode {
  /** Unique in its column. */
  key: string;
  label: string;
  /** An HTTP method, shown before the label. */
  method?: string;
  detail?: string;
  /** A risk, or "none" for what is out of reach. */
  tone: string;
  href?: string;
}

export interface FlowEdge {
  from: string;
  to: string;
  tone: string;
  /** How many things it stands for. */
  weight?: number;
  title?: string;
}

/** Two columns and the curves between them. Heights are in rows; the style sheet says how high a row is. */
export interface Flow {
  rows: number;
  left: (FlowNode & { row: number })[];
  right: (FlowNode & { row: number })[];
  edges: (FlowEdge & { path: string; width: number })[];
}

export function layOut(
  left: (FlowNode & { row: number })[],
  right: (FlowNode & { row: number })[],
  edges: FlowEdge[],
): Flow {
  const rowsOf = (nodes: Flow["left"]): Map<string, number> =>
    new Map(nodes.map(({ key, row }) => [key, row]));
  const [starts, ends] = [rowsOf(left), rowsOf(right)];
  return {
    rows: [...left, ...right].reduce((most, { row }) => Math.max(most, row + 1), 0),
    left,
    right,
    edges: edges.map((edge) => {
      const [start, end] = [(starts.get(edge.from) ?? 0) + 0.5, (ends.get(edge.to) ?? 0) + 0.5];
      const width = Math.min(1.5 + Math.round(2 * Math.log2(edge.weight ?? 1)), 18);
      return { ...edge, width, path: `M0 ${start}C50 ${start} 50 ${end} 100 ${end}` };
    }),
  };
}

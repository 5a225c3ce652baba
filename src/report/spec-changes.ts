export interface SpecChanges {
  added: string[];
  gone: string[];
  /** The same method and path under another ID. */
  renamed: { from: string; to: string }[];
  /** The same ID at another method or path. */
  moved: { id: string; from: string; to: string }[];
}

/** Compares two sets of operations. Each set maps an operation ID to its `GET /path`. */
export function specChanges(before: Map<string, string>, after: Map<string, string>): SpecChanges {
  // Renaming a path's parameter leaves it the same route.
  const normalizeRoute = (route: string): string => route.replace(/\{[^}]*\}/g, "{}");
  const added = new Map([...after].filter(([id]) => !before.has(id)));
  const newcomers = new Map([...added].map(([id, route]) => [normalizeRoute(route), id]));
  const changes: SpecChanges = { added: [], gone: [], renamed: [], moved: [] };
  for (const [id, route] of before) {
    const now = after.get(id);
    const successor = newcomers.get(normalizeRoute(route));
    if (now !== undefined) {
      if (normalizeRoute(now) !== normalizeRoute(route)) changes.moved.push({ id, from: route, to: now });
    } else if (successor !== undefined && added.delete(successor))
      changes.renamed.push({ from: id, to: successor });
    else changes.gone.push(id);
  }
  return { ...changes, added: [...added.keys()] };
}

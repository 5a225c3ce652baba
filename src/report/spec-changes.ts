export interface SpecChanges {
  added: string[];
  gone: string[];
  /** The same method and path under another ID. */
  renamed: { from: string; to: string }[];
  /** The same ID at another method or path. */
  moved: { id: string; from: string; to: string }[];
}

/** How one set of operations became another. Each is given as `GET /path` by ID. */
export function specChanges(before: Map<string, string>, after: Map<string, string>): SpecChanges {
  // Renaming a path's parameter leaves it the same route.
  const shapeOf = (route: string): string => route.replace(/\{[^}]*\}/g, "{}");
  const added = new Map([...after].filter(([id]) => !before.has(id)));
  const newcomers = new Map([...added].map(([id, route]) => [shapeOf(route), id]));
  const changes: SpecChanges = { added: [], gone: [], renamed: [], moved: [] };
  for (const [id, route] of before) {
    const now = after.get(id);
    const successor = newcomers.get(shapeOf(route));
    if (now !== undefined) {
      if (shapeOf(now) !== shapeOf(route)) changes.moved.push({ id, from: route, to: now });
    } else if (successor !== undefined && added.delete(successor))
      changes.renamed.push({ from: id, to: successor });
    else changes.gone.push(id);
  }
  return { ...changes, added: [...added.keys()] };
}

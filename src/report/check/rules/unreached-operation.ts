import type { Rule } from "../rule.js";

export const unreachedOperation: Rule = ({ api, source, compiled }) => {
  if (!compiled) return [];
  const { plan, reach } = compiled;
  const searches = new Set(Object.values(plan.entities).map(({ search }) => search));
  const place = source.locate([source.manifest.catalog === undefined ? "tools" : "catalog"], "key");
  return api.operations
    .filter(({ id, deprecated }) => reach.get(id)?.kind === "uncovered" && !deprecated && !searches.has(id))
    .map(({ id, method, path }) => ({
      subjects: [id, `${method} ${path}`],
      place,
      message: `nothing reaches ${id}${id.endsWith(path) ? "" : ` (${method} ${path})`}.`,
      remedy: "Put it in a tool, set `catalog: true`, or name it in `exclude`.",
    }));
};
